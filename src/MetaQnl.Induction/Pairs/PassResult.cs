using System.Runtime.InteropServices;
using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>What a <see cref="Pass"/> found on some examples. Each kind of pass fills one list.</summary>
internal sealed record PassResult
{
    public LinkCount[]? Links { get; init; }

    public Counted[]? Proposals { get; init; }

    public FillerCount[]? Fillers { get; init; }

    public FeatureCount[]? Features { get; init; }

    public ParameterChange[]? Changes { get; init; }

    /// <summary>While weights are trained: the examples whose right output was derivable but not first.</summary>
    public int Mistakes { get; init; }

    public RuleDemand[]? Evidence { get; init; }

    public StringPassResult? Strings { get; init; }
}

/// <summary>
/// Adds up results. Its size is that of the tables, not of the data. Sums of floating-point numbers depend on their order, so results
/// must be added in the order of their slices.
/// </summary>
internal sealed class PassSum
{
    /// <summary>Templates beyond this many are left for a later epoch. The rarest and longest go first.</summary>
    public const int MaxTemplates = 2048;

    private readonly Dictionary<long, LinkCount> _links = [];
    private readonly Dictionary<Filler, int> _fillers = [];
    private readonly Dictionary<Feature, int> _features = [];
    private readonly Dictionary<int, ParameterChange> _changes = [];
    private readonly Dictionary<RuleDemand, RuleDemand> _evidence = new(RuleDemand.SameRules);
    private Dictionary<Production, int> _proposals = [];
    private int _mistakes;
    private StringPassResult? _strings;

    public void Add(PassResult result)
    {
        foreach (LinkCount count in result.Links ?? [])
        {
            LinkTable.Add(_links, count);
        }

        foreach ((Production production, int uses) in result.Proposals ?? [])
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_proposals, production, out _) += uses;
        }

        foreach ((Filler filler, int uses) in result.Fillers ?? [])
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_fillers, filler, out _) += uses;
        }

        foreach ((Feature feature, int examples) in result.Features ?? [])
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_features, feature, out _) += examples;
        }

        foreach (ParameterChange change in result.Changes ?? [])
        {
            ParameterChange sum = _changes.GetValueOrDefault(change.Index);
            _changes[change.Index] = new ParameterChange(
                change.Index,
                sum.Value + change.Value,
                sum.Square + change.Square,
                sum.Slices + change.Slices
            );
        }

        foreach (RuleDemand demand in result.Evidence ?? [])
        {
            _evidence[demand] = _evidence.TryGetValue(demand, out RuleDemand? sum) ? sum.Plus(demand) : demand;
        }

        if (result.Strings is { } strings)
        {
            _strings = _strings?.Plus(strings) ?? strings;
        }

        _mistakes += result.Mistakes;
        if (_proposals.Count > 64 * MaxTemplates)
        {
            _proposals = BestProposals(16 * MaxTemplates).ToDictionary(counted => counted.Production, counted => counted.Uses);
        }
    }

    public PassResult Total() =>
        new()
        {
            Links = [.. _links.Values],
            Proposals = BestProposals(MaxTemplates),
            Fillers = [.. _fillers.Select(entry => new FillerCount(entry.Key, entry.Value))],
            Features = [.. _features.Select(entry => new FeatureCount(entry.Key, entry.Value)).OrderBy(count => count.Feature)],
            Changes = [.. _changes.Values],
            Mistakes = _mistakes,
            Evidence = [.. _evidence.Values],
            Strings = _strings,
        };

    /// <summary>Entries for single words cost little to keep, so many more of them stay.</summary>
    private Counted[] BestProposals(int templates)
    {
        List<Counted> ranked =
        [
            .. _proposals
                .Select(entry => new Counted(entry.Key, entry.Value))
                .OrderByDescending(counted => counted.Uses)
                .ThenBy(counted => counted.Production),
        ];
        return
        [
            .. ranked.Where(counted => counted.Production.Input.Length == 1).Take(31 * MaxTemplates),
            .. ranked.Where(counted => counted.Production.Input.Length > 1).Take(templates),
        ];
    }
}
