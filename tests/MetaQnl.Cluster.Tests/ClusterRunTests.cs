using System.Net;
using System.Text.Json;
using MetaQnl.Learning;

namespace MetaQnl.Cluster.Tests;

[Collection(nameof(Workloads))]
public class ClusterRunTests(Workloads workloads) : ClusterTest
{
    [SlowFact(Need.Redis)]
    public async Task One_two_and_three_silos_give_the_local_models_while_runs_share_them()
    {
        (Workload theories, Workload pairs, Workload stories) = (await workloads.Theories, await workloads.Pairs, await workloads.Stories);
        await using LocalCluster cluster = await LocalCluster.Start(0);
        for (int silos = 1; silos <= 3; silos++)
        {
            await cluster.AddSilo();
            await Task.WhenAll(
                Submit(cluster, theories, $"theories{silos}"),
                Submit(cluster, pairs, $"pairs{silos}"),
                Submit(cluster, stories, $"stories{silos}")
            );
            await ExpectModel(cluster, theories, $"theories{silos}");
            await ExpectModel(cluster, pairs, $"pairs{silos}");
            await ExpectModel(cluster, stories, $"stories{silos}");
            Assert.Equal(silos, (await cluster.CheckpointOf($"theories{silos}")).ExamplesBySilo.Count);
        }

        Assert.All(cluster.Silos, silo => Assert.False(silo.Process.HasExited));
    }

