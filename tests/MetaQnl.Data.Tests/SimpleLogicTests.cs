using System.Text.Json;

namespace MetaQnl.Data.Tests;

public class SimpleLogicTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Labels_and_true_depths_are_those_of_forward_chaining_and_are_balanced(bool labelsFirst)
    {
        using var text = new StringWriter();
        new SimpleLogicGenerator(labelsFirst ? Sampler.LabelPriority : Sampler.RulePriority, 0, 4).Write(200, 1, text);
        JsonElement[] problems =
        [
            .. text.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line)),
        ];
        Assert.All(problems.CountBy(problem => (problem.GetProperty("label").GetInt32(), problem.GetProperty("depth").GetInt32())), kind =>
            Assert.Equal(20, kind.Value)
        );
        foreach (JsonElement problem in problems)
        {
            Dictionary<string, int> rounds = problem.GetProperty("facts").EnumerateArray().ToDictionary(fact => fact.GetString(), _ => 0);
            for (int round = 1; round <= 30; round++)
            {
                foreach (
                    JsonElement rule in problem
                        .GetProperty("rules")
                        .EnumerateArray()
                        .Where(rule =>
                            rule[0].EnumerateArray().All(condition => rounds.GetValueOrDefault(condition.GetString(), round) < round)
                        )
                )
                {
                    rounds.TryAdd(rule[1].GetString(), round);
                }
            }

            Assert.Equal(
                problem.GetProperty("label").GetInt32() == 1 ? problem.GetProperty("depth").GetInt32() : -1,
                rounds.GetValueOrDefault(problem.GetProperty("query").GetString(), -1)
            );
        }
    }

    [Fact]
    public void A_problem_becomes_sentences() =>
        Assert.Equal(
            ["if someone be tall and shy , then they be calm / alice be tall / -1 alice be calm"],
            Reading.Read("""{"rules": [[["tall", "shy"], "calm"]], "facts": ["tall"], "query": "calm", "label": 0, "depth": 1}""")
        );
}
