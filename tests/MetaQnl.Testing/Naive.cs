using MetaQnl.Language;

namespace MetaQnl.Testing;

/// <summary>The definitions of matching and proof, written as plainly as possible. They share no code with the real ones.</summary>
internal static class Naive
{
    public static IEnumerable<Dictionary<Token, Token[]>> Matches(Token[] pattern, Token[] text, Dictionary<Token, Token[]> bound)
    {
        if (pattern.Length == 0)
        {
            return text.Length == 0 ? [bound] : [];
        }

        Token head = pattern[0];
        IEnumerable<Token[]> options =
            !head.IsVariable
                ?
                [
                    [head],
                ]
            : bound.TryGetValue(head, out Token[] phrase) ? [phrase]
            : Enumerable.Range(1, text.Length).Select(length => text[..length]).Where(prefix => !prefix.Any(token => token.IsSpecial));
        return options
            .Where(option => text.Take(option.Length).SequenceEqual(option))
            .SelectMany(option => Matches(pattern[1..], text[option.Length..], head.IsVariable ? new(bound) { [head] = option } : bound));
    }

    /// <summary>Every instance of the rule whose premises are among the facts.</summary>
    public static IEnumerable<Rule> Instances(Rule rule, IEnumerable<Sentence> facts)
    {
        IEnumerable<Dictionary<Token, Token[]>> all = rule.Premises.Aggregate(
            (IEnumerable<Dictionary<Token, Token[]>>)
                [
                    [],
                ],
            (partial, premise) =>
                partial.SelectMany(bound => facts.SelectMany(fact => Matches([.. premise.Tokens], [.. fact.Tokens], bound)))
        );
        return all.Select(bound =>
            Rule.Create([.. rule.Premises.Select(premise => Fill([.. premise.Tokens], bound))], Fill([.. rule.Conclusion], bound))
        );
    }

    /// <summary>Each fact with its least depth, and every step, up to a depth. Null if there are too many for a quick test.</summary>
    public static (Dictionary<Sentence, int> Depths, HashSet<Rule> Steps)? Chain(
        IEnumerable<Rule> rules,
        IEnumerable<Sentence> assumptions,
        int maxDepth,
        int mostFacts = 40
    )
    {
        Dictionary<Sentence, int> depths = assumptions.Distinct().ToDictionary(assumption => assumption, _ => 0);
        HashSet<Rule> steps = [];
        for (int depth = 1; depth <= maxDepth; depth++)
        {
            Sentence[] facts = [.. depths.Keys];
            foreach ((int count, Rule step) in rules.SelectMany(rule => Instances(rule, facts)).Index())
            {
                steps.Add(step);
                depths.TryAdd(Sentence.Of(step.Conclusion), depth);
                if (depths.Count > mostFacts || step.Conclusion.Length > 10 || count > 10 * mostFacts)
                {
                    return null;
                }
            }
        }

        return (depths, steps);
    }

    private static Sentence Fill(Token[] pattern, Dictionary<Token, Token[]> bound) =>
        new([.. pattern.SelectMany(token => bound.GetValueOrDefault(token, [token]))]);
}
