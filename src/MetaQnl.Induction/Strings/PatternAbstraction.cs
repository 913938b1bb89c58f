using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>A general rule, and the rules that fit the same examples and are about as short.</summary>
internal sealed record GeneralRule(Generalisation Best, StringRule[] Rivals);

/// <summary>
/// Finds rules that hold for examples with different templates. It takes an example that no such rule covers yet as a seed, explains its
/// output, searches for patterns, and narrows those that get other examples wrong. It stops when all are covered, when several seeds in
/// a row gave nothing, or when its work is used up.
/// </summary>
/// <param name="templatesRecur">
/// Whether most examples share their template with another. Templates then answer new inputs by themselves, so a general rule is wanted
/// only if it does the work of many, and little is spent on looking for one.
/// </param>
/// <param name="maxWork">For all seeds together. It is counted in matches of a few elements.</param>
internal sealed class PatternAbstraction(IReadOnlyList<TextPair> sample, bool templatesRecur, long maxWork)
{
    public const int MaxSample = 1024;

    /// <summary>An example with more characters on either side is no seed.</summary>
    public const int MaxSeedLength = 400;

    public const long DefaultWork = 16_000_000;

    /// <summary>For the explanations of one seed that have equally many lookups. One search may use half of it.</summary>
    private const long MaxSeedWork = 600_000;

    /// <summary>What it costs to try a whole rule on an example.</summary>
    private const int WorkPerExample = 4;

    private const int MaxFailedSeeds = 4;
    private const int MaxFailedSeedsBesideTemplates = 2;
    private const int MaxLookups = 4;

    /// <summary>How many of the searches' best rules are tried on the whole sample.</summary>
    private const int MaxTried = 12;

    /// <summary>Where templates recur, a rule must give so many different outputs, or half of all, and hardly ever be wrong.</summary>
    private const int MinOutputs = 5;
    private const double MaxWrongShare = 0.1;

    /// <summary>A rule that fits this many examples has no rivals, since they would hardly ever disagree.</summary>
    private const int MaxRivalSupport = 32;
    private const int MaxRivals = 4;

    private readonly PatternMatcher _matcher = new();
    private readonly ExampleRuns[] _runs = [.. sample.Select(ExampleRuns.Of)];
    private readonly int _outputs = sample.DistinctBy(example => example.Output).Count();
    private readonly HashSet<TextPair> _covered = [];
    private long _workLeft = maxWork;

    /// <summary>The most examples that a pattern may lose, of those that it is searched with.</summary>
    public int MaxLosses { get; init; } = PatternSearch.MaxOthers;

    /// <summary>
    /// Whether the first seed gives a rule without tables that gets every example right. With few rows, that is the usual case.
    /// </summary>
    public static bool FitsOneRule(IReadOnlyList<TextPair> sample, long maxWork) =>
        IsSeed(sample[0])
        && new PatternAbstraction(sample, templatesRecur: false, maxWork) { MaxLosses = 0 }
            .From(sample[0], maxLookups: 0)
            .Exists(rule => rule.Best.Right.Length == sample.Count);

    public List<GeneralRule> Find(CancellationToken cancellation)
    {
        var found = new List<GeneralRule>();
        int failures = 0;
        foreach (TextPair seed in sample.Where(IsSeed))
        {
            cancellation.ThrowIfCancellationRequested();
            if (failures == (templatesRecur ? MaxFailedSeedsBesideTemplates : MaxFailedSeeds) || _workLeft <= 0)
            {
                break;
            }

            if (!_covered.Contains(seed))
            {
                List<GeneralRule> rules = From(seed, templatesRecur ? 0 : MaxLookups);
                found.AddRange(rules);
                _covered.UnionWith(rules.MinBy(rule => (double)rule.Best.Bits / rule.Best.Right.Length)?.Best.Right ?? []);
                failures = rules.Count == 0 ? failures + 1 : 0;
            }
        }

        return found;
    }

    private static bool IsSeed(TextPair example) => Math.Max(example.Input.Length, example.Output.Length) <= MaxSeedLength;

    private static bool HasEcho(TextPair seed) => EchoAlignment.HasEcho(EchoAlignment.TemplateOf(seed));

