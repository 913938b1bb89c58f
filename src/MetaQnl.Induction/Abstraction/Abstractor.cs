using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>Makes one epoch's new candidates from the shards' seeds, in rounds of work that the caller runs wherever it likes.</summary>
internal sealed class Abstractor
{
    private const int PairsPerBatch = 64;
    private const int FoldsPerBatch = 4;
    private const int PartnersPerPairing = 1024;

    private readonly OrderedDictionary<Rule, bool> _all = [];
    private readonly AbstractionKind _kind;
    private readonly Rule[] _model;
    private readonly Rule[] _known;
    private readonly Seeds[] _seeds;
    private int _paired;
    private int _rounds;

    public Abstractor(AbstractionKind kind, Rule[] model, Rule[] known, Seeds[] seeds)
    {
        (_kind, _model, _known, _seeds, _paired) = (kind, model, known, seeds, known.Length);
        Add(known.Concat(seeds.SelectMany(seed => seed.Candidates)));
    }

    public Rule[] NewCandidates =>
        [
            .. _all
                .Keys.Skip(_known.Length)
                .SelectMany(rule =>
                    rule.IsConcrete || Opening.Of(rule) is not { } opened || _all.ContainsKey(opened) ? [rule] : (Rule[])[rule, opened]
                )
                .Distinct()
                .Order(),
        ];

    /// <summary>Returns those that are new.</summary>
    public Rule[] Add(IEnumerable<Rule> made) => [.. made.Where(rule => _all.TryAdd(rule, true))];

    /// <summary>The next batches, whose results are to be added in order, or null at the end.</summary>
    public IEnumerable<AbstractionWork>? NextRound()
    {
        if (_kind == AbstractionKind.Frontier)
        {
            AbstractionWork? plan = _rounds++ == 0 ? Frontier.Plan(_model, _known, _seeds) : null;
            return plan is null
                ? null
                : InBatches(plan.Pairings).Concat(plan.Folds.Chunk(FoldsPerBatch).Select(folds => new AbstractionWork([], folds)));
        }

        // The paper's closure: every new rule with every rule before it, until nothing is new.
        Rule[] rules = [.. _all.Keys];
        (int first, _paired) = (_paired, rules.Length);
        return first == rules.Length
            ? null
            : InBatches(
                Enumerable
                    .Range(first, rules.Length - first)
                    .SelectMany(index =>
                        rules
                            .Take(index)
                            .Where(partner => partner.PremiseCount == rules[index].PremiseCount)
                            .Chunk(PartnersPerPairing)
                            .Select(partners => new Pairing(rules[index], partners, int.MaxValue))
                    )
            );
    }

    private static IEnumerable<AbstractionWork> InBatches(IEnumerable<Pairing> pairings)
    {
        var batch = new List<Pairing>();
        int pairs = 0;
        foreach (Pairing pairing in pairings)
        {
            batch.Add(pairing);
            if ((pairs += pairing.Partners.Length) >= PairsPerBatch)
            {
                yield return new([.. batch], []);
                batch.Clear();
                pairs = 0;
            }
        }

        if (batch.Count > 0)
        {
            yield return new([.. batch], []);
        }
    }
}
