using System.Text.Json;
using MetaQnl.Synthetic;

namespace MetaQnl.EndToEnd.Tests;

public class ProofWriterTests : CommandTest
{
    [NeedsFact(Need.PublicData)]
    public async Task The_training_file_gives_few_rules_that_answer_the_dev_files_and_deeper_theories()
    {
        JsonElement result = await Train(TheoryFiles.Train, "--test", TheoryFiles.Dev);
        Assert.InRange(result.GetProperty("rules").GetInt32(), 1, 30);
        Assert.Equal(((3000, 3000), (600, 600)), (ScoreOf(result.GetProperty("train")), ScoreOf(result.GetProperty("test"))));
        Assert.Equal(
            [200, 60, 69, 71, 70, 57, 73],
            result.GetProperty("test").GetProperty("byDepth").EnumerateArray().Select(depth => ScoreOf(depth).Total)
        );
        Assert.Equal((5164, 5164), await Eval(TheoryFiles.DevWithoutNegation));
        string deep = await Generate("deep.jsonl", 2000, "--depth", "10");
        Assert.Equal((2000, 2000), await Eval(deep, "--max-depth", "11"));
        JsonElement shallow = (await Run("eval", LastRun, deep, "--max-depth", "2", "--json")).Json;
        Assert.True(ScoreOf(shallow).Correct < 2000 && shallow.GetProperty("cutOff").GetInt32() >= 2000 - ScoreOf(shallow).Correct);
    }

    [NeedsTheory(Need.PublicData)]
    [InlineData("0")]
    [InlineData("1")]
    public async Task Shallow_questions_teach_deep_ones(string seed)
    {
        await Train(TheoryFiles.Shallow(Files), "--seed", seed);
        Assert.Equal(((600, 600), (5164, 5164)), (await Eval(TheoryFiles.Dev), await Eval(TheoryFiles.DevWithoutNegation)));
    }

    [NeedsFact(Need.PublicData)]
    public async Task Half_of_natlang_teaches_its_rules_of_three_conditions()
    {
        (string first, string second) = TheoryFiles.NatLangHalves(Files);
        Assert.Equal(1, (await Train(TheoryFiles.Train, first, "--test", second)).GetProperty("test").GetProperty("accuracy").GetDouble());
    }

    [NeedsFact(Need.PublicData)]
    public async Task Closed_world_theories_are_read_and_answered_as_they_were_asked()
    {
        string sample = Repository.Data("proofwriter/ruletaker/depth-3-dev-sample.jsonl");
        await Train(TheoryFiles.Train);
        int questions = File.ReadLines(sample).Sum(line => JsonElement.Parse(line).GetProperty("questions").GetArrayLength());
        Assert.Equal(questions, ScoreOf((await Run("eval", LastRun, sample, "--json")).Exits(0).Json).Total);
        string readable = Files.Write("noneg.jsonl", File.ReadLines(sample).Where(line => line.Contains("Noneg")));
        (int correct, int total) = await Eval(readable);
        Assert.True(total > 200 && correct == total, $"{correct} of {total}");
        Assert.Equal(
            File.ReadLines(readable)
                .SelectMany(line => JsonElement.Parse(line).GetProperty("questions").EnumerateArray())
                .Select(question => question.GetProperty("label").GetRawText()),
            (await Run("predict", LastRun, readable)).Lines.Select(line => line.Split('\t')[1])
        );
        (await Pipe((await Run("predict", LastRun, readable, "--json", "--proofs")).Out, "check", LastRun, "-")).Exits(0);
    }

