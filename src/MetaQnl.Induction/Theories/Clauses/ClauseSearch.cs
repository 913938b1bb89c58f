namespace MetaQnl.Induction;

/// <param name="Value">The bits that it saves, less its own.</param>
internal sealed record ScoredClause(Clause Clause, ClauseScore Score, double Value);

/// <summary>
/// Narrows a skeleton by beam search, in the manner of FOIL. A step adds or removes a condition, or gives one another class. Several
/// conditions are often needed before a clause is mostly right, so the search starts lenient, where any gain in precision counts, and goes
/// on from its best clauses with ever more weight on precision.
/// </summary>
internal sealed class ClauseSearch(ClauseScorer scorer, double bitsPerMistake, int beamWidth, bool mayTakeLatest, long maxWork)
{
    /// <summary>The strictness of each stage.</summary>
    private static readonly int[] Stages = [1, 3, 8];

    /// <summary>A stage ends after so many steps in a row without a better clause.</summary>
    private const int Patience = 2;

    private readonly InstanceTable _table = scorer.Table;
    private readonly RowSets _rows = new(scorer.Table);
    private readonly int[] _scratch = new int[scorer.Table.Count];
    private readonly ConditionChoices _choices = new(scorer);
    private int _strictness;

    public ClauseScorer Scorer => scorer;

    /// <summary>The rows by which a clause answers.</summary>
    public int[] AnswersOf(Clause clause) => [.. scorer.Latest(RowsOf(clause), clause.LatestBy)];

    public IEnumerable<int> RightCasesOf(Clause clause) =>
        AnswersOf(clause).GroupBy(_table.CaseOf).Where(rows => rows.All(scorer.IsRight)).Select(rows => rows.Key);

    /// <summary>
    /// The clause itself, unless it lets its wordings combine in ways that the data never shows, and the data shows only a few. Then it is
    /// a table with gaps, and each combination that was seen is a clause.
    /// </summary>
    public IEnumerable<Clause> AsSeen(Clause clause)
    {
        const int MaxCombinations = 8;
        int literals = _table.LiteralWordings.Length;
        if (literals < 2 || clause.Conditions.Length > literals || _table.Skeleton.HasChain)
        {
            return [clause];
        }

        Clause[] seen = [.. AnswersOf(clause).Select(row => clause with { Conditions = WordedAs(row) }).DistinctBy(each => each.Key)];
        long allowed = clause.Conditions.Aggregate(1L, (product, condition) => product * (long)UInt128.PopCount(condition.Class));
        return seen.Length < allowed && seen.Length <= MaxCombinations ? seen : [clause];
    }

    /// <summary>The best clause of each stage.</summary>
    public List<ScoredClause> Run(bool polishes, Clause[] hints)
    {
        var results = new List<ScoredClause>();
        List<Clause> starts = [Clause.Widest(_table)];
        foreach (int strictness in Stages)
        {
            _strictness = strictness;
            starts.AddRange([.. BestSingleWordings(), .. hints]);
            List<ScoredClause> best = Climb([.. starts.Select(clause => Scored(clause, RowsOf(clause)))]);
            ScoredClause result = polishes ? Polish(best[0]) : best[0];
            if (!result.Clause.HasIdleVariable(_table))
            {
                results.Add(result);
            }

            starts = [result.Clause, .. best.Select(scored => scored.Clause)];
            if (result.Score is { Covered: > 0 } score && score.Right == score.Covered)
            {
                break;
            }
        }

        return results;
    }

    private int[] RowsOf(Clause clause, int ignored = -1) => _rows.Meeting([.. clause.Conditions.Where((_, index) => index != ignored)]);

    private ScoredClause Scored(Clause clause, ReadOnlySpan<int> rows)
    {
        ClauseScore score = scorer.Score(scorer.Latest(rows, clause.LatestBy), allOrNothing: _strictness == Stages[^1]);
        return new ScoredClause(clause, score, score.Merit(_strictness, bitsPerMistake) - clause.BitsIn(_table));
    }

    /// <summary>
    /// The best clause with one wording for each literal. Where only some pairs of wordings go together, no single step leads there.
    /// </summary>
    private IEnumerable<Clause> BestSingleWordings()
    {
        return Enumerable
            .Range(0, _table.Count)
            .GroupBy(row => new Clause(WordedAs(row)).Key)
            .Select(rows => (Row: rows.First(), Score: scorer.Score([.. rows], allOrNothing: false)))
            .OrderByDescending(entry => entry.Score.Merit(_strictness, bitsPerMistake))
            .Take(1)
            .Select(entry => new Clause(WordedAs(entry.Row)));
    }

