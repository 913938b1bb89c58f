using System.Diagnostics;
using static MetaQnl.Benchmarks.Bench;

namespace MetaQnl.Benchmarks;

internal static class TransitionBenchmarks
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public static async Task Networks(Bench bench)
    {
        Table("Network", "Transitions", "Rules", "Reproduced", "Time", "Memory");
        (string, string)[] tables =
        [
            .. new[] { "mammalian", "fission", "budding" }.Select(name => (name, Repository.Data($"boolean-networks/{name}.csv"))),
            ("20 variables", await Network(bench, 20)),
        ];
        foreach ((string name, string path) in tables)
        {
            Measured run = await Median(() => bench.Train(path), name == "20 variables" ? 1 : 3);
            Row(name, run.Json.GetProperty("train").GetProperty("total"), run["rules"], run.Accuracy("train"), run.Time, run.Memory);
        }
    }

    /// <summary>
    /// It goes on until the plain algorithm, which is timed without reading or checking, has taken longer than its patience.
    /// </summary>
    public static async Task AgainstPlain(Bench bench)
    {
        Table("Variables", "Rules", "The same", "Whole process", "Plain algorithm", "Ratio");
        var clock = new Stopwatch();
        for (int variables = 10; clock.Elapsed < Patience; variables++)
        {
            string path = await Network(bench, variables);
            Measured run = await bench.Train(path);
            (string[], string[])[] transitions = PlainLf1t.ReadTable(path);
            Dictionary<string, string> variableOf = transitions
                .SelectMany(row => row.Item1)
                .Distinct()
                .ToDictionary(atom => atom, atom => atom.Split('=')[0]);
            clock.Restart();
            HashSet<string> plain = PlainLf1t.Learn(transitions, atom => variableOf[atom]);
            clock.Stop();
            bool same = plain.SetEquals(PlainLf1t.RulesOf(await File.ReadAllTextAsync(Path.Join(bench.Run, "model.qnl"))));
            Row(
                variables,
                run["rules"],
                same ? "yes" : "no",
                run.Time,
                $"{clock.Elapsed.TotalSeconds:0.0} s",
                $"{clock.Elapsed.TotalSeconds / run.Seconds:0.0}"
            );
        }
    }

    private static Task<string> Network(Bench bench, int variables) =>
        bench.Generate("network", 1 << variables, "--variables", $"{variables}", "--seed", "1");
}
