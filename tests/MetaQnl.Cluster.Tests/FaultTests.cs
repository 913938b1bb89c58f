using MetaQnl.Grains;
using MetaQnl.Learning;

namespace MetaQnl.Cluster.Tests;

/// <summary>No fault may change a byte of the model.</summary>
[Collection(nameof(Workloads))]
public class FaultTests(Workloads workloads) : ClusterTest
{
    public static TheoryData<string, bool> Deaths =>
        Workloads.TriesAllFaults
            ? Enum.GetNames<Phase>()
                .Aggregate(new TheoryData<string, bool>(), (all, phase) =>
                {
                    all.Add(phase, true);
                    all.Add(phase, false);
                    return all;
                })
            : new() { { nameof(Phase.Abstract), true }, { nameof(Phase.Check), false } };

    public static TheoryData<string, bool> GrammarDeaths =>
        Workloads.TriesAllFaults
            ? new()
            {
                { nameof(Phase.Propose), false },
                { nameof(Phase.Abstract), true },
                { nameof(Phase.Rank), false },
                { nameof(Phase.Rank), true },
                { nameof(Phase.Prune), true },
            }
            : new() { { nameof(Phase.Rank), true } };

    public static TheoryData<bool> Partitions => Workloads.TriesAllFaults ? [true, false] : [true];

    [SlowTheory(Need.Redis, Need.Signals)]
    [MemberData(nameof(Deaths))]
    public async Task A_silo_is_killed(string phaseName, bool isCoordinator)
    {
        Phase phase = Enum.Parse<Phase>(phaseName);
        Workload workload = await (
            phase == Phase.Rank ? workloads.Pairs
            : phase == Phase.Finish ? workloads.OneEpoch
            : workloads.Theories
        );
        await using LocalCluster cluster = await LocalCluster.Start(2, SavingOften);
        Task submitting = Submit(cluster, workload);
        await ChildProcess.Until(() => Task.FromResult(cluster.Logs.Contains("goes on here")), () => cluster.Logs, pause: 2);
        await During(cluster, phase, () =>
            cluster.Silos.Single(silo => silo == cluster.CoordinatorOf(Id) == isCoordinator).Process.Send(Signal.Kill)
        );
        await submitting;
        await ExpectModel(cluster, workload);
    }

    [SlowTheory(Need.Redis, Need.Signals)]
    [MemberData(nameof(GrammarDeaths))]
    public async Task A_silo_is_killed_while_a_grammar_is_learned(string phaseName, bool isCoordinator)
    {
        Workload workload = await workloads.Grammar;
        await using LocalCluster cluster = await LocalCluster.Start(2, SavingOften);
        await Submit(cluster, workload);
        await cluster.Until(Id, now => now.Epoch == 2);
        await During(cluster, Enum.Parse<Phase>(phaseName), () =>
            cluster.Silos.Single(silo => (silo == cluster.CoordinatorOf(Id)) == isCoordinator).Process.Send(Signal.Kill)
        );
        await ExpectModel(cluster, workload);
    }

    [SlowFact(Need.Redis, Need.Signals)]
    public async Task All_silos_are_killed_and_a_new_one_goes_on_from_the_checkpoint()
    {
        Workload workload = await workloads.Stories;
        Assert.Contains("$UNLESS$", workload.Model);
        await using LocalCluster cluster = await LocalCluster.Start(2, SavingOften);
        Task submitting = Submit(cluster, workload);

        // A revision searches for its clauses in this phase.
        await During(cluster, Phase.Prune, () => cluster.Silos.ForEach(silo => silo.Process.Send(Signal.Kill)));
        await submitting;
        await ChildProcess.Until(
            async () => (await Ask(cluster, "status", Id, "--json")).Json.GetProperty("state").GetString() == "interrupted",
            () => cluster.Logs,
            pause: 500
        );
        SiloProcess successor = await cluster.AddSilo();
        await ExpectModel(cluster, workload);
        Assert.Contains($"Run {Id} goes on here, from {Phase.Prune} in epoch 1.", successor.Process.Error);
    }

