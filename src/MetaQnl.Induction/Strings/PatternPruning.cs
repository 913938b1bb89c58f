using MetaQnl.Language;
using MetaQnl.MaxSat;

namespace MetaQnl.Induction;

/// <param name="Kept">The positions in the pool of the rules for whole inputs that stay, in the order in which they are tried.</param>
internal sealed record PrunedPatterns(int[] Kept, int Variables, int Clauses, bool IsOptimal);

/// <summary>
/// Ranks the candidates, and chooses by MAX-SAT those with the shortest description: their own bits, plus those of the examples that
/// they get wrong. The first rule that applies answers, so an example is right if a chosen rule gets it right before any gets it wrong.
/// </summary>
internal sealed class PatternPruning
{
    private readonly StringRule[] _rules;
    private readonly Coverage[] _coverage;
    private readonly int _given;
    private readonly int[] _order;
    private readonly Dictionary<int, int> _rank;
    private readonly ILookup<int, Coverage> _coverageBy;
    private readonly Dictionary<Token, long> _tableBits;

    public PatternPruning(PatternPool pool, Coverage[] coverage)
    {
        _rules = pool.Compile();
        Dictionary<int, int> right = Count(coverage, each => each.Right);
        Dictionary<int, int> wrong = Count(coverage, each => each.Wrong);
        _given = pool.Given;
        _order = [.. Enumerable.Range(0, _given), .. PatternRanking.Order(_rules, coverage, right, wrong).Where(rule => rule >= _given)];
        _rank = _order.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        _coverage = WithoutNoise([.. coverage.Where(each => each.Right.Length > 0)], right, wrong);
        _coverageBy = Coverage.ByRule(_coverage, examples => examples.Right.Concat(examples.Wrong));
        _tableBits = _rules
            .Where(rule => rule.Symbol != Token.MapsTo)
            .GroupBy(entry => entry.Symbol)
            .ToDictionary(table => table.Key, table => (long)table.Sum(StringLength.Of));
    }

    /// <param name="engine">Null to take what dropping one rule after another leaves.</param>
    public PrunedPatterns Solve(MaxSatEngine? engine, double budget, CancellationToken cancellation)
    {
        IEnumerable<int> own = _order.Skip(_given);
        HashSet<int>[] starts =
        [
            DropNeedless(own.OrderBy(UsesOf).ThenByDescending(BitsWithTables)),
            DropNeedless(own.OrderBy(rule => !IsTemplate(rule)).ThenByDescending(BitsWithTables)),
        ];
        HashSet<int> kept = starts.MinBy(LossOf)!;
        if (engine is null || _order.Length == 0)
        {
            return new PrunedPatterns([.. _order.Where(kept.Contains)], Variables: 0, Clauses: 0, IsOptimal: engine is not null);
        }

        (Formula formula, bool[] known) = Encode(kept);
        Assignment best = engine.Solve(formula, known, budget, cancellation);
        return new PrunedPatterns(
            [.. _order.Where(rule => best.Values[VariableOf(rule)])],
            formula.VariableCount,
            formula.Hard.Count,
            best.IsOptimal
        );
    }

    private static Dictionary<int, int> Count(Coverage[] coverage, Func<Coverage, int[]> rulesOf) =>
        Coverage.ByRule(coverage, rulesOf).ToDictionary(rule => rule.Key, rule => rule.Sum(examples => examples.Examples));

    /// <summary>
    /// An exception is an example that only a rule of its own gets right, and a trusted rule gets wrong. Where there are many, they are
    /// taken to have wrong outputs, as in <see cref="GrammarPruning"/>, and are no longer worth their rules.
    /// </summary>
    private static Coverage[] WithoutNoise(Coverage[] coverage, Dictionary<int, int> right, Dictionary<int, int> wrong)
    {
        bool IsException(Coverage each) =>
            Array.TrueForAll(each.Right, rule => right[rule] == 1)
            && Array.Exists(each.Wrong, rule => right.GetValueOrDefault(rule) > 2 * wrong[rule]);
        return coverage.Count(IsException) > GrammarPruning.MaxTrustedExceptions
            ? Array.ConvertAll(coverage, each => IsException(each) ? each with { Bits = 0 } : each)
            : coverage;
    }

