using System.Text.Json;
using MetaQnl.Synthetic;

namespace MetaQnl.EndToEnd.Tests;

public class TrainTests : CommandTest
{
    private static readonly string[] Weather =
    [
        Example("it rains", "the road is wet"),
        Example("snow falls", "school closes"),
        Example("the sun is out", "we swim"),
        """{"assumptions": ["we swim", "if it rains then we swim"], "goal": "it rains", "provable": false}""",
    ];

    [Fact]
    public async Task The_sample_gives_its_rules_a_proof_and_its_score_with_progress_apart()
    {
        Outcome outcome = (await TryTrain(Drums, "--test", DrumsTest)).Exits(0);
        Assert.StartsWith("8 rules", outcome.Out);
        Assert.Contains("  [A] $MAPS_TO$ [B] |- double [A] $MAPS_TO$ [B] [B]\n", outcome.Out);
        Assert.Contains("A proof:\n  1.", outcome.Out);
        Assert.Contains("Test: 100% (8 of 8)", outcome.Out);
        Assert.Contains("\nepoch 1: ", outcome.Error);
        Assert.DoesNotContain('\u001B', outcome.Error);
    }

    [SlowFact]
    public async Task The_model_is_the_same_for_any_number_of_threads()
    {
        string data = Files.Write("train.tsv", new InventedLanguage(3).Pairs(1500, 1, 7));
        await Train(data, "--threads", "1");
        string first = LastModel;
        await Train(data, "--threads", "5");
        Assert.Equal(first, LastModel);
    }

    [Theory]
    [InlineData]
    [InlineData("--prover", "backward")]
    [InlineData("--proposer", "exhaustive")]
    public async Task Examples_with_assumptions_teach_a_rule_of_inference(params string[] options)
    {
        await Train([Files.Write("train.jsonl", Weather), .. options]);
        Assert.Equal(["if [A] then [B] ; [A] |- [B]"], LastRules);
    }

    [Fact]
    public async Task An_unprovable_example_keeps_a_rule_from_growing_too_general()
    {
        string[] birds =
        [
            .. new[] { "jenny", "red robin", "old crow" }.Select(bird =>
                $$"""{"assumptions": ["{{bird}} is a bird"], "goal": "{{bird}} flies", "provable": true}"""
            ),
        ];
        string[] moths =
        [
            .. new[] { "luna", "big atlas" }.Select(moth =>
                $$"""{"assumptions": ["{{moth}} is a moth"], "goal": "{{moth}} flies", "provable": true}"""
            ),
        ];
        await Train(Files.Write("all.jsonl", [.. birds, .. moths]), "--loss", "rules");
        Assert.Equal(["[A] is a [B] |- [A] flies"], LastRules);

        string dog = """{"assumptions": ["rex is a dog"], "goal": "rex flies", "provable": false}""";
        string some = Files.Write("some.jsonl", [.. birds, .. moths, dog]);
        foreach (string loss in new[] { "rules", "length" })
        {
            await Train(some, "--loss", loss);
            Assert.Equal(["[A] is a bird |- [A] flies", "[A] is a moth |- [A] flies"], LastRules.Order(StringComparer.Ordinal));
        }
    }

    [Fact]
    public async Task Limit_shortest_and_epochs_bound_the_run()
    {
        Assert.Equal((6, 6), ScoreOf((await Train(Drums, "--limit", "6")).GetProperty("train")));
        Assert.Equal((4, 4), ScoreOf((await Train(Drums, Drums, "--shortest", "4")).GetProperty("train")));
        Assert.All(LastRules, rule => Assert.StartsWith("|- ", rule));
        JsonElement result = await Train(Drums, "--epochs", "1", "--loss", "rules");
        Assert.Equal((1, "epoch-limit"), (result.GetProperty("epochs").GetInt32(), result.GetProperty("stopReason").GetString()));
    }

