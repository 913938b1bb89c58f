using System.Text.Json;
using MetaQnl.Grains;

namespace MetaQnl.Cluster.Tests;

[Collection(nameof(Workloads))]
public class CrossValidationTests(Workloads workloads) : ClusterTest
{
    [SlowFact(Need.Signals)]
    public async Task A_local_run_that_is_killed_among_its_folds_resumes_to_the_same_result()
    {
        Workload workload = await workloads.Folds;
        string expected = ByFold(workload.Result);
        using var process = new ChildProcess(ChildProcess.Metaqnl, ["train", .. workload.Arguments, "--out", Files["run"]]);
        await process.UntilItPrints("fold 1 of ");
        process.Send(Signal.Kill);
        await process.Exit();
        JsonElement status = (await Run("status", Files["run"], "--json")).Exits(0).Json;
        Assert.Equal(("interrupted", "folds"), (status.GetProperty("state").GetString(), status.GetProperty("phase").GetString()));
        Assert.Equal(expected, ByFold(await Run("resume", Files["run"], "--json")));
        Assert.Equal(workload.Model, await File.ReadAllTextAsync(Files["run/model.qnl"]));
    }

    [SlowFact(Need.Redis, Need.Signals)]
    public async Task Folds_are_shared_among_silos_and_outlive_a_cancellation_a_download_and_the_coordinator()
    {
        Workload workload = await workloads.Folds;
        string expected = ByFold(workload.Result);
        await using LocalCluster cluster = await LocalCluster.Start(2, "--threads", "1");
        await Submit(cluster, workload);
        await cluster.Until(Id, now => now.Folds?.Results.Length > 0);
        (await Ask(cluster, "cancel", Id)).Exits(0);
        Assert.All(cluster.Silos, silo => Assert.Contains($"Run {Id}/fold-", silo.Process.Error));

        (await Ask(cluster, "download", Id, "--state", "--out", Files["copy"])).Exits(0);
        Assert.Equal(expected, ByFold(await Run("resume", Files["copy"], "--json")));

        (await Ask(cluster, "resume", Id, "--detach")).Exits(0);
        await cluster.Until(Id, now => now.IsCrossValidating && now.State == RunState.Running);
        cluster.CoordinatorOf(Id).Process.Send(Signal.Kill);
        await ExpectModel(cluster, workload);
        Assert.Equal(expected, ByFold(await Ask(cluster, "resume", Id, "--out", Files["result"], "--json")));
    }

    private static string ByFold(Outcome outcome) => ByFold(outcome.Exits(0).Json);

    private static string ByFold(JsonElement result) => result.GetProperty("heldOut").GetProperty("byFold").GetRawText();
}
