using System.Text.Json;
using System.Text.Json.Nodes;

namespace MetaQnl.EndToEnd.Tests;

/// <summary>A limit that changes a result has an option, and a run that reaches it says so.</summary>
public class LimitTests : CommandTest
{
    private static readonly string[] Names = ["anne", "bob", "carl", "dave", "erin", "fiona", "gary", "harry"];

    private static readonly string[] Adjectives =
        "red blue green big small cold warm kind nice rough round quiet smart young old furry tall shy calm wise".Split(' ');

    [Fact]
    public async Task Rules_with_four_conditions_are_said_to_be_beyond_the_limit_and_are_learned_once_it_is_raised()
    {
        string data = Theories(maxConditions: 4);

        Outcome limited = (await TryTrain(data, "--loss", "rules", "--epochs", "2")).Exits(0);
        Assert.Contains("Limits reached: --max-conditions 3", limited.Out);
        Assert.DoesNotContain(LastRules, rule => rule.Split(" ; ").Length == 5);

        JsonElement raised = await Train(data, "--loss", "rules", "--max-conditions", "4");
        Assert.Equal((4, 1.0), (raised.GetProperty("rules").GetInt32(), raised.GetProperty("train").GetProperty("accuracy").GetDouble()));
        Assert.False(raised.GetProperty("limitsReached").TryGetProperty("--max-conditions", out _));
    }

    [Fact]
    public async Task Description_length_learns_rules_with_four_conditions_with_no_limit_raised()
    {
        JsonElement result = await Train(Theories(maxConditions: 4));

        Assert.Equal((4, 1.0), (result.GetProperty("rules").GetInt32(), result.GetProperty("train").GetProperty("accuracy").GetDouble()));
    }

    [Fact]
    public async Task A_chosen_limit_outlasts_a_resume_and_is_reported_with_its_value()
    {
        await Train(Theories(maxConditions: 3), "--loss", "rules", "--max-conditions", "2", "--time-limit", "0");

        JsonElement result = (await Run("resume", LastRun, "--epochs", "1", "--json")).Exits(0).Json;

        Assert.Equal(2, result.GetProperty("limitsReached").GetProperty("--max-conditions").GetInt32());
        Assert.Contains("Limits reached: --max-conditions 2", (await Run("report", LastRun)).Out);
    }

    [SlowTheory]
    [InlineData("--max-alignment-work", "samples/eligibility/train.jsonl --loss rules")]
    [InlineData("--max-exact-rules", "--task less-than --trials 1 --steps 500")]
    [InlineData("--max-exact-chains", "samples/relations/flights.pl --trials 1 --steps 100")]
    [InlineData("--max-known-words", "samples/eligibility/train.jsonl --learner psalm --trials 1 --steps 16")]
    public async Task A_lowered_limit_changes_the_model_and_is_named(string option, string command)
    {
        string[] arguments = command.Split(' ');
        if (arguments[0] != "--task")
        {
            arguments[0] = Repository.File(arguments[0]);
        }

        await Train(arguments);
        string byDefault = LastModel;

        JsonElement lowered = await Train([.. arguments, option, "1"]);

        Assert.Equal(1, lowered.GetProperty("limitsReached").GetProperty(option).GetInt32());
        Assert.NotEqual(byDefault, LastModel);
    }

    [Fact]
    public async Task A_trial_that_is_given_up_for_lack_of_progress_is_said_to_be()
    {
        JsonElement result = await Train(
            ["--task", "predecessor", "--noise", "0.1", "--trials", "1", "--max-stale-epochs", "1", "--max-selection-worlds", "5"]
        );

        Assert.Equal("""{"--max-selection-worlds":5,"--max-stale-epochs":1}""", result.GetProperty("limitsReached").GetRawText());
    }

    /// <summary>Each theory has two rules. One has all its conditions met, and the other lacks one.</summary>
    private string Theories(int maxConditions)
    {
        var random = new Random(1);
        var lines = new List<string>();
        for (int count = 0; count < 300; count++)
        {
            string name = Names[random.Next(Names.Length)];
            var unused = new Stack<string>(Adjectives.OrderBy(_ => random.Next()));
            var assumptions = new JsonArray();
            var goals = new JsonArray();
            foreach (bool isProvable in new[] { true, false })
            {
                string[] conditions = [.. Enumerable.Range(0, random.Next(1, maxConditions + 1)).Select(_ => unused.Pop())];
                string conclusion = unused.Pop();
                int lacking = isProvable ? -1 : random.Next(conditions.Length);
                assumptions.Add($"if someone is {string.Join(" and ", conditions)} then they are {conclusion}");
                foreach (string condition in conditions.Where((_, index) => index != lacking))
                {
                    assumptions.Add($"{name} is {condition}");
                }

                goals.Add(new JsonObject { ["goal"] = $"{name} is {conclusion}", ["provable"] = isProvable });
            }

            lines.Add(new JsonObject { ["assumptions"] = assumptions, ["goals"] = goals }.ToJsonString());
        }

        return Files.Write("theories.jsonl", lines);
    }
}
