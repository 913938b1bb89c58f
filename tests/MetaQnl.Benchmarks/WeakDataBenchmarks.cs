using static MetaQnl.Benchmarks.Bench;

namespace MetaQnl.Benchmarks;

/// <summary>Learning without proofs, with wrong labels, and from word forms. Each row is one run.</summary>
internal static class WeakDataBenchmarks
{
    public static async Task WithoutProofs(Bench bench)
    {
        Table("Seed", "Rules", "Epochs", "dev", "dev-noneg", "Generated, other words, depth 10", "Time");
        string generated = await bench.Theories(2000, "--depth", "10", "--seed", "5");
        foreach (int seed in new[] { 0, 1, 2 })
        {
            Measured run = await bench.Train(TheoryFiles.Train, "--ignore-proofs", "--seed", $"{seed}", "--test", TheoryFiles.Dev);
            Row(
                seed,
                run["rules"],
                run["epochs"],
                run.Accuracy("test"),
                (await bench.Eval(TheoryFiles.DevWithoutNegation)).Accuracy(),
                (await bench.Eval(generated)).Accuracy(),
                run.Time
            );
        }
    }

    public static async Task SimpleLogic(Bench bench)
    {
        Measured run = await bench.Train(await bench.Generate("simplelogic", 10_000, "--seed", "1"));
        Console.WriteLine($"\n{run["rules"]} rules in {run["epochs"]} epochs and {run.Time}.");
        Table("Test", "Examples", "Accuracy", "Proofs", "Valid");
        (string, string)[] tests =
        [
            (
                "Label priority, depth 5 and 6",
                await bench.Generate("simplelogic", 2000, "--seed", "2", "--sampler", "label-priority", "--min-depth", "5", "--depth", "6")
            ),
            ("The authors' examples", Repository.Data("simplelogic/examples.jsonl")),
        ];
        foreach ((string name, string path) in tests)
        {
            Measured test = await bench.Eval(path);
            await File.WriteAllTextAsync(bench.Files["proofs"], (await Measure(["predict", bench.Run, path, "--json", "--proofs"])).Out);
            Measured check = await Measure(["check", bench.Run, bench.Files["proofs"], "--json"]);
            Row(name, test["total"], test.Accuracy(), check["total"], check["valid"]);
        }
    }

    public static async Task WrongLabels(Bench bench)
    {
        Table("Data", "Loss", "Seed", "Corrupted", "Weight", "Rules", "Test", "Recall", "Precision", "Time");
        foreach (string loss in new[] { "length", "rules" })
        {
            foreach (int seed in new[] { 1, 2, 3 })
            {
                await Try("ProofWriter", loss, seed);
            }

            await Try("ProofWriter, `--ignore-proofs`", loss, seed: 1, "--ignore-proofs");
        }

        async Task Try(string name, string loss, int seed, params string[] options)
        {
            Noise noise = Noise.InTheories(TheoryFiles.Train, bench.Files, seed);
            Measured run = await bench.Train([noise.Path, "--test", TheoryFiles.Dev, "--loss", loss, .. options]);
            (double recall, double precision) = noise.Found(run.Json);
            Row(
                name,
                loss,
                seed,
                noise.Corrupted.Count,
                loss == "rules" ? run.Json.GetProperty("chosenWeight") : "",
                run["rules"],
                run.Accuracy("test"),
                $"{100 * recall:0.#}%",
                $"{100 * precision:0.#}%",
                run.Time
            );
        }
    }

    public static async Task Morphology(Bench bench)
    {
        (string Name, string[] Options)[] methods =
        [
            ("analysis", []),
            ("analysis by the decision list", ["--loss", "rules"]),
            ("inflection", ["--direction", "inflect"]),
        ];
        Table("Language", "Task", "Rules", "Weights", "F1", "Exact", "Time", "Memory");
        foreach (string language in new[] { "german", "spanish" })
        {
            foreach ((string name, string[] options) in methods)
            {
                Measured run = await bench.Train([Repository.Data($"morphology/{language}-train-high"), .. options]);
                Measured test = await bench.Eval(Repository.Data($"morphology/{language}-dev"));
                string f1 = test.Json.TryGetProperty("f1", out _) ? $"{test["f1"]:0.000}" : "";
                Row(language, name, run["rules"], run.Json.GetProperty("weights"), f1, test.Accuracy(), run.Time, run.Memory);
            }
        }
    }
}
