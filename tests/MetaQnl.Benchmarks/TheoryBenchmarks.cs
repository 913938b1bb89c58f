using static MetaQnl.Benchmarks.Bench;

namespace MetaQnl.Benchmarks;

internal static class TheoryBenchmarks
{
    public static async Task Accuracy(Bench bench)
    {
        (string firstHalf, string secondHalf) = TheoryFiles.NatLangHalves(bench.Files);
        string[][] tests =
        [
            [TheoryFiles.Dev],
            [TheoryFiles.DevWithoutNegation],
            [await bench.Theories(6000, "--depth", "10"), "--max-depth", "11"],
            [secondHalf],
        ];
        Table(
            "Trained on",
            "Rules",
            "Symbols",
            "Training",
            "dev",
            "dev-noneg",
            "Generated, depth 10",
            "NatLang, second half",
            "Time",
            "Memory",
            "Phases"
        );
        foreach (
            (string name, string[] files) in new (string, string[])[]
            {
                ("meta-train", [TheoryFiles.Train]),
                ("its depths 0 to 3", [TheoryFiles.Shallow(bench.Files)]),
                ("meta-train and half of NatLang", [TheoryFiles.Train, firstHalf]),
            }
        )
        {
            Measured run = await Median(() => bench.Train(files));
            var scores = new List<string>();
            foreach (string[] test in tests)
            {
                scores.Add((await bench.Eval(test)).Accuracy());
            }

            Row([name, run["rules"], run["symbols"], run.Accuracy("train"), .. scores, run.Time, run.Memory, Phases(run)]);
        }
    }

    public static async Task Prolog(Bench bench)
    {
        await bench.Train(TheoryFiles.Train);
        Table("Theories", "Goals", "Equal answers", "Forward chainer", "SWI-Prolog", "Ratio");
        foreach (string path in new[] { TheoryFiles.Dev, TheoryFiles.DevWithoutNegation })
        {
            PrologComparison result = await PrologComparison.Run(bench.Run, path, bench.Files);
            Row(
                Path.GetFileName(path),
                result.Ours.Length,
                result.Ours == result.Prolog,
                $"{result.OurSeconds:0.000} s",
                $"{result.PrologSeconds:0.00} s",
                $"{result.PrologSeconds / result.OurSeconds:0}"
            );
        }
    }

    public static async Task Scale(Bench bench)
    {
        (string small, string large) = (await bench.Theories(100_000), await bench.Theories(1_000_000));
        Table("Run", "Time", "Memory", "Against 100,000 on two threads", "Phases");
        Measured usual = await Median(() => bench.Train(small, "--threads", "2"));
        void Report(string name, Measured run) => Row(name, run.Time, run.Memory, $"{run.Seconds / usual.Seconds:0.00}", Phases(run));
        Report("train, 100,000", usual);
        Report("eval, 100,000", await Median(() => bench.Eval(small, "--threads", "2")));
        Report("train, 100,000, one thread", await Median(() => bench.Train(small, "--threads", "1")));
        Report(
            "train, 100,000, one thread kept to one core",
            await Median(() => Measure(bench.Training(small, "--threads", "1"), cores: "0"))
        );
        Measured million = await bench.Train(large, "--threads", "2");
        Report($"train, 1,000,000 ({million["rules"]} rules, {million.Accuracy("train")})", million);
        Report("train, 1,000,000, one thread", await bench.Train(large, "--threads", "1"));
    }

    /// <summary>
    /// Doubles the number of theories while the full closure can finish in ten minutes. Each doubling at least triples its time.
    /// Both run under the paper's loss, where no revision makes up for what abstraction has missed.
    /// </summary>
    public static async Task Abstraction(Bench bench)
    {
        Table("Theories", "Frontier", "Its loss", "Exhaustive", "Its loss", "Ratio");
        foreach (int theories in new[] { 250, 500, 1000, 2022 })
        {
            string[] subset = [TheoryFiles.Train, "--limit", $"{theories}", "--loss", "rules"];
            Measured frontier = await Median(() => bench.Train(subset));
            Measured closure = await Measure(bench.Training([.. subset, "--abstraction", "exhaustive"]), limit: TimeSpan.FromMinutes(10));
            Row(
                theories,
                frontier.Time,
                frontier["loss"],
                closure?.Time ?? "over 600 s",
                closure?["loss"],
                $"{closure?.Seconds / frontier.Seconds:0}"
            );
            if (closure is null || closure.Seconds > 200)
            {
                return;
            }
        }
    }

    private static string Phases(Measured run) =>
        !run.Json.TryGetProperty("secondsByPhase", out var phases)
            ? ""
            : string.Join(
                ", ",
                phases
                    .EnumerateObject()
                    .Where(phase => phase.Value.GetDouble() >= 0.05)
                    .Select(phase => $"{phase.Name} {phase.Value.GetDouble():0.0}")
            );
}
