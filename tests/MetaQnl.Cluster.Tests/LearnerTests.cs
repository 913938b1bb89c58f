using MetaQnl.Grains;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace MetaQnl.Cluster.Tests;

/// <summary>Every way of learning shares the runs and the cluster.</summary>
public class LearnerTests : ClusterTest
{
    [SlowFact(Need.Redis)]
    public async Task Two_silos_and_a_run_that_is_stopped_again_and_again_give_the_local_model()
    {
        async Task<string> Generated(string kind, params string[] options) =>
            (await Run(["generate", kind, "--out", Files[kind], .. options])).Exits(0).Out + Files[kind];
        var language = new InventedLanguage(3);
        string[][] runs =
        [
            [await Generated("simplelogic", "--count", "160", "--depth", "1"), "--epochs", "3"],
            [Files["simplelogic"], "--epochs", "3", "--loss", "rules"],
            [Noise.InPairs(Files.Write("clean.tsv", language.Pairs(900, 1, 5)), "\t", Files, 1).Path, "--epochs", "3", "--loss", "rules"],
            [Files.Write("forms", Enumerable.Range(100, 300).Select(number => $"{number}o\t{number}{"aei"[number % 3]}s\tV;{number % 3}"))],
            [Files["forms"], "--loss", "rules"],
            [Files.Write("logs.tsv", new InventedLogs(templates: 30, seed: 1).Lines(2500).Prepend("input\toutput"))],
            [await Generated("network", "--variables", "9")],
            [Repository.File("samples/transitions/deduction.jsonl")],
            [Files["simplelogic"], "--learner", "psalm", "--width", "16", "--depth", "1", "--steps", "40", "--ignore-proofs"],
            ["--task", "even", "--trials", "3", "--steps", "600", "--all-trials"],
            ["--task", "1-out-degree", "--objects", "5", "--breadth", "2", "--depth", "2", "--trials", "3", "--steps", "4000"],
        ];
        await using LocalCluster cluster = await LocalCluster.Start(2);
        foreach ((int number, string[] arguments) in runs.Index())
        {
            await Train(arguments);
            string model = LastModel;
            (await Ask(cluster, ["train", .. arguments, "--out", Files[$"cluster{number}"]])).Exits(0);
            Assert.Equal(model, await File.ReadAllTextAsync(Files[$"cluster{number}/model.qnl"]));
            await Train([.. arguments, "--time-limit", "5ms"]);
            (await Run("resume", LastRun, "--time-limit", "100ms")).Exits(0);
            (await Run("resume", LastRun)).Exits(0);
            Assert.Equal(model, LastModel);
        }

        string conflicting = Files.Write("t.csv", "a_t_1,a_t", "0,1", "0,0");
        Assert.Contains("two transitions conflict", (await Ask(cluster, "train", conflicting, "--run-id", Id)).Exits(2).Error);
        Assert.Equal(RunState.Failed, (await cluster.CheckpointOf(Id)).State);
    }

    [SlowFact(Need.Redis)]
    public async Task A_silo_of_the_users_own_keeps_its_runs_in_Redis()
    {
        await using LocalCluster cluster = await LocalCluster.Start(0);
        foreach (string data in new[] { Drums, DrumsTest })
        {
            HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
            builder.UseOrleans(silo =>
                silo.UseLocalhostClustering(LocalCluster.FreePort(), 0).AddMetaQnl(options => options.Redis = cluster.Connection)
            );
            using IHost host = builder.Build();
            await host.StartAsync();
            Task<RuleModel> training = host
                .Services.GetRequiredService<Trainer>()
                .TrainAsync(ExampleSet.FromFiles(data), new() { Run = "kept" });
            if (data == Drums)
            {
                Assert.Equal(8, (await training).Rules.Count);
            }
            else
            {
                // Only a run that outlived the first host can be in the way.
                await Assert.ThrowsAsync<MetaQnlException>(() => training);
            }

            await host.StopAsync();
        }
    }
}
