using System.Text.Json;

namespace MetaQnl.EndToEnd.Tests;

public class WeakDataTests : CommandTest
{
    [SlowFact(Need.PublicData)]
    public async Task ProofWriter_is_learned_from_its_answers_alone()
    {
        JsonElement result = await Train(TheoryFiles.Train, "--ignore-proofs", "--test", TheoryFiles.Dev);
        Assert.True(result.GetProperty("test").GetProperty("accuracy").GetDouble() >= 0.99);
        Assert.True(
            (await Run("eval", LastRun, TheoryFiles.DevWithoutNegation, "--json")).Json.GetProperty("accuracy").GetDouble() >= 0.99
        );
    }

    [SlowFact]
    public async Task Labels_of_shallow_problems_teach_rules_that_prove_deep_ones()
    {
        (await Run("generate", "simplelogic", "--count", "500", "--depth", "2", "--out", Files["train"])).Exits(0);
        (
            await Run(
                "generate",
                "simplelogic",
                "--count",
                "200",
                "--sampler",
                "label-priority",
                "--min-depth",
                "5",
                "--depth",
                "6",
                "--out",
                Files["test"]
            )
        ).Exits(0);
        JsonElement result = await Train(Files["train"], "--test", Files["test"]);
        Assert.Equal((3, (200, 200)), (LastRules.Length, ScoreOf(result.GetProperty("test"))));
        Assert.Contains(
            "100 of 100 proofs are valid",
            (await Pipe((await Run("predict", LastRun, Files["test"], "--json", "--proofs")).Out, "check", LastRun, "-")).Out
        );
    }

    /// <summary>The rule's sentence has no word of English, and its conclusion comes first.</summary>
    [Theory]
    [InlineData("length")]
    [InlineData("rules")]
    public async Task The_proposer_needs_no_particular_words(string loss)
    {
        var random = new Random(1);
        string Problem(int depth, bool provable)
        {
            string[] names = [.. Enumerable.Range(0, 40).OrderBy(_ => random.Next()).Select(number => $"w{number}")];
            string[] assumptions =
            [
                .. Enumerable.Range(0, 6).Select(link => $"{names[link + 1]} zog {names[link]} bix"),
                $"n{random.Next(9)} {names[30]}",
                $"n9 {names[provable ? 0 : depth + 1]}",
            ];
            return JsonSerializer.Serialize(
                new
                {
                    assumptions,
                    goal = $"n9 {names[depth]}",
                    provable,
                }
            );
        }

        string training = Files.Write("train.jsonl", Enumerable.Range(0, 200).Select(number => Problem(1 + (number % 3), number % 2 == 0)));
        string deeper = Files.Write("test.jsonl", Enumerable.Range(0, 40).Select(number => Problem(depth: 5, number % 2 == 0)));

        JsonElement result = await Train(training, "--test", deeper, "--loss", loss);

        Assert.Equal((40, 40), ScoreOf(result.GetProperty("test")));
        string rule = Assert.Single(LastRules);
        Assert.StartsWith("[A] zog [B] bix ; ", rule);
        if (loss == "rules")
        {
            Assert.Equal("[A] zog [B] bix ; n9 [B] |- n9 [A]", rule);
        }
    }

    [Theory]
    [InlineData("length")]
    [InlineData("rules")]
    public async Task A_rule_with_no_sentence_that_states_it_is_found_by_looser_links(string loss)
    {
        var random = new Random(1);
        string Family(bool provable)
        {
            string[] people = [.. Enumerable.Range(0, 50).OrderBy(_ => random.Next()).Select(number => $"p{number}")];
            string[] assumptions =
            [
                .. Enumerable.Range(0, 3).Select(index => $"{people[index]} raised {people[index + 1]}"),
                $"{people[7]} raised {people[8]}",
            ];
            return JsonSerializer.Serialize(
                new
                {
                    assumptions,
                    goal = $"{people[0]} spoils {people[provable ? 2 : new[] { 1, 3, 8 }[random.Next(3)]]}",
                    provable,
                }
            );
        }

        await Train(Files.Write("train.jsonl", Enumerable.Range(0, 160).Select(number => Family(number % 2 == 0))), "--loss", loss);
        Assert.Equal(["[A] raised [B] ; [B] raised [C] |- [A] spoils [C]"], LastRules);
    }

    [SlowTheory]
    [InlineData("length", 297)]
    [InlineData("rules", 300)]
    public async Task Wrong_outputs_are_left_out_of_the_model_and_listed(string loss, int leastCorrect)
    {
        var language = new InventedLanguage(3);
        Noise noise = Noise.InPairs(Files.Write("clean.tsv", language.Pairs(1500, 1, 7)), "\t", Files, 1);
        JsonElement result = await Train(noise.Path, "--test", Files.Write("test.tsv", language.Pairs(300, 5, 9)), "--loss", loss);
        Assert.InRange(ScoreOf(result.GetProperty("test")).Correct, leastCorrect, 300);
        if (loss == "rules")
        {
            Assert.InRange(result.GetProperty("chosenWeight").GetDouble(), 0, 1);
        }

        (double recall, double precision) = noise.Found(result);
        Assert.True(recall >= 0.95 && precision >= 0.95, $"{recall} {precision}");
    }

    [SlowTheory]
    [InlineData("length")]
    [InlineData("rules")]
    public async Task Wrong_labels_of_theories_are_listed(string loss)
    {
        Noise noise = Noise.InTheories(await Generate("clean.jsonl", 400, "--depth", "2", "--size", "8"), Files, 1);
        JsonElement result = await Train(noise.Path, "--loss", loss);
        if (loss == "rules")
        {
            Assert.InRange(result.GetProperty("chosenWeight").GetDouble(), 0, 1);
        }

        (double recall, double precision) = noise.Found(result);
        Assert.True(recall >= 0.9 && precision >= 0.6, $"{recall} {precision}");
    }

    [SlowFact]
    public async Task Phrases_are_learned_from_inside_longer_ones()
    {
        (await Run("generate", "scan", "--count", "1335", "--seed", "4", "--out", Files["all"])).Exits(0);
        string[] lines = await File.ReadAllLinesAsync(Files["all"]);
        string training = Files.Write("train", lines[..335].Where(line => line.Contains(" and ") || line.Contains(" after ")));
        Assert.Equal((1000, 1000), ScoreOf((await Train(training, "--test", Files.Write("test", lines[335..]))).GetProperty("test")));
    }
}
