using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>A tag, or the lack of one, with the rule that spoke most for it.</summary>
internal readonly record struct ChosenTag(int Position, TagRule Rule);

/// <summary>
/// Chooses one member of each exclusive set, in the order of the sets: the member whose rules that apply have the greatest weight
/// together. Of equals it takes the last, and where no rule speaks for any it takes none. It is shared by all threads.
/// </summary>
internal sealed class TagChooser(IEnumerable<(int Position, TagRule Rule)> rules, int[] weights, Sentence[][] exclusive)
{
    private readonly ILookup<Sentence, (ChosenTag Tag, int Weight)> _rulesFor = rules
        .Zip(weights, (rule, weight) => (Tag: new ChosenTag(rule.Position, rule.Rule), Weight: weight))
        .ToLookup(entry => entry.Tag.Rule.Conclusion);

    public List<ChosenTag> Choose(string form, PatternMatcher matcher)
    {
        var chosen = new List<ChosenTag>();
        foreach (Sentence[] set in exclusive)
        {
            (ChosenTag? Tag, long Weight) best = (null, 1);
            foreach (Sentence member in set)
            {
                (ChosenTag Tag, int Weight)[] applying = [.. _rulesFor[member].Where(entry => Applies(entry.Tag.Rule))];
                long weight = applying.Sum(entry => (long)entry.Weight);
                if (weight >= best.Weight)
                {
                    best = (applying.MaxBy(entry => entry.Weight).Tag, weight);
                }
            }

            if (best.Tag is { } tag)
            {
                chosen.Add(tag);
            }
        }

        return chosen;

        bool Applies(TagRule rule) =>
            rule.Pattern is { } pattern
                ? matcher.Matches(pattern, form)
                : rule.Given is null || chosen.Exists(earlier => earlier.Rule.Conclusion.Equals(rule.Given));
    }
}
