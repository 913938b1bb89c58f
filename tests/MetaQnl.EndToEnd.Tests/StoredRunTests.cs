using System.Text.Json;
using MetaQnl.Grains;
using MetaQnl.Hosting;
using MetaQnl.Induction;
using MetaQnl.Language;
using MetaQnl.Learning;
using MetaQnl.Neural;
using MetaQnl.Synthetic;
using MetaQnl.Transitions;

namespace MetaQnl.EndToEnd.Tests;

/// <summary>Run directories of the fourth format, whose settings and progress are laid out in another way, and of the fifth.</summary>
public class StoredRunTests : CommandTest
{
    [Fact]
    public async Task A_request_of_the_fourth_format_gives_each_learner_its_settings()
    {
        var induction = (InductionRequest)await PendingSettings("metainduce");
        Assert.Equal((TaskKind.Truth, 9), (induction.Settings.Task, induction.Settings.MaxDepth));

        var transitions = (TransitionSettings)await PendingSettings("lf1t");
        Assert.Equal(
            (RuleChoice.Cover, TransitionSettings.DefaultMaxRules, 32),
            (transitions.Rules, transitions.MaxRules, transitions.MaxDepth)
        );

        var psalm = (PsalmSettings)await PendingSettings("psalm");
        Assert.Equal((50, 1, 8), (psalm.Steps, psalm.Trials, psalm.MaxDepth));
    }

    [Theory]
    [InlineData("contacts-finished", "samples/contacts/train.csv")]
    [InlineData("crossing", "samples/transitions/crossing.csv")]
    public async Task The_same_call_finds_its_run_of_the_fourth_format_and_another_does_not(string fixture, string sample)
    {
        string run = Copy($"run-4/{fixture}.db");
        ExampleSet data = ExampleSet.FromFiles(Repository.File(sample));
        string stored = await SubmittedAt(run);

        await Assert.ThrowsAsync<MetaQnlException>(() => new Trainer().TrainAsync(data, new() { Run = run, Seed = 1 }));
        await Assert.ThrowsAsync<MetaQnlException>(() => new Trainer().TrainAsync(data, new() { Run = run, Epochs = 7 }));
        Assert.Equal(1, (await new Trainer().TrainAsync(data, new() { Run = run })).Accuracy(data));
        Assert.Equal(stored, await SubmittedAt(run));
    }

    [Fact]
    public async Task The_same_call_finds_its_run_of_trials_of_the_fourth_format()
    {
        string run = Copy("run-4/even.db");
        (await Run("generate", "even", "--count", "12", "--out", Files["even.jsonl"])).Exits(0);
        (await Run("generate", "even", "--count", "13", "--out", Files["more.jsonl"])).Exits(0);
        var options = new TrainingOptions { Run = run, Epochs = 2 };

        await Assert.ThrowsAsync<MetaQnlException>(() => new Trainer().TrainAsync(ExampleSet.FromFiles(Files["more.jsonl"]), options));
        RuleModel model = await new Trainer().TrainAsync(ExampleSet.FromFiles(Files["even.jsonl"]), options);
        Assert.True(model.Prove("even(2)", "zero(0)", "successor(0, 1)", "successor(1, 2)").IsProved);
    }

    [Fact]
    public async Task The_same_call_finds_its_run_with_legacy_English()
    {
        string run = Copy("run-5/english.db");
        string stored = await SubmittedAt(run);

        await new Trainer().TrainAsync(ExampleSet.FromFiles(await Generate("theories.jsonl", 6)), new() { Run = run });
        Assert.Equal(stored, await SubmittedAt(run));
        Assert.StartsWith("@format 1", await File.ReadAllTextAsync(Path.Join(run, "model.qnl")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("metainduce", "metainduce", "fixed-point")]
    [InlineData("strings", "metainduce", "fixed-point")]
    [InlineData("lf1t", "lf1t", "fixed-point")]
    [InlineData("reasoner", "reasoner", "trial-limit")]
    [InlineData("nlm", "nlm", "trial-limit")]
    [InlineData("psalm", "psalm", "trial-limit")]
    public async Task A_run_of_the_fifth_format_goes_on_to_its_end(string fixture, string learner, string stopReason)
    {
        JsonElement result = (await Run("resume", Copy($"run-5/{fixture}.db"), "--epochs", "9", "--json")).Exits(0).Json;

        Assert.Equal((learner, stopReason), (result.GetProperty("learner").GetString(), result.GetProperty("stopReason").GetString()));
        Assert.Equal(learner == "metainduce", result.GetProperty("solver").GetString() is not null);
    }

    private static async Task<string> SubmittedAt(string run) =>
        (await Run("status", run, "--json")).Exits(0).Json.GetProperty("submittedAt").GetString();

    private async Task<ILearnerSettings> PendingSettings(string learner)
    {
        await using var directory = new RunDirectory(Copy($"run-4/reading-{learner}.db"), Learners.BuiltIn);
        RunRequest request = await directory.FindPendingRequest();
        Assert.Equal(learner, request.Learner);
        return request.Settings;
    }

    /// <summary>Makes a run directory from a fixture, and returns its path.</summary>
    private string Copy(string fixture)
    {
        string directory = Files[Path.GetFileNameWithoutExtension(fixture)];
        Directory.CreateDirectory(directory);
        File.Copy(Repository.File($"tests/fixtures/{fixture}"), Path.Join(directory, "run.db"));
        return directory;
    }
}
