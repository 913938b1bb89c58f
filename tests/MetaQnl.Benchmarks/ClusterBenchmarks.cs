using System.Diagnostics;
using MetaQnl.Grains;
using MetaQnl.Hosting;
using static MetaQnl.Benchmarks.Bench;

namespace MetaQnl.Benchmarks;

internal static class ClusterBenchmarks
{
    /// <summary>Each silo has a core to itself. A first run warms the silos up, as they would be in service.</summary>
    public static async Task Scaling(Bench bench)
    {
        string data = await bench.Theories(200_000);
        Table("Silos", "Upload", "Training", "Speed-up", "With the upload", "Shares of the examples", "Saving", "Phases");
        (double alone, double aloneInAll) = (0, 0);
        for (int silos = 1; silos <= 2; silos++)
        {
            await using LocalCluster cluster = await LocalCluster.Start(0);
            await Task.WhenAll(Enumerable.Range(0, silos).Select(core => cluster.AddSilo(prefix: ["taskset", "-c", $"{core}"])));
            var runs = new List<(Measured Client, Checkpoint End)>();
            for (int run = 0; run < 4; run++)
            {
                runs.Add((await bench.Train(data, "--redis", cluster.Connection, "--run-id", $"run{run}"), await cluster.CheckpointOf($"run{run}")));
            }

            (Measured client, Checkpoint end) = runs.Skip(1).OrderBy(run => SecondsOf(run.End)).ElementAt(1);
            (alone, aloneInAll) = silos == 1 ? (SecondsOf(end), client.Seconds) : (alone, aloneInAll);
            Row(
                silos,
                $"{client.Json.GetProperty("secondsByPhase").GetProperty("read").GetDouble():0.0} s",
                $"{SecondsOf(end):0.0} s",
                $"{alone / SecondsOf(end):0.00}",
                $"{aloneInAll / client.Seconds:0.00}",
                string.Join(", ", end.ExamplesBySilo.Values.Select(examples => $"{(double)examples / end.ExamplesBySilo.Values.Sum():P0}")),
                $"{end.SecondsSaving / SecondsOf(end):P1}",
                string.Join(", ", end.Seconds.Select(phase => $"{phase.Key} {phase.Value:0.00}")));
        }
    }

    public static async Task Recovery(Bench bench)
    {
        string data = await bench.Theories(400_000);
        Table("Killed", "Until the next checkpoint", "Work lost: the age of the last one");
        foreach (bool isCoordinator in new[] { false, true })
        {
            await using LocalCluster cluster = await LocalCluster.Start(2);
            await Measure(["train", data, "--redis", cluster.Connection, "--run-id", "job", "--detach"]);
            await cluster.Until("job", now => now is { Epoch: > 1, Phase: Phase.Check });
            await Task.Delay(1000);
            cluster.Silos.Single(silo => silo == cluster.CoordinatorOf("job") == isCoordinator).Process.Send(Signal.Kill);
            var clock = Stopwatch.StartNew();
            Checkpoint last = await cluster.CheckpointOf("job");
            TimeSpan age = DateTimeOffset.UtcNow - last.SavedAt;
            await cluster.Until("job", now => now.ExamplesBySilo.Values.Sum() > last.ExamplesBySilo.Values.Sum());
            Row(isCoordinator ? "the coordinator's silo" : "a worker silo", $"{clock.Elapsed.TotalSeconds:0.0} s", $"{age.TotalSeconds:0.0} s");
        }

        await LocalCheckpoints(bench, data);
    }

    /// <summary>What the sizing model in docs/cluster.md starts from: the bytes of a run, by kind, and its calls.</summary>
    public static async Task Sizes(Bench bench)
    {
        Measured run = await bench.Train(await bench.Theories(200_000));
        await using var directory = new RunDirectory(bench.Run);
        StoredRun stored = await directory.Find();
        RunStatus status = await stored.Status();
        Table("Stored", "Values", "Bytes", "Largest");
        foreach (var kind in (await stored.Shelf.Verified().ToListAsync()).GroupBy(value => value.Key.Split('/')[0]))
        {
            Row(kind.Key, kind.Count(), kind.Sum(value => value.Stored.Length), kind.Max(value => value.Stored.Length));
        }

        long scored = status.Checkpoint.ExamplesBySilo.Values.Sum();
        Console.WriteLine($"\n{status.Spec.Training}, {run["epochs"]} epochs, {scored} examples scored in {scored / status.Spec.Training.BlockSize} calls, "
            + $"each answered with about {Wire.ToBytes(new Induction.BlockVerdict(status.Checkpoint.Best.Training, [])).Length} bytes");
    }

    private static double SecondsOf(Checkpoint end) => end.Seconds.Values.Sum() + end.SecondsSaving;

    /// <summary>A resume repeats what was done since the last checkpoint, so the longest gap between two bounds it.</summary>
    private static async Task LocalCheckpoints(Bench bench, string data)
    {
        Task<Measured> training = bench.Train(data);
        var saves = new SortedSet<DateTimeOffset>();
        Checkpoint last = null;
        await using (var directory = new RunDirectory(bench.Run))
        {
            for (; last?.State != RunState.Completed && !training.IsFaulted; await Task.Delay(50))
            {
                last = RunDirectory.IsOne(bench.Run) && await directory.Find() is { } run ? (await run.Status()).Checkpoint : null;
                saves.UnionWith(last is null ? [] : [last.SavedAt]);
            }
        }

        await training;
        Measured rarely = await Median(() => bench.Train(data, "--checkpoint-every", "1h"));
        Measured usually = await Median(() => bench.Train(data));
        Table("Local run", "Longest gap between checkpoints", "Time spent saving them", "Against saving only between phases");
        Row(usually.Time, $"{saves.Zip(saves.Skip(1), (first, second) => second - first).Max().TotalSeconds:0.0} s", $"{last.SecondsSaving / SecondsOf(last):P2}", $"{usually.Seconds / rarely.Seconds:0.00}");
    }
}
