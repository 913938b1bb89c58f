using System.Runtime.InteropServices;
using Xunit;

namespace MetaQnl.Testing;

internal enum Need
{
    PublicData,
    Z3,
    Prolog,
    Graphviz,
    Redis,
    Signals,
    Browser,
    Prometheus,

    /// <summary>What tests/tools/install fetches.</summary>
    Tools,
    Published,
    Packed,
    Git,
    Shell,
    Icu,

    /// <summary>To make network namespaces and small file systems.</summary>
    Root,
}

/// <summary>A test that is skipped where something is missing. In CI it runs all the same, and so fails.</summary>
internal sealed class NeedsFactAttribute : FactAttribute
{
    public NeedsFactAttribute(params Need[] needs) => Skip = Needs.SkipReason(needs);
}

internal sealed class NeedsTheoryAttribute : TheoryAttribute
{
    public NeedsTheoryAttribute(params Need[] needs) => Skip = Needs.SkipReason(needs);
}

internal static class Needs
{
    public static string SkipReason(Need[] needs) =>
        Environment.GetEnvironmentVariable("CI") is null or "" or "false"
            ? needs.Select(WhyMissing).FirstOrDefault(reason => reason is not null)
            : null;

    private static string WhyNotOnPath(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(directory => File.Exists(Path.Join(directory, program)))
            ? null
            : $"{program} is not installed.";

    private static string WhyMissing(Need need) =>
        need switch
        {
            Need.PublicData => Directory.Exists(Repository.Data("scan")) ? null : "The public data sets are not here.",
            Need.Prolog => WhyNotOnPath("swipl"),
            Need.Graphviz => WhyNotOnPath("dot"),
            Need.Redis => WhyNotOnPath("redis-server"),
            Need.Browser => WhyNotOnPath("chromium"),
            Need.Prometheus => WhyNotOnPath("prometheus") ?? WhyNotOnPath("promtool"),
            Need.Tools => Directory.Exists(Repository.Tool("receiver")) ? null : "tests/tools/install has not been run.",
            Need.Published => Directory.Exists(Repository.File("artifacts/metaqnl"))
                ? null
                : "The program has not been published to artifacts/metaqnl.",
            Need.Packed => Directory.Exists(Repository.File("artifacts/packages")) ? null : "'dotnet pack' has not been run.",
            Need.Git => WhyNotOnPath("git"),
            Need.Shell => WhyNotOnPath("bash"),
            Need.Icu => "e\u0301".Normalize().Length == 1 ? null : "The runtime has no ICU.",
            Need.Signals => OperatingSystem.IsLinux() ? null : "This sends Linux's signals.",
            Need.Root => OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess
                ? WhyNotOnPath("ip") ?? WhyNotOnPath("nft")
                : "This needs root on Linux.",
            _ => !OperatingSystem.IsLinux() || NativeLibrary.TryLoad("libz3.so.4", out _) ? null : "Z3's library is not installed.",
        };
}
