using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>
/// Tries the productions that one example alone gave against the common ones. A lone production is redundant if they derive it, an
/// exception if they read its words but give another output, and a gap if they cannot read its words at all.
/// </summary>
/// <param name="Kept">The productions without those that are redundant, and with only the shortest exceptions.</param>
/// <param name="Gaps">By Good and Turing's argument, as many new examples again would bring about this many without an answer.</param>
internal sealed record Triage(Counted[] Kept, int Gaps)
{
    /// <summary>Wrong outputs are exceptions too. Many of them together would give rules that explain any output.</summary>
    private const int MaxExceptions = 24;

    public static Triage Of(IReadOnlyList<Counted> productions, Links links)
    {
        ILookup<bool, Counted> byRarity = productions.ToLookup(counted => counted is { Uses: 1, Production.Input.Length: > 1 });

        // Each slot of a lone production is read as a word that no sentence has, and that stands for itself.
        IEnumerable<Counted> slots = Enumerable
            .Range(0, Production.MaxSlots)
            .Select(slot => Concrete([Tokens.Variable(slot)]))
            .Select(word => new Counted(Production.Unclassed(word, word), Uses: 1));
        var common = new CountedGrammar([.. byRarity[false], .. slots], Skipped: []);
        var chart = new Chart(new Grammar(Array.ConvertAll(common.Productions, counted => counted.Production), marks: []));
        var scorer = new CountScorer(common, links) { CopiesKnownWords = false };
        var limits = new SearchLimits(Limits.ProofDepth, Work: 100_000);

        var gaps = new List<Counted>();
        var exceptions = new List<Counted>();
        foreach (Counted lone in byRarity[true])
        {
            var example = new Pair(Concrete(lone.Production.Input), Concrete(lone.Production.Output));
            if (chart.Derive(example, scorer, limits) is not null)
            {
                continue;
            }

            if (chart.Parse(new ChartQuery(example.Input), scorer, limits).Count > 0)
            {
                exceptions.Add(lone);
            }
            else
            {
                gaps.Add(lone);
            }
        }

        IEnumerable<Counted> shortest = exceptions.OrderBy(counted => counted.Production).Take(MaxExceptions + gaps.Count);
        return new Triage([.. byRarity[false], .. gaps, .. shortest], gaps.Count);
    }

    private static Token[] Concrete(Token[] pattern) =>
        Array.ConvertAll(pattern, token => token.IsVariable ? Tokens.Word((int.MaxValue >> 1) - token.VariableIndex) : token);
}