    /// <summary>
    /// A rule is worth having if it says more than the seed's template does, and is right more often than wrong where no rule so far could
    /// answer before it.
    /// </summary>
    private bool IsGeneral(Generalisation found, TextPair seed)
    {
        int outputs = found.Right.DistinctBy(example => example.Output).Count();
        if (found.Right.Length <= found.Wrong.Count(example => !_covered.Contains(example)) || (outputs == 1 && HasEcho(seed)))
        {
            return false;
        }

        return !templatesRecur
            || outputs == 1
            || (outputs >= Math.Min(MinOutputs, _outputs / 2) && found.Wrong.Length <= MaxWrongShare * found.Right.Length);
    }

    /// <summary>
    /// Tables let a rule fit more examples at a price that only pruning can weigh, so each number of them has its own best rule.
    /// </summary>
    private List<GeneralRule> From(TextPair seed, int maxLookups)
    {
        TextPair[] others = OthersFor(seed);
        return
        [
            .. new OutputExplainer(seed, others, maxLookups == 0 ? [] : _runs)
                .Explain()
                .GroupBy(sources => sources.Count(source => source.IsLookup))
                .Where(explanations => explanations.Key <= maxLookups)
                .SelectMany(explanations => BestFor(seed, explanations, others)),
        ];
    }

    private List<GeneralRule> BestFor(TextPair seed, IEnumerable<Source[]> explanations, TextPair[] others)
    {
        (int Losses, int Bits) bound = (MaxLosses, int.MaxValue);
        long workLeftAfter = Math.Max(0, _workLeft - MaxSeedWork);
        var found = new List<(StringRule Rule, int Losses, int Bits)>();
        foreach (Source[] sources in explanations.TakeWhile(_ => _workLeft > workLeftAfter))
        {
            var search = new PatternSearch(seed, sources, others, bound);
            found.AddRange(search.Run(Math.Min(_workLeft - workLeftAfter, MaxSeedWork / 2)));
            _workLeft -= search.Work;
            bound = search.Best;
        }

        StringRule[] tried =
        [
            .. found.OrderBy(each => (each.Losses, each.Bits)).Select(each => each.Rule).DistinctBy(rule => rule.ToRule()).Take(MaxTried),
        ];
        _workLeft -= WorkPerExample * tried.Length * sample.Count;
        Generalisation[] ranked =
        [
            .. tried
                .Select(rule => Generalisation.Of(rule, sample, _matcher))
                .Where(each => each.Right.Length > 1 && each.Right.Contains(seed))
                .OrderByDescending(each => each.Right.Sum(StringLength.Of) - each.Bits),
        ];
        if (ranked is not [var best, ..])
        {
            return [];
        }

        IEnumerable<StringRule> rivals = ranked
            .Skip(1)
            .Where(other => other.Right.SequenceEqual(best.Right) && other.Wrong.Length <= best.Wrong.Length)
            .Where(other =>
                other.Bits <= best.Bits + PatternSearch.RivalMarginBits && other.Entries.Count == 0 && best.Right.Length < MaxRivalSupport
            )
            .Select(other => other.Rule);
        List<GeneralRule> rules =
        [
            new(best, [.. rivals.Take(MaxRivals)]),
            .. Narrowing.Of(best, _matcher).Select(narrow => new GeneralRule(narrow, [])),
        ];
        return rules.FindAll(rule => IsGeneral(rule.Best, seed));
    }

    /// <summary>The examples most like the seed, which probably follow its rule, and some others, which keep that rule general.</summary>
    private TextPair[] OthersFor(TextPair seed)
    {
        IEnumerable<ExampleRuns> rest = _runs.Where(other => other.Example != seed);
        if (templatesRecur && HasEcho(seed))
        {
            rest = rest.Where(other => other.Example.Output != seed.Output).DistinctBy(other => other.Example.Output);
        }

        IEnumerable<ExampleRuns> alike = rest.OrderByDescending(ExampleRuns.Of(seed).LikenessTo).Take(PatternSearch.MaxOthers / 2);
        return [.. alike.Union(rest).Take(PatternSearch.MaxOthers).Select(other => other.Example)];
    }
}