    private Condition[] WordedAs(int row) =>
        [
            .. _table.LiteralWordings.Select(
                (_, literal) => new Condition(ConditionKind.Worded, literal, Class: _table.WordingOf(row, literal))
            ),
        ];

    /// <summary>The best clauses that it meets, from the best.</summary>
    private List<ScoredClause> Climb(List<ScoredClause> starts)
    {
        var seen = new HashSet<ulong>();
        List<ScoredClause> beam = BestNew(starts, seen);
        List<ScoredClause> best = beam;
        int idle = 0;
        while (idle < Patience && beam.Count > 0 && scorer.Work < maxWork)
        {
            beam = BestNew(beam.SelectMany(Steps), seen);
            idle = beam.Count > 0 && beam[0].Value > best[0].Value ? 0 : idle + 1;
            best = [.. best.Concat(beam).OrderByDescending(scored => scored.Value).Take(beamWidth)];
        }

        return best;
    }

    /// <summary>Clauses with the same score most likely have the same rows, and only the shortest of them is of use.</summary>
    private List<ScoredClause> BestNew(IEnumerable<ScoredClause> clauses, HashSet<ulong> seen) =>
        [
            .. clauses
                .OrderByDescending(scored => scored.Value)
                .DistinctBy(scored => scored.Score)
                .Where(scored => seen.Add(scored.Clause.Key))
                .Take(beamWidth),
        ];

    private IEnumerable<ScoredClause> Steps(ScoredClause from)
    {
        Clause clause = from.Clause;
        int[] rows = RowsOf(clause);
        foreach (Condition condition in _choices.NewConditions(clause, rows))
        {
            int count = condition.Filter(rows, _table, _scratch);
            if (count > 0 && count < rows.Length)
            {
                yield return Scored(With(clause, condition), _scratch.AsSpan(0, count));
            }
        }

        for (int literal = -1; mayTakeLatest && literal < _table.LiteralWordings.Length; literal++)
        {
            yield return Scored(clause with { LatestBy = literal }, rows);
        }

        foreach ((int index, Condition condition) in clause.Conditions.Index())
        {
            int[] wider = RowsOf(clause, ignored: index);
            if (condition.Kind != ConditionKind.Worded)
            {
                yield return Scored(clause.Without(index), wider);
            }

            foreach (UInt128 wordings in _choices.ClassesFor(condition, clause, wider))
            {
                yield return WithClass(clause, index, wordings, wider);
            }
        }
    }

    /// <summary>
    /// An exception between two literals also puts them in order. That is said apart, so that it can outlast the exception.
    /// </summary>
    private Clause With(Clause clause, Condition condition)
    {
        if (condition.Kind == ConditionKind.Absent && _table.Surroundings[condition.First] is { Before: >= 0 } window)
        {
            var order = new Condition(ConditionKind.Before, window.After, window.Before);
            clause = clause.Conditions.Contains(order) ? clause : clause.With(order);
        }

        return clause.With(condition);
    }

    private ScoredClause WithClass(Clause clause, int index, UInt128 wordings, int[] wider)
    {
        Clause changed = clause.WithClass(index, wordings);
        return Scored(changed, _scratch.AsSpan(0, changed.Conditions[index].Filter(wider, _table, _scratch)));
    }

    /// <summary>Adds or removes one wording, or all that share a word, for as long as that helps.</summary>
    private ScoredClause Polish(ScoredClause best)
    {
        double before = double.NegativeInfinity;
        while (best.Value > before && scorer.Work < 2 * maxWork)
        {
            before = best.Value;
            foreach (int index in Enumerable.Range(0, best.Clause.Conditions.Length).Where(index => best.Clause.Conditions[index].HasClass))
            {
                best = PolishClass(best, index);
            }
        }

        return best;
    }

    private ScoredClause PolishClass(ScoredClause best, int index)
    {
        int[] wider = RowsOf(best.Clause, ignored: index);
        Wordings wordings = best.Clause.Conditions[index].WordingsIn(_table);
        IEnumerable<UInt128> singles = Wordings.MembersOf(wordings.All).Select(wording => UInt128.One << wording);
        foreach (UInt128 change in wordings.WithCommonWord.Union(singles))
        {
            UInt128 present = best.Clause.Conditions[index].Class;
            foreach (UInt128 tried in new[] { present | change, present & ~change, change }.Distinct().Except([present, UInt128.Zero]))
            {
                ScoredClause changed = WithClass(best.Clause, index, tried, wider);
                if (changed.Value > best.Value)
                {
                    best = changed;
                }
            }
        }

        return best;
    }
}