    [SlowFact(Need.Redis, Need.Signals)]
    public async Task The_client_is_killed_and_the_same_command_attaches()
    {
        Workload workload = await workloads.Theories;
        await using LocalCluster cluster = await LocalCluster.Start(1);
        string[] command = ["train", .. workload.Arguments, "--run-id", Id, "--out", Files["out"]];
        ChildProcess first = cluster.Client(command);
        await first.UntilItPrints("Training on");
        first.Send(Signal.Kill);
        await ExpectModel(cluster, workload);
        foreach (int _ in Enumerable.Range(0, 2))
        {
            Assert.Contains($"Attached to run {Id}.", (await Ask(cluster, command)).Exits(0).Error);
            Assert.Equal(workload.Model, await File.ReadAllTextAsync(Files["out/model.qnl"]));
        }
    }

    [SlowFact(Need.Redis, Need.Signals)]
    public async Task Redis_is_killed_and_comes_back()
    {
        Workload workload = await workloads.Theories;
        await using LocalCluster cluster = await LocalCluster.Start(2, SavingOften);
        ChildProcess client = cluster.Client(["train", .. workload.Arguments, "--run-id", Id, "--patience", "3"]);
        await During(cluster, Phase.Check, () => cluster.Redis.Send(Signal.Kill));
        Assert.Equal(3, await client.Exit());
        Assert.Matches($"Redis at .* cannot be reached\n.*metaqnl resume {Id} --redis", client.Error);
        await cluster.StartRedis();
        await ExpectModel(cluster, workload);
    }

    [SlowFact(Need.Redis, Need.Signals)]
    public async Task The_coordinator_is_paused_past_its_eviction_and_continued()
    {
        Workload workload = await workloads.Theories;
        await using LocalCluster cluster = await LocalCluster.Start(2, SavingOften);
        await Submit(cluster, workload);
        await cluster.Until(Id, now => now.Phase == Phase.Check);
        SiloProcess paused = cluster.CoordinatorOf(Id);
        paused.Process.Send(Signal.Stop);
        await cluster.Silos.Single(silo => silo != paused).Process.UntilItPrints($"Run {Id} goes on here");
        paused.Process.Send(Signal.Continue);
        await ExpectModel(cluster, workload);
        Assert.Equal(3, await paused.Process.Exit());
        Assert.Contains("the cluster has gone on without it", paused.Process.Error);
    }

    [SlowTheory(Need.Redis, Need.Root)]
    [MemberData(nameof(Partitions))]
    public async Task The_network_is_cut_between_the_silos(bool bothReachRedis)
    {
        Workload workload = await workloads.Theories;
        await using TwoHosts hosts = await TwoHosts.Make();
        await using var cluster = new LocalCluster { RedisHost = TwoHosts.NearAddress, Prefix = hosts.Near };
        await cluster.StartRedis();
        await Task.WhenAll(
            cluster.AddSilo(SavingOften, hosts.Near, TwoHosts.NearAddress),
            cluster.AddSilo(SavingOften, hosts.Far, TwoHosts.FarAddress)
        );
        await Submit(cluster, workload);
        await cluster.Until(Id, now => now.Phase == Phase.Check);
        await hosts.Cut(exceptPort: bothReachRedis ? cluster.RedisPort : null);
        Assert.Equal(RunState.Running, (await cluster.CheckpointOf(Id)).State);
        await ExpectModel(cluster, workload);
        await hosts.Heal();
        await ChildProcess.Until(() => Task.FromResult(cluster.Silos.Count(silo => silo.Process.HasExited) == 1), () => cluster.Logs);
    }

    [SlowFact(Need.Signals)]
    public async Task A_local_run_is_killed_at_random_moments()
    {
        Workload workload = await workloads.Theories;
        var random = new Random(20);
        for (int kills = Workloads.TriesAllFaults ? 20 : 4, run = 0; kills > 0; run++)
        {
            string directory = Files[$"run{run}"];
            for (int status = -1; status != 0;)
            {
                bool isStored = Directory.Exists(directory) && (await Run("status", directory)).Status == 0;
                using var process = new ChildProcess(
                    ChildProcess.Metaqnl,
                    isStored ? ["resume", directory, .. SavingOften] : ["train", .. workload.Arguments, "--out", directory, .. SavingOften]
                );
                Task<int> exit = process.Exit();
                if (kills > 0 && await Task.WhenAny(exit, Task.Delay(random.Next(100, 4500))) != exit)
                {
                    process.Send(Signal.Kill);
                    kills--;
                }

                status = await exit;
                Assert.True(status is 0 or 128 + (int)Signal.Kill, process.Error);
            }

            Assert.Equal(workload.Model, await File.ReadAllTextAsync(Path.Join(directory, "model.qnl")));
        }
    }
}
