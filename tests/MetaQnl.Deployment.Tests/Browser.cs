namespace MetaQnl.Deployment.Tests;

internal static class Browser
{
    /// <summary>The page as Chromium has it after loading. A screenshot goes to artifacts/screenshots, to be looked at.</summary>
    public static async Task<string> Open(string url, string screenshot)
    {
        using var profile = new Scratch();
        string picture = Path.Join(Directory.CreateDirectory(Repository.File("artifacts/screenshots")).FullName, $"{screenshot}.png");
        using var chromium = new ChildProcess(
            "chromium",
            [
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                $"--user-data-dir={profile.Root}",
                "--window-size=1200,1800",
                $"--screenshot={picture}",
                "--dump-dom",
                url,
            ]
        );
        Assert.True(await chromium.Exit() == 0, chromium.Error);
        return chromium.Out;
    }
}
