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
internal sealed class PatternAbstraction(IReadOnlyList<TextPair> sample, bool templatesRecur, bool isTrial)
{
    public const int MaxSample = 1024;

    /// <summary>An example with more characters on either side is no seed.</summary>
    public const int MaxSeedLength = 400;

    /// <summary>Work is counted in matches of a few elements. This is for all seeds together, where templates do not recur.</summary>
    private const long MaxWork = 16_000_000;
    private const long MaxTrialWork = 1_500_000;
    private const long MaxSearchWork = 500_000;

    private const int MaxFailedSeeds = 4;

    /// <summary>Where templates recur, a rule must give this share of the different outputs, and be wrong on at most this share as many.</summary>
    private const double MinOutputShare = 0.2;
    private const double MaxWrongShare = 0.1;

    /// <summary>A rule that fits this many examples has no rivals, since they would hardly ever disagree.</summary>
    private const int MaxRivalSupport = 32;
    private const int MaxRivals = 4;

    private readonly PatternMatcher _matcher = new();
    private readonly Dictionary<TextPair, HashSet<string>> _runs = sample.Distinct().ToDictionary(example => example, RunsOf);
    private readonly int _outputs = sample.DistinctBy(example => example.Output).Count();
    private long _workLeft = templatesRecur ? MaxSearchWork : isTrial ? MaxTrialWork : MaxWork;

    public List<GeneralRule> Find(CancellationToken cancellation)
    {
        var found = new List<GeneralRule>();
        HashSet<TextPair> covered = [];
        int failures = 0;
        foreach (TextPair seed in sample.Where(example => Math.Max(example.Input.Length, example.Output.Length) <= MaxSeedLength))
        {
            cancellation.ThrowIfCancellationRequested();
            if (failures == MaxFailedSeeds || _workLeft <= 0)
            {
                break;
            }

            if (!covered.Contains(seed))
            {
                List<GeneralRule> rules = From(seed);
                found.AddRange(rules);
                covered.UnionWith(rules.MinBy(rule => (double)rule.Best.Bits / rule.Best.Right.Length)?.Best.Right ?? []);
                failures = rules.Count == 0 ? failures + 1 : 0;
            }
        }

        return found;
    }

    private static HashSet<string> RunsOf(TextPair example) =>
        [.. Cutting.Cut(example.Input, TextMode.Runs), .. Cutting.Cut(example.Output, TextMode.Runs).Select(run => $"\t{run}")];

    private static bool HasEcho(TextPair seed) => EchoAlignment.HasEcho(EchoAlignment.TemplateOf(seed));

    /// <summary>A rule is worth having if it is right more often than wrong, and says more than the seed's template does.</summary>
    private bool IsGeneral(Generalisation found, TextPair seed)
    {
        int outputs = found.Right.DistinctBy(example => example.Output).Count();
        if (found.Right.Length <= found.Wrong.Length || (outputs == 1 && HasEcho(seed)))
        {
            return false;
        }

        return !templatesRecur
            || outputs == 1
            || (outputs >= MinOutputShare * _outputs && found.Wrong.Length <= MaxWrongShare * found.Right.Length && found.Entries.Count == 0);
    }

    /// <summary>Tables let a rule fit more examples at a price that only pruning can weigh, so each number of them has its own best rule.</summary>
    private List<GeneralRule> From(TextPair seed)
    {
        TextPair[] others = OthersFor(seed);
        return
        [
            .. new OutputExplainer(seed, others, sample)
                .Explain()
                .GroupBy(sources => sources.Count(source => source.IsLookup))
                .SelectMany(explanations => BestFor(seed, explanations, others)),
        ];
    }

    private List<GeneralRule> BestFor(TextPair seed, IEnumerable<Source[]> explanations, TextPair[] others)
    {
        (int Losses, int Bits) bound = (int.MaxValue, 0);
        var tried = new List<Generalisation>();
        foreach (Source[] sources in explanations.TakeWhile(_ => _workLeft > 0))
        {
            var search = new PatternSearch(seed, sources, others, bound);
            tried.AddRange(search.Run(Math.Min(_workLeft, MaxSearchWork)).Select(rule => Generalisation.Of(rule, sample, _matcher)));
            _workLeft -= search.Work;
            bound = search.Best;
        }

        Generalisation[] ranked =
        [
            .. tried.Where(each => each.Right.Length > 1 && each.Right.Contains(seed))
                .DistinctBy(each => each.Rule.ToRule())
                .OrderByDescending(each => each.Right.Sum(StringLength.Of) - each.Bits),
        ];
        if (ranked is not [var best, ..])
        {
            return [];
        }

        IEnumerable<StringRule> rivals = ranked
            .Skip(1)
            .Where(other => other.Right.SequenceEqual(best.Right) && other.Wrong.Length <= best.Wrong.Length)
            .Where(other => other.Bits <= best.Bits + PatternSearch.RivalMarginBits && other.Entries.Count == 0 && best.Right.Length < MaxRivalSupport)
            .Select(other => other.Rule);
        List<GeneralRule> rules = [new(best, [.. rivals.Take(MaxRivals)]), .. Narrowing.Of(best, _matcher).Select(narrow => new GeneralRule(narrow, []))];
        return rules.FindAll(rule => IsGeneral(rule.Best, seed));
    }

    /// <summary>The examples most like the seed, which probably follow its rule, and some others, which keep that rule general.</summary>
    private TextPair[] OthersFor(TextPair seed)
    {
        TextPair[] rest = [.. _runs.Keys.Where(example => example != seed)];
        if (templatesRecur && HasEcho(seed))
        {
            rest = [.. rest.Where(example => example.Output != seed.Output).DistinctBy(example => example.Output)];
        }

        HashSet<string> own = _runs[seed];
        IEnumerable<TextPair> alike = rest.OrderByDescending(example => (double)_runs[example].Count(own.Contains) / (_runs[example].Count + own.Count));
        return [.. alike.Take(PatternSearch.MaxOthers / 2).Union(rest).Take(PatternSearch.MaxOthers)];
    }
}
