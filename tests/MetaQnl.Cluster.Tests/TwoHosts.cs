namespace MetaQnl.Cluster.Tests;

/// <summary>Two network namespaces of this test's own, joined by one link and connected to nothing else.</summary>
internal sealed class TwoHosts : IAsyncDisposable
{
    public const string NearAddress = "10.213.0.1";
    public const string FarAddress = "10.213.0.2";

    private readonly string _name = $"metaqnl-{Guid.NewGuid():N}"[..16];

    /// <summary>What goes before a command to run it there.</summary>
    public string[] Near => ["ip", "netns", "exec", $"{_name}-near"];

    public string[] Far => ["ip", "netns", "exec", $"{_name}-far"];

    public static async Task<TwoHosts> Make()
    {
        var hosts = new TwoHosts();
        await ChildProcess.Run("ip", "netns", "add", hosts.Near[^1]);
        await ChildProcess.Run("ip", "netns", "add", hosts.Far[^1]);
        await ChildProcess.Run(
            "ip",
            "link",
            "add",
            "wire",
            "netns",
            hosts.Near[^1],
            "type",
            "veth",
            "peer",
            "wire",
            "netns",
            hosts.Far[^1]
        );
        foreach ((string[] host, string address) in new[] { (hosts.Near, NearAddress), (hosts.Far, FarAddress) })
        {
            await ChildProcess.Run([
                .. host,
                "sh",
                "-c",
                $"ip address add {address}/24 dev wire && ip link set wire up && ip link set lo up",
            ]);
        }

        return hosts;
    }

    public Task Cut(int? exceptPort)
    {
        string Chain(string hook, string link, string port) =>
            $"chain {hook}s {{ type filter hook {hook} priority 0; {(exceptPort is null ? "" : $"tcp {port} {exceptPort} accept;")} {link} wire drop; }};";
        return ChildProcess.Run([
            .. Far,
            "nft",
            $"table ip cut {{ {Chain("input", "iifname", "sport")} {Chain("output", "oifname", "dport")} }}",
        ]);
    }

    public Task Heal() => ChildProcess.Run([.. Far, "nft", "delete table ip cut"]);

    public async ValueTask DisposeAsync()
    {
        await ChildProcess.Run("ip", "netns", "delete", Near[^1]);
        await ChildProcess.Run("ip", "netns", "delete", Far[^1]);
    }
}
