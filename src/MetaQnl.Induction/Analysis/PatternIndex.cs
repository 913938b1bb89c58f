using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Which patterns match which forms. Of the patterns that only one form has, the affixes are kept, to state its exceptions.
/// </summary>
internal sealed class PatternIndex
{
    /// <summary>The number of <see cref="Pattern.Any"/>.</summary>
    public const int Any = 0;

    public PatternIndex(Sentence[] forms)
    {
        var matches = new OrderedDictionary<Pattern, List<int>>();
        foreach ((int example, Sentence form) in forms.Index())
        {
            foreach (Pattern pattern in Pattern.Of(form))
            {
                List<int> known = matches.TryGetValue(pattern, out List<int>? list) ? list : matches[pattern] = [];
                known.AddRange(known is [.., var last] && last == example ? [] : (ReadOnlySpan<int>)[example]);
            }
        }

        KeyValuePair<Pattern, List<int>>[] kept =
        [
            .. matches.Where(entry => entry.Value.Count > 1 || entry.Key.Kind is PatternKind.Suffix or PatternKind.Prefix),
        ];
        Patterns = Array.ConvertAll(kept, entry => entry.Key);
        Matches = Array.ConvertAll(kept, entry => entry.Value.ToArray());
        List<int>[] patternsOf = [.. forms.Select(_ => new List<int>())];
        foreach ((int pattern, int[] examples) in Matches.Index())
        {
            Array.ForEach(examples, example => patternsOf[example].Add(pattern));
        }

        PatternsOf = Array.ConvertAll(patternsOf, patterns => patterns.ToArray());
    }

    public Pattern[] Patterns { get; }

    public int[][] Matches { get; }

    public int[][] PatternsOf { get; }

    public int Examples => PatternsOf.Length;
}
