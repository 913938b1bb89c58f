using System.Text.Json;

namespace MetaQnl.EndToEnd.Tests;

/// <summary>Sentences get their text mode from the data, while stored runs and models keep theirs.</summary>
public class SentenceModeTests : CommandTest
{
    private const string Rule = "[A] be a [B] ; [B] be [C] |- [A] be a [C]";

    [Fact]
    public async Task Plurals_in_uses_are_learned_with_one_rule_and_no_option()
    {
        string test = Kinds("test.jsonl", "bonus", "plus", "glorpus");
        JsonElement result = await Train(Kinds(), "--test", test);

        Assert.Equal([Rule], LastRules);
        Assert.StartsWith("@format 5\n@task entailment\n@text english\n", LastModel, StringComparison.Ordinal);
        Assert.Contains("--text english", result.GetProperty("notes")[0].GetString());
        Assert.Equal((6, 6), ScoreOf((await Run("eval", LastRun, test, "--json")).Json));
    }

    [Theory]
    [InlineData("verbatim", Tokenising.ByFormat, "verbatim")]
    [InlineData("legacy-english", Tokenising.English, "english")]
    public async Task A_run_with_an_earlier_default_is_found_by_the_same_command(string stored, Tokenising asked, string written)
    {
        var options = new TrainingOptions { Run = Files["run1"], Tokenising = asked };
        (await TryTrain(Kinds(), "--text", stored)).Exits(0);
        string model = LastModel;

        await new Trainer().TrainAsync(ExampleSet.FromFiles(Kinds()), options);
        Assert.StartsWith($"@format 1\n@task entailment\n@text {written}\n", model, StringComparison.Ordinal);
        Assert.Equal(model, LastModel);
    }

    [Theory]
    [InlineData(4, "--seed", "0", 1)]
    [InlineData(4, "--text", "english", 1)]
    [InlineData(5, "--seed", "0", 5)]
    public async Task A_run_takes_the_English_of_its_known_rules(int format, string option, string value, int written)
    {
        string known = Files.Write("known.qnl", $"@format {format}", "@text english", Rule);
        (await TryTrain(Kinds(), "--background", known, option, value)).Exits(0);

        Assert.StartsWith($"@format {written}\n@task entailment\n@text english\n", LastModel, StringComparison.Ordinal);
        Outcome scored = await Run("eval", known, Kinds("test.jsonl", "bonus", "plus", "lotus"), "--json");
        Assert.Equal(format == 5 ? 6 : 3, ScoreOf(scored.Json).Correct);
    }

    private string Kinds() => Kinds("train.jsonl", "octopus", "chorus", "thrumpus", "sinus", "crocus");

    /// <summary>An example for each noun, which is a kind of the next.</summary>
    private string Kinds(string file, params string[] nouns)
    {
        string[] names = ["Ivo", "Una", "Pia", "Rex", "Tam"];
        IEnumerable<string> lines = nouns.Select((noun, index) =>
        {
            string next = nouns[(index + 1) % nouns.Length];
            string[] assumptions = [$"{names[index]} is a {noun}.", $"{char.ToUpperInvariant(noun[0])}{noun[1..]}es are {next}es."];
            string goal = $"{names[index]} is a {next}.";
            object[] goals =
            [
                new { goal, provable = true, steps = new[] { new { premises = assumptions, conclusion = goal } } },
                new { goal = $"{names[index]} is a pebble.", provable = false },
            ];
            return JsonSerializer.Serialize(new { assumptions, goals });
        });
        return Files.Write(file, [.. lines]);
    }
}