    [Fact]
    public async Task A_run_directory_is_replaced_only_when_asked_and_only_by_a_run_that_works()
    {
        await Train(Drums);
        string model = LastModel;
        Assert.Contains("--overwrite", (await Run("train", Drums, "--limit", "2", "--out", LastRun)).Exits(2).Error);
        (await Run("train", Files.Write("bad.tsv", "a\tA", "b"), "--out", LastRun, "--overwrite")).Exits(2);
        Assert.Equal(model, LastModel);
        (await Run("train", Drums, "--limit", "2", "--out", LastRun, "--overwrite")).Exits(0);
        Assert.Equal(2, LastRules.Length);
    }

    [Fact]
    public async Task A_bad_file_is_named_and_leaves_no_run_behind()
    {
        Assert.Equal(
            $"metaqnl: {Files["none.tsv"]}: there is no such file\n",
            (await TryTrain(Files["none.tsv"], "--solver", "cp-sat")).Exits(2).Error
        );
        Assert.Contains("empty.tsv: the file is empty", (await TryTrain(Files.Write("empty.tsv"))).Exits(2).Error);
        Assert.Contains("none.tsv: there is no such file", (await TryTrain(Drums, "--test", Files["none.tsv"])).Exits(2).Error);
        Assert.Contains(
            "holds goals that are provable or not",
            (await TryTrain(Drums, Files.Write("other.jsonl", Weather))).Exits(2).Error
        );
        Assert.Contains(
            "bad.tsv:1001: expected 2 columns",
            (await TryTrain(Files.Write("bad.tsv", [.. Enumerable.Repeat("a\tA", 1000), "b"]))).Exits(2).Error
        );
        Assert.Empty(Directory.GetDirectories(Files.Root));
    }

    [Theory]
    [InlineData("--epochs must be a whole number from 1", "--epochs", "0")]
    [InlineData("--lambda-provable must be a number", "--lambda-provable", "-1")]
    [InlineData("--lambda-provable must be a number", "--lambda-provable", "NaN")]
    [InlineData("--solver must be one of z3, cp-sat", "--solver", "minisat")]
    [InlineData("There is no option '--shortset'", "--shortset", "4")]
    public async Task A_bad_option_is_named(string message, params string[] options) =>
        Assert.Contains(message, (await TryTrain([Drums, .. options])).Exits(2).Error);

    [Fact]
    public async Task Two_outputs_for_one_input_are_named_under_a_hard_weight()
    {
        string data = Files.Write("train.tsv", "a\tA", "b\tB", "a\tC");
        string error = (await TryTrain(data, "--lambda-provable", "inf")).Exits(2).Error;
        Assert.Contains($"{data}:3: the examples contradict each other: 'a' has another output at {data}:1", error);
        Assert.Equal((2, 3), ScoreOf((await Train(data)).GetProperty("train")));
    }

    [Theory]
    [InlineData(
        """{"assumptions": ["it rains", "if it rains then the road is wet"], "goal": "the road is wet", "provable": false}""",
        ":1 'the road is wet' contradicts the unprovable"
    )]
    [InlineData(
        """{"assumptions": ["snow falls", "it is late", "if snow falls then school closes"], "goal": "school closes", "provable": false}""",
        ":2 'school closes' contradicts the unprovable"
    )]
    [InlineData("""{"assumptions": ["it is late"], "goal": "it is late", "provable": false}""", "is one of its own assumptions")]
    public async Task Contradictory_examples_are_named_under_hard_weights(string added, string message)
    {
        string data = Files.Write("train.jsonl", [.. Weather, added]);
        string error = (await TryTrain(data, "--lambda-provable", "inf", "--lambda-unprovable", "inf")).Exits(2).Error;
        Assert.Contains(message, error);
        Assert.Contains($"{data}:5 ", error);
        Assert.Equal((4, 5), ScoreOf((await Train(data)).GetProperty("train")));
    }

    private static string Example(string condition, string result) =>
        JsonSerializer.Serialize(
            new
            {
                assumptions = new[] { condition, $"if {condition} then {result}" },
                goal = result,
                provable = true,
                steps = new[] { new { premises = new[] { condition, $"if {condition} then {result}" }, conclusion = result } },
            }
        );
}
