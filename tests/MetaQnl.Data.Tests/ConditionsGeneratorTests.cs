using System.Text.Json;
using MetaQnl.Synthetic;

namespace MetaQnl.Data.Tests;

public class ConditionsGeneratorTests
{
    private static readonly string[] Frame = ["If", "someone", "is", "and", "then", "they", "are", "All", "people", "Anyone", "who"];

    [Theory]
    [InlineData(1, 1)]
    [InlineData(6, 6)]
    [InlineData(1, 6)]
    public void Labels_follow_from_the_text_and_each_unprovable_goal_lacks_one_fact(int min, int max)
    {
        JsonElement[] records = Records(Generate(new ConditionsGenerator(min, max), seed: 1));
        var sizes = new HashSet<int>();
        foreach (JsonElement record in records)
        {
            string[][] sentences = [.. record.GetProperty("assumptions").EnumerateArray().Select(Words)];
            string[][] facts = Array.FindAll(sentences, words => !Frame.Contains(words[0]));
            string[][] rules = [.. sentences.Except(facts).Select(words => Array.FindAll(words, word => !Frame.Contains(word)))];
            sizes.UnionWith(rules.Select(rule => rule.Length - 1));
            foreach (JsonElement goal in record.GetProperty("goals").EnumerateArray())
            {
                string[] asked = Words(goal.GetProperty("goal"));
                string[] own = [.. facts.Where(fact => fact[0] == asked[0]).Select(fact => fact[2])];
                string[] lacking = [.. facts.Select(fact => fact[2]).Except(own)];
                bool isProvable = goal.GetProperty("provable").GetBoolean();
                Assert.Equal(isProvable, DepthOf(asked[2], own, rules) is not null);
                Assert.Equal(isProvable ? 0 : 1, lacking.Length);
                Assert.Equal(goal.GetProperty("depth").GetInt32(), DepthOf(asked[2], [.. own, .. lacking], rules));
            }
        }

        Assert.Equal(Enumerable.Range(min, max - min + 1), sizes.Order());
        IEnumerable<JsonElement> goals = records.SelectMany(record => record.GetProperty("goals").EnumerateArray());
        IEnumerable<string> kinds = goals.Select(goal => $"{goal.GetProperty("depth")} {goal.GetProperty("provable")}");
        Assert.Equal(Enumerable.Repeat(25, 8), kinds.CountBy(kind => kind).Select(count => count.Value));
    }

    [Fact]
    public void The_seed_decides_the_file_and_vocabularies_share_only_the_wording_of_rules()
    {
        string file = Generate(new ConditionsGenerator(), seed: 1);
        Assert.Equal(file, Generate(new ConditionsGenerator(), seed: 1));
        Assert.NotEqual(file, Generate(new ConditionsGenerator(), seed: 2));
        Assert.Equal(Frame.Order(), WordsOf(vocabulary: 0).Intersect(WordsOf(vocabulary: 1)).Order());
        Assert.Equal(Frame.Order(), WordsOf(vocabulary: 1).Intersect(WordsOf(vocabulary: 2)).Order());
    }

    [Fact]
    public void The_deepest_theories_have_enough_words() =>
        Assert.Contains($"\"depth\":{ConditionsGenerator.MaxDepth}", Generate(new(Depth: ConditionsGenerator.MaxDepth), seed: 1));

    /// <param name="rules">Each is its conditions, and then its conclusion.</param>
    private static int? DepthOf(string attribute, string[] facts, string[][] rules)
    {
        if (facts.Contains(attribute))
        {
            return 0;
        }

        string[] rule = Array.Find(rules, rule => rule[^1] == attribute);
        int?[] depths = rule is null ? [null] : Array.ConvertAll(rule[..^1], condition => DepthOf(condition, facts, rules));
        return depths.Contains(null) ? null : depths.Max() + 1;
    }

    private static IEnumerable<string> WordsOf(int vocabulary) =>
        Records(Generate(new ConditionsGenerator(Vocabulary: vocabulary), seed: 1))
            .SelectMany(record => record.GetProperty("assumptions").EnumerateArray())
            .SelectMany(Words);

    private static string[] Words(JsonElement sentence) =>
        sentence.GetString().Split([' ', ',', '.'], StringSplitOptions.RemoveEmptyEntries);

    private static JsonElement[] Records(string file) => [.. file.Split('\n')[..^1].Select(line => JsonElement.Parse(line))];

    private static string Generate(ConditionsGenerator generator, int seed)
    {
        using var text = new StringWriter();
        generator.Write(count: 200, seed, text);
        return text.ToString();
    }
}
