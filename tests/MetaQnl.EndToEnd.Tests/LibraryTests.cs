using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Orleans.Configuration;

namespace MetaQnl.EndToEnd.Tests;

public class LibraryTests : CommandTest
{
    private static readonly string Eligibility = Repository.File("samples/eligibility/train.jsonl");

    [Fact]
    public async Task Runs_at_the_same_time_give_the_models_of_the_command_line()
    {
        string[] files = [Drums, Eligibility, Drums];
        var trainer = new Trainer();
        RuleModel[] models = await Task.WhenAll(files.Select(file => trainer.TrainAsync(ExampleSet.FromFiles(file))));
        foreach ((string file, RuleModel model) in files.Zip(models))
        {
            await Train(file);
            Assert.Equal(LastModel, model.ToString());
        }

        Assert.Equal(1, models[0].Accuracy(ExampleSet.FromFiles(DrumsTest)));
    }

    [Fact]
    public void A_model_answers_and_checks_on_many_threads()
    {
        RuleModel model = RuleModel.Parse("@format 1\n|- say [A] $MAPS_TO$ [A] !");
        Parallel.For(0, 500, number =>
        {
            Inference answer = model.Predict($"say [X] {number}");
            Assert.Equal($"[X] {number} !", answer.Answer);
            Assert.True(model.Check(answer.ToJson(), out _));
            Assert.False(model.Check(answer.ToJson().Replace("\"output\":\"", "\"output\":\"no "), out string fault));
            Assert.Contains("\"output\" is not", fault);
        });
        Assert.Equal((false, null), (model.Predict("shout").IsProved, model.Predict("shout").Answer));
    }

    [Fact]
    public async Task A_fault_has_its_place()
    {
        MetaQnlException fault = Assert.Throws<MetaQnlException>(() => RuleModel.Parse("@format 1\n@task triples"));
        Assert.Equal((true, 2, 7), (fault.IsBadInput, fault.Line, fault.Column));
        fault = await Assert.ThrowsAsync<MetaQnlException>(() => new Trainer().TrainAsync(ExampleSet.FromPairs(("a", "A"), (" ", "B"))));
        Assert.Equal("pairs:2: the input is empty", fault.Message);
        await Assert.ThrowsAsync<ArgumentException>(() => new Trainer().TrainAsync(ExampleSet.FromFiles(Drums), new() { Epochs = 0 }));
    }

    [Fact]
    public async Task A_named_run_that_was_cancelled_goes_on_at_the_same_call()
    {
        using var stop = new CancellationTokenSource();
        ExampleSet data = ExampleSet.FromFiles(Drums);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            new Trainer().TrainAsync(data, new() { Run = Files["kept"], Progress = new Told(_ => stop.Cancel()) }, stop.Token)
        );
        Assert.Equal(8, (await new Trainer().TrainAsync(data, new() { Run = Files["kept"] })).Rules.Count);
        Assert.Equal("completed", (await Run("status", Files["kept"], "--json")).Json.GetProperty("state").GetString());
        await Assert.ThrowsAsync<MetaQnlException>(() =>
            new Trainer().TrainAsync(ExampleSet.FromFiles(DrumsTest), new() { Run = Files["kept"] })
        );
    }

    [Fact]
    public async Task The_grains_work_in_another_silo_and_leave_its_options_alone()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        int port = ((IPEndPoint)probe.LocalEndpoint).Port;
        probe.Stop();
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleans(silo => silo.UseLocalhostClustering(port, 0).AddMetaQnl(options => options.Database = Files["runs.db"]));
        using IHost host = builder.Build();
        await host.StartAsync();
        var lines = new ConcurrentQueue<string>();
        Trainer trainer = host.Services.GetRequiredService<Trainer>();
        RuleModel[] models = await Task.WhenAll(
            trainer.TrainAsync(ExampleSet.FromFiles(Drums), new() { Run = "drums", Progress = new Told(lines.Enqueue) }),
            trainer.TrainAsync(ExampleSet.FromFiles(Eligibility))
        );
        Assert.Equal([8, 2], models.Select(model => model.Rules.Count));
        Assert.Contains(lines, line => line.StartsWith("epoch 1:", StringComparison.Ordinal));
        Assert.Equal(
            new SiloMessagingOptions().ResponseTimeout,
            host.Services.GetRequiredService<IOptions<SiloMessagingOptions>>().Value.ResponseTimeout
        );
        await host.StopAsync();
    }

    private sealed class Told(Action<string> tell) : IProgress<string>
    {
        public void Report(string value) => tell(value);
    }
}