    [SlowFact(Need.Redis, Need.Signals)]
    public async Task A_silo_that_joins_takes_up_work_and_one_that_is_told_to_stop_hands_it_over()
    {
        Workload workload = await workloads.Lengthy;
        await using LocalCluster cluster = await LocalCluster.Start(1, [.. SavingOften, "--threads", "1"]);
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false })
        {
            BaseAddress = new($"http://127.0.0.1:{cluster.Silos[0].HttpPort}"),
        };
        await ChildProcess.Until(async () => (await http.GetAsync("/readyz")).IsSuccessStatusCode, () => cluster.Logs);
        Assert.Equal("alive\n", await http.GetStringAsync("/healthz"));

        // A long validation keeps the run going for as long as the second silo takes to join.
        await Submit(cluster, workload);
        await cluster.AddSilo(SavingOften);
        await cluster.Until(Id, now => now.ExamplesBySilo.ContainsKey(cluster.Silos[1].Endpoint));
        SiloProcess leaving = cluster.CoordinatorOf(Id);
        leaving.Process.Send(Signal.Terminate);
        Assert.Equal(0, await leaving.Process.Exit());
        Assert.Contains("The silo has left the cluster.", leaving.Process.Error);
        await ExpectModel(cluster, workload);
    }

    [SlowFact(Need.Redis)]
    public async Task A_run_is_listed_watched_cancelled_resumed_downloaded_and_deleted()
    {
        Workload workload = await workloads.Theories;
        await using LocalCluster cluster = await LocalCluster.Start(1);
        async Task<string> State() => (await Ask(cluster, "status", Id, "--json")).Exits(0).Json.GetProperty("state").GetString();
        Assert.Equal([Id], (await Ask(cluster, ["train", .. workload.Arguments, "--run-id", Id, "--detach"])).Exits(0).Lines);
        Assert.Equal("running", await State());
        Assert.Contains("is running", (await Ask(cluster, "delete", Id)).Exits(2).Error);
        (await Ask(cluster, "cancel", Id)).Exits(0);
        Assert.Equal("cancelled", await State());
        Assert.Matches($"{Id} +cancelled", (await Ask(cluster, "runs")).Exits(0).Out);

        (await Ask(cluster, "download", Id, "--state", "--out", Files["copy"])).Exits(0);
        (await Run("resume", Files["copy"])).Exits(0);
        Assert.Equal(workload.Model, await File.ReadAllTextAsync(Files["copy/model.qnl"]));

        (await Ask(cluster, "resume", Id, "--detach")).Exits(0);
        Outcome watched = (await Ask(cluster, "status", Id, "--watch", "--json")).Exits(0);
        Assert.Equal("completed", watched.Json.GetProperty("state").GetString());
        Assert.Contains("epoch 2: ", watched.Error);
        await ExpectModel(cluster, workload);

        (await Ask(cluster, "delete", Id)).Exits(0);
        Assert.Contains("has no run", (await Ask(cluster, "status", Id)).Exits(2).Error);
        using var keys = new ChildProcess("redis-cli", ["-p", $"{cluster.RedisPort}", "keys", "metaqnl/run*"]);
        Assert.Equal((0, ""), (await keys.Exit(), keys.Out.Trim()));
    }

    [SlowFact(Need.Redis)]
    public async Task An_id_is_attached_to_with_the_same_data_and_settings_and_refused_with_others()
    {
        await using LocalCluster cluster = await LocalCluster.Start(1);
        Task<Outcome> Submit(string data, params string[] options) => Ask(cluster, ["train", data, "--run-id", Id, "--detach", .. options]);
        string[] lines = await File.ReadAllLinesAsync(Drums);
        Outcome[] racers = await Task.WhenAll(Submit(Drums), Submit(Drums));
        Assert.Equal([$"Attached to run {Id}.\n", $"Submitted run {Id}.\n"], racers.Select(racer => racer.Exits(0).Error).Order());
        (await Submit(Files.Write("moved.tsv", lines[1..]))).Exits(0);
        foreach (
            Task<Outcome> other in new[]
            {
                Submit(Drums, "--seed", "1"),
                Submit(Drums, "--epochs", "3"),
                Submit(Files.Write("fewer.tsv", lines[..^1])),
                Submit(Files.Write("renamed.tsv", lines.Select(line => line.Replace("kick", "bass")))),
            }
        )
        {
            Assert.Contains("exists with other data or settings", (await other).Exits(2).Error);
        }

        Assert.Contains("a run's id has", (await Ask(cluster, "train", Drums, "--run-id", "../x")).Exits(2).Error);
        JsonElement result = (await Ask(cluster, "resume", Id, "--test", DrumsTest, "--out", Files["out"], "--json")).Exits(0).Json;
        Assert.Equal((8, 8), ScoreOf(result.GetProperty("test")));
    }

    [SlowFact(Need.Redis)]
    public async Task A_full_Redis_holds_the_run_up_and_makes_the_silo_unready_until_there_is_room()
    {
        Workload workload = await workloads.Theories;
        await using LocalCluster cluster = await LocalCluster.Start(1, SavingOften);
        ChildProcess client = cluster.Client(["train", .. workload.Arguments, "--run-id", Id, "--patience", "4"]);
        await cluster.Until(Id, now => now.Phase == Phase.Abstract);
        await cluster.RedisCommand("config", "set", "maxmemory", "1");
        Assert.Equal(3, await client.Exit());
        Assert.Contains("is out of memory", client.Error);
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        Assert.Equal(
            HttpStatusCode.ServiceUnavailable,
            (await http.GetAsync($"http://127.0.0.1:{cluster.Silos[0].HttpPort}/readyz")).StatusCode
        );
        await cluster.RedisCommand("config", "set", "maxmemory", "0");
        await ExpectModel(cluster, workload);
    }

    [SlowTheory(Need.Redis)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public async Task Each_format_of_cluster_state_goes_on(int format)
    {
        await using var cluster = new LocalCluster();
        File.Copy(Repository.File($"tests/fixtures/cluster-{format}.rdb"), Path.Join(cluster.RedisDirectory, "dump.rdb"));
        await cluster.StartRedis("--appendonly", "no");
        await cluster.AddSilo();
        JsonElement result = (await Ask(cluster, "resume", "drums", "--epochs", "9", "--test", DrumsTest, "--out", Files["out"], "--json"))
            .Exits(0)
            .Json;
        Assert.Equal(
            (8, "fixed-point", (8, 8)),
            (result.GetProperty("rules").GetInt32(), result.GetProperty("stopReason").GetString(), ScoreOf(result.GetProperty("test")))
        );
    }

    [SlowFact(Need.Redis)]
    public async Task The_fourth_format_of_cluster_state_goes_on_with_string_rules()
    {
        await using var cluster = new LocalCluster();
        File.Copy(Repository.File("tests/fixtures/cluster-4.rdb"), Path.Join(cluster.RedisDirectory, "dump.rdb"));
        await cluster.StartRedis("--appendonly", "no");
        await cluster.AddSilo();
        string test = Repository.File("samples/contacts/test.csv");

        JsonElement result = (await Ask(cluster, "resume", "contacts", "--test", test, "--out", Files["out"], "--json")).Exits(0).Json;

        Assert.Equal((1, (6, 6)), (result.GetProperty("rules").GetInt32(), ScoreOf(result.GetProperty("test"))));
    }

    [SlowFact(Need.Redis)]
    public async Task A_missing_Redis_or_silo_is_named()
    {
        Assert.Contains("cannot be reached", (await Run("train", Drums, "--redis", $"127.0.0.1:{LocalCluster.FreePort()}")).Exits(3).Error);
        await using LocalCluster cluster = await LocalCluster.Start(0);
        Assert.Contains("no silo of the cluster 'metaqnl' answers", (await Ask(cluster, "train", Drums, "--patience", "0")).Exits(3).Error);
    }
}
