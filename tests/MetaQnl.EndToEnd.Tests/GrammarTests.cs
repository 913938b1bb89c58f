using System.Text.Json;
using MetaQnl.Neural;
using MetaQnl.Synthetic;

namespace MetaQnl.EndToEnd.Tests;

/// <summary>What a user can do with the grammar that pairs give by default.</summary>
public class GrammarTests : CommandTest
{
    private static readonly string[] Calls =
    [
        "input\toutput",
        "ring ada\tcall(ada, now)",
        "ring bo\tcall(bo, now)",
        "ring cy twice\tcall(cy, now); call(cy, now)",
        "ring dan twice\tcall(dan, now); call(dan, now)",
        "write to eve\tmail[eve]",
        "write to flo\tmail[flo]",
        "write to gus twice\tmail[gus]; mail[gus]",
    ];

    [NeedsTheory(Need.PublicData)]
    [InlineData("pairs/letters", "tsv")]
    [InlineData("pairs/svo", "tsv")]
    [InlineData("pairs/combo", "tsv")]
    [InlineData("sheets/sql", "csv")]
    public async Task A_small_case_is_wholly_right(string name, string extension)
    {
        JsonElement result = await Train(
            Repository.Data($"../cases/{name}-train.{extension}"),
            "--test",
            Repository.Data($"../cases/{name}-test.{extension}")
        );

        Assert.Equal(1, result.GetProperty("test").GetProperty("accuracy").GetDouble());
    }

    [Fact]
    public async Task Outputs_are_spelled_as_the_data_spells_them_and_rules_are_shown_so()
    {
        string summary = (await TryTrain(Files.Write("calls.tsv", Calls))).Exits(0).Out;

        Assert.Contains("|- ring [A] $MAPS_TO$ call([A], now)\n", summary);
        Assert.Equal(["call(zed, now); call(zed, now)", "mail[zed]"], await Outputs("ring zed twice", "write to zed"));
    }

    [Fact]
    public async Task General_rules_are_printed_before_the_lexicon_and_the_most_used_first()
    {
        string[] lines = (await TryTrain(Drums)).Exits(0).Lines;

        Assert.StartsWith("General rules (4)", lines[1]);
        Assert.StartsWith("Lexicon (4)", lines[6]);
        int[] support = [.. lines[2..6].Select(line => int.Parse(line.TrimStart().Split(' ')[0], null))];
        Assert.Equal(support.OrderDescending(), support);
    }

    [Fact]
    public async Task A_person_can_add_a_rule_and_change_a_weight()
    {
        await Train(Drums);
        string path = Path.Join(LastRun, "model.qnl");

        await File.AppendAllTextAsync(path, "|- gong $MAPS_TO$ DONG\n@rule loud -50\n|- kick $MAPS_TO$ BANG\n");
        Assert.Equal(["DONG DONG", "BOOM"], await Outputs("double gong", "kick"));
        await File.WriteAllTextAsync(path, LastModel.Replace("loud -50", "loud 50"));
        Assert.Equal(["BANG"], await Outputs("kick"));
    }

    [Fact]
    public async Task A_grammar_that_is_given_keeps_its_rules_and_precedence_and_learns_new_words()
    {
        await Train(Drums);
        (string known, string[] rules) = (LastRun, LastRules);

        JsonElement result = await Train(Files.Write("more.tsv", "double gong\tDONG DONG"), "--background", known, "--test", DrumsTest);

        Assert.Equal((8, 8), ScoreOf(result.GetProperty("test")));
        Assert.Equal(rules.Append("|- gong $MAPS_TO$ DONG").Order(), LastRules.Order());
    }

    [Theory]
    [InlineData("length")]
    [InlineData("length", "--loss", "length")]
    [InlineData("rules", "--loss", "rules")]
    [InlineData("rules", "--lambda-provable", "3")]
    [InlineData("rules", "--lambda-unprovable", "3")]
    [InlineData("rules", "--proposer", "compositional")]
    public async Task The_loss_follows_from_the_options(string loss, params string[] options)
    {
        JsonElement result = await Train([Drums, .. options]);

        Assert.Equal(loss, result.GetProperty("lossKind").GetString());
        Assert.StartsWith(loss == "length" ? "@format 3" : "@format 1", LastModel);
    }

    [Fact]
    public async Task Description_length_is_refused_where_it_cannot_apply()
    {
        Assert.Contains("--lambda-provable", (await TryTrain(Drums, "--loss", "length", "--lambda-provable", "3")).Exits(2).Error);
        string theories = await Generate("a.jsonl", 20);
        Assert.Contains("--lambda-provable", (await TryTrain(theories, "--loss", "length", "--lambda-provable", "3")).Exits(2).Error);
        string rules = Files.Write("known.rules", "|- gong $MAPS_TO$ DONG");
        Assert.Contains("need --loss rules", (await TryTrain(Drums, "--loss", "length", "--background", rules)).Exits(2).Error);
    }

    [Fact]
    public async Task An_input_that_is_too_long_for_the_chart_is_said_to_be_so()
    {
        string tooLong = string.Join(" then ", Enumerable.Repeat("kick", 65));
        string data = Files.Write("long.tsv", [.. await File.ReadAllLinesAsync(Drums), $"{tooLong}\tBOOM"]);

        Assert.Contains("the input has more than 128 words", (await TryTrain(data)).Exits(0).Out);
        Assert.Contains("input-length", (await Pipe(tooLong, "predict", LastRun, "-", "--json")).Out);
    }

    [Fact]
    public async Task A_model_of_the_third_format_answers()
    {
        Outcome outcome = await Pipe("please rings zed twice\n", "predict", Repository.File("tests/fixtures/model-3.qnl"), "-", "--json");

        Assert.Equal("call(zed, now); call(zed, now)", outcome.Exits(0).Json.GetProperty("output").GetString());
    }

    [Fact]
    public async Task A_run_of_the_third_format_that_was_stopped_within_an_epoch_goes_on()
    {
        Directory.CreateDirectory(Files["run"]);
        File.Copy(Repository.File("tests/fixtures/run-3/grammar.db"), Files["run/run.db"]);

        JsonElement result = (await Run("resume", Files["run"], "--test", DrumsTest, "--json")).Exits(0).Json;

        Assert.Equal((8, (8, 8)), (result.GetProperty("rules").GetInt32(), ScoreOf(result.GetProperty("test"))));
    }

    [Fact]
    public async Task The_call_that_started_a_run_under_the_former_default_loss_still_finds_it()
    {
        ExampleSet data = ExampleSet.FromFiles(Drums);
        RuleModel former = await new Trainer().TrainAsync(data, new TrainingOptions { Run = Files["run"], Loss = Loss.Rules });

        RuleModel again = await new Trainer().TrainAsync(data, new TrainingOptions { Run = Files["run"] });

        Assert.StartsWith("@format 1", again.ToString());
        Assert.Equal(former.ToString(), again.ToString());
    }

    private async Task<string[]> Outputs(params string[] inputs)
    {
        Outcome outcome = (await Pipe(string.Join('\n', inputs), "predict", LastRun, "-", "--json")).Exits(0);
        return [.. outcome.Lines.Select(line => JsonElement.Parse(line).GetProperty("output").GetString())];
    }
}
