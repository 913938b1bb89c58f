using System.Text.Json.Nodes;

namespace MetaQnl.Synthetic;

/// <summary>
/// Examples whose rules have up to six conditions, with labels and no proofs. Each is a <see cref="ConditionsTheory"/> in English, with one
/// goal that is provable and one that narrowly is not. The depths take turns.
/// </summary>
/// <param name="Vocabulary">0 for real names and attributes. Each other number has made-up ones, which no other number shares.</param>
internal sealed record ConditionsGenerator(int Min = 1, int Max = ConditionsGenerator.MaxConditions, int Depth = 3, int Vocabulary = 0)
{
    public const int MaxConditions = 6;

    /// <summary>A deeper theory would need more attributes than a vocabulary has.</summary>
    public const int MaxDepth = 20;

    public const int MaxVocabulary = 1_000_000;

    private const int People = 2;
    private const int Wordings = 3;

    public void Write(long count, int seed, TextWriter output)
    {
        var random = new Random(seed);
        string[] names = WordsLike(TheoryWords.Names, TheoryWords.MadeUpName);
        string[] attributes = WordsLike(TheoryWords.Attributes, TheoryWords.MadeUpAttribute);
        for (long written = 0; written < count; written += People)
        {
            random.Shuffle(names);
            random.Shuffle(attributes);
            int depth = (int)(written / People % (Depth + 1));
            ConditionsTheory theory = ConditionsTheory.Draw(depth, Min, Max, random);
            IEnumerable<int> asked = random.Subset(Enumerable.Range(0, People), (int)Math.Min(People, count - written));
            var record = new JsonObject
            {
                ["assumptions"] = Say(theory, names, attributes, random),
                ["goals"] = new JsonArray([.. asked.Select(person => GoalOf(theory, person, depth, names, attributes))]),
            };
            output.Write($"{record.ToJsonString()}\n");
        }
    }

    /// <summary>A goal without a proof has the depth of the proof that it narrowly misses.</summary>
    private static JsonObject GoalOf(ConditionsTheory theory, int person, int depth, string[] names, string[] attributes)
    {
        int? proved = theory.DepthOfGoal(person);
        return new JsonObject
        {
            ["goal"] = SayFact(names[person], attributes[theory.Goal]),
            ["provable"] = proved is not null,
            ["depth"] = proved ?? depth,
        };
    }

    /// <summary>The facts and rules, in random order.</summary>
    private static JsonArray Say(ConditionsTheory theory, string[] names, string[] attributes, Random random)
    {
        string[] sentences =
        [
            .. theory.Facts.SelectMany((facts, person) => facts.Select(fact => SayFact(names[person], attributes[fact]))),
            .. theory.Rules.Select(rule => SayRule(rule, attributes, random.Next(Wordings))),
        ];
        random.Shuffle(sentences);
        return [.. sentences.Select(sentence => (JsonNode)sentence)];
    }

    private static string SayFact(string name, string attribute) => $"{name} is {attribute}.";

    private static string SayRule(AttributeRule rule, string[] attributes, int wording)
    {
        string[] conditions = Array.ConvertAll(rule.Conditions, condition => attributes[condition]);
        string conclusion = attributes[rule.Conclusion];
        return wording switch
        {
            0 => $"If someone is {string.Join(" and ", conditions)} then they are {conclusion}.",
            1 => $"All {string.Join(", ", conditions)} people are {conclusion}.",
            _ => $"Anyone who is {Listed(conditions)} is {conclusion}.",
        };
    }

    private static string Listed(string[] words) => words is [var only] ? only : $"{string.Join(", ", words[..^1])} and {words[^1]}";

    private string[] WordsLike(string[] real, Func<int, string> madeUp) =>
        Vocabulary == 0 ? [.. real] : [.. Enumerable.Range((Vocabulary - 1) * real.Length, real.Length).Select(madeUp)];
}
