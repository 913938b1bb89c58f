using static MetaQnl.Benchmarks.Bench;

namespace MetaQnl.Benchmarks;

internal static class PairBenchmarks
{
    public static async Task Splits(Bench bench)
    {
        Table("Split", "Trained on", "Rules", "Test", "Training time", "Memory", "Eval time");
        foreach (string split in new[] { "simple", "length", "addprim_jump", "addprim_turn_left" })
        {
            foreach (string[] options in new string[][] { ["--shortest", "400"], [] })
            {
                Measured training = await Median(() => bench.Train([Repository.Data($"scan/tasks_train_{split}.txt"), .. options]));
                Measured test = await Median(() => bench.Eval(Repository.Data($"scan/tasks_test_{split}.txt")));
                Row(
                    split,
                    training.Json.GetProperty("train").GetProperty("total"),
                    training["rules"],
                    $"{test.Accuracy()} of {test["total"]}",
                    training.Time,
                    training.Memory,
                    test.Time
                );
            }
        }
    }

    /// <summary>
    /// The paper's table 1. It does not say which 1,000 examples it validates on, so these are drawn from the longer training commands.
    /// </summary>
    public static async Task Weights(Bench bench)
    {
        string training = Repository.Data("scan/tasks_train_length.txt");
        string[] unused = [.. File.ReadLines(training).OrderBy(line => line.Split(" OUT:")[0].Split(' ').Length).Skip(400)];
        new Random(0).Shuffle(unused);
        string validation = bench.Files.Write("validation.txt", unused[..1000]);
        Table("Weight", "Rules", "Validation", "Test");
        foreach (string weight in new[] { "0.32", "0.64", "1.28", "2.56", "5.12", "10.24", "inf" })
        {
            Measured run = await bench.Train(
                training,
                "--shortest",
                "400",
                "--lambda-provable",
                weight,
                "--test",
                Repository.Data("scan/tasks_test_length.txt")
            );
            Row(weight, run["rules"], (await bench.Eval(validation)).Accuracy(), run.Accuracy("test"));
        }
    }
}