    private int VariableOf(int rule) => _rank[rule] + 1;

    private bool IsRight(Coverage examples, HashSet<int> kept)
    {
        int FirstOf(int[] rules) => rules.Where(kept.Contains).Select(rule => _rank[rule]).DefaultIfEmpty(int.MaxValue).Min();
        return FirstOf(examples.Right) < FirstOf(examples.Wrong);
    }

    private bool IsTemplate(int rule) => Array.TrueForAll(_rules[rule].Output, part => part.Literal is not null);

    private int UsesOf(int rule) => _coverageBy[rule].Where(examples => examples.Right.Contains(rule)).Sum(examples => examples.Examples);

    private long BitsWithTables(int rule) => BitsOf([rule]);

    private long BitsOf(IReadOnlyCollection<int> rules) =>
        rules.Sum(rule => (long)StringLength.Of(_rules[rule]))
        + rules.SelectMany(rule => PatternPool.TablesOf(_rules[rule])).Distinct().Sum(_tableBits.GetValueOrDefault);

    private long LossOf(HashSet<int> kept) =>
        BitsOf(kept) + _coverage.Where(examples => !IsRight(examples, kept)).Sum(examples => examples.Bits);

    /// <summary>Starts from all the rules, and drops in turn each that saves less than it costs.</summary>
    private HashSet<int> DropNeedless(IEnumerable<int> turns)
    {
        HashSet<int> kept = [.. _order];
        long Saved(int rule) => _coverageBy[rule].Where(examples => IsRight(examples, kept)).Sum(examples => examples.Bits);
        foreach (int rule in turns)
        {
            long with = Saved(rule);
            kept.Remove(rule);
            if (with - Saved(rule) > StringLength.Of(_rules[rule]))
            {
                kept.Add(rule);
            }
        }

        return kept;
    }

    /// <summary>The formula, and the assignment that stands for the given rules. The rules' variables come first, by rank.</summary>
    private (Formula Formula, bool[] Known) Encode(HashSet<int> kept)
    {
        var formula = new Formula();
        List<bool> known = [false];
        int Add(bool value, long costIfTrue)
        {
            int variable = formula.NewVariable();
            known.Add(value);
            if (costIfTrue != 0)
            {
                formula.Soft.Add(new SoftLiteral(costIfTrue > 0 ? -variable : variable, Math.Abs(costIfTrue)));
            }

            return variable;
        }

        foreach (int rule in _order)
        {
            Add(kept.Contains(rule), StringLength.Of(_rules[rule]));
        }

        formula.Hard.AddRange(_order.Take(_given).Select(rule => new[] { VariableOf(rule) }));
        foreach (
            IGrouping<Token, int> table in _order
                .SelectMany(rule => PatternPool.TablesOf(_rules[rule]).Select(table => (table, rule)))
                .GroupBy(use => use.table, use => use.rule)
        )
        {
            int isUsed = Add(table.Any(kept.Contains), _tableBits.GetValueOrDefault(table.Key));
            formula.Hard.AddRange(table.Select(rule => new[] { -VariableOf(rule), isUsed }));
        }

        foreach (Coverage examples in _coverage)
        {
            int isRight = Add(IsRight(examples, kept), -examples.Bits);
            formula.Hard.Add([-isRight, .. examples.Right.Select(VariableOf)]);
            foreach (int wrong in examples.Wrong.Where(_rank.ContainsKey))
            {
                formula.Hard.Add([
                    -isRight,
                    -VariableOf(wrong),
                    .. examples.Right.Where(rule => _rank[rule] < _rank[wrong]).Select(VariableOf),
                ]);
            }
        }

        return (formula, [.. known]);
    }
}