    [SlowFact]
    public async Task Generated_theories_give_the_same_model_on_any_number_of_threads_and_proofs_that_check()
    {
        (string training, string test) = (
            await Generate("train.jsonl", 12_000),
            await Generate("test.jsonl", 1000, "--seed", "1", "--depth", "8", "--questions", "10")
        );
        await Train(training, "--threads", "1");
        string model = LastModel;
        await Train(training, "--threads", "4");
        Assert.Equal(model, LastModel);
        Assert.Equal((1000, 1000), await Eval(test));
        Assert.Equal(
            ["667 of 667 proofs are valid. Answers without a proof: 333."],
            (await Pipe((await Run("predict", LastRun, test, "--json", "--proofs")).Out, "check", LastRun, "-")).Exits(0).Lines
        );
    }

    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    [InlineData("3")]
    public async Task On_small_data_the_frontier_is_as_good_as_the_full_closure(string seed)
    {
        string data = await Generate("train.jsonl", 40, "--seed", seed, "--depth", "2");
        JsonElement frontier = await Train(data, "--loss", "rules");
        JsonElement closure = await Train(data, "--loss", "rules", "--abstraction", "exhaustive");
        Assert.Equal(closure.GetProperty("loss").GetDouble(), frontier.GetProperty("loss").GetDouble());
    }

    [Fact]
    public async Task Validation_picks_the_best_epoch_even_if_it_is_not_the_last()
    {
        // The first epoch cannot know that its rule is too general, and the validation file agrees with it.
        string[] flyers =
        [
            .. new[] { "jenny is a bird", "red robin is a bird", "luna is a moth", "big atlas is a moth" }.Select(fact =>
                Flies(fact, true)
            ),
        ];
        string training = Files.Write("train.jsonl", [.. flyers, Flies("rex is a dog", false)]);
        string validation = Files.Write("validation.jsonl", Flies("maya is a bee", true));
        JsonElement result = await Train(training, "--validation", validation, "--loss", "rules");
        Assert.Equal((1, (1, 1)), (result.GetProperty("bestEpoch").GetInt32(), ScoreOf(result.GetProperty("validation"))));
        Assert.Equal(["[A] is a [B] |- [A] flies"], LastRules);
        Assert.True(result.GetProperty("epochs").GetInt32() > 1);

        static string Flies(string fact, bool provable) =>
            JsonSerializer.Serialize(
                new
                {
                    assumptions = new[] { fact },
                    goal = fact.Split(" is ")[0] + " flies",
                    provable,
                }
            );
    }

    [Theory]
    [InlineData("The cat is kind.", 0, "true: the cat be kind")]
    [InlineData("The cat isn't kind.", 1, "false: the cat be not kind")]
    [InlineData("The cat is [X].", 0, "true: the cat be red")]
    [InlineData("The dog is kind.", 1, "unknown: there is no proof of 'the dog be kind' or of its denial.")]
    public async Task A_statement_is_true_false_or_unknown(string goal, int status, string answer)
    {
        string model = Files.Write(
            "model.qnl",
            "@format 1",
            "@task truth",
            "@text english",
            "$TRUE$ [A] [B] |- $FALSE$ [A] not [B]",
            "$TRUE$ [A] thing be [B] ; $TRUE$ [C] be [A] |- $TRUE$ [C] be [B]"
        );
        Assert.Equal(
            answer,
            (await Run("prove", model, goal, "--theory", Files.Write("theory.txt", "The cat is red. Red things are kind.")))
                .Exits(status)
                .Lines[0]
        );
    }

    [Fact]
    public async Task Rules_that_derive_without_end_stop_and_say_so()
    {
        string model = Files.Write("model.qnl", "@format 1", "[A] ; [B] |- [A] and [B]", "[A] and no |- never");
        string data = Files.Write("test.jsonl", """{"assumptions": ["a", "b"], "goal": "never", "provable": false}""");
        Assert.Matches("1 had a goal with no proof within the limits: the search reached", (await Run("eval", model, data)).Exits(0).Out);
        Assert.StartsWith(
            "No proof of 'never' within the limits",
            (await Run("prove", model, "never", "--assume", "a", "--assume", "b")).Exits(1).Out
        );
    }

    private async Task<(int Correct, int Total)> Eval(params string[] arguments) =>
        ScoreOf((await Run(["eval", LastRun, .. arguments, "--json"])).Exits(0).Json);
}
