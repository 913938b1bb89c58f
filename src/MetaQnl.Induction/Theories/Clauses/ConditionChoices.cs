namespace MetaQnl.Induction;

/// <summary>The conditions and classes that a step of the <see cref="ClauseSearch"/> tries.</summary>
internal sealed class ConditionChoices(ClauseScorer scorer)
{
    // Of the ranked wordings, every count up to the first of these is tried as a class, and about so many larger counts.
    private const int SmallClasses = 4;
    private const int LargeClasses = 12;

    private readonly InstanceTable _table = scorer.Table;
    private readonly Dictionary<(int Surrounding, UInt128 Class), UInt128> _likeLiteral = [];

    /// <param name="rows">Those that meet the clause.</param>
    public IEnumerable<Condition> NewConditions(Clause clause, int[] rows)
    {
        Skeleton skeleton = _table.Skeleton;
        foreach ((int first, int second) in OrderedPairs(skeleton.Literals.Length))
        {
            yield return new Condition(ConditionKind.Before, first, second);
        }

        foreach ((int first, int second) in OrderedPairs(skeleton.Types.Length))
        {
            if (first < second && skeleton.Types[first] == skeleton.Types[second] && skeleton.Binds(first) && skeleton.Binds(second))
            {
                yield return new Condition(ConditionKind.Differ, first, second);
            }
        }

        foreach ((int index, Surrounding surrounding) in _table.Surroundings.Index())
        {
            ConditionKind[] kinds = surrounding.HasWindow ? [ConditionKind.Absent] : [ConditionKind.Absent, ConditionKind.Present];
            foreach (Condition condition in kinds.Select(kind => new Condition(kind, index)))
            {
                foreach (UInt128 wordings in ClassesFor(condition, clause, rows, isNew: true))
                {
                    yield return condition with
                    {
                        Class = wordings,
                    };
                }
            }
        }

        static IEnumerable<(int, int)> OrderedPairs(int count) =>
            Enumerable.Range(0, count).SelectMany(first => Enumerable.Range(0, count).Except([first]).Select(second => (first, second)));
    }

    /// <summary>Classes worth trying: whole groups, and the first few wordings when they are ranked by how well their rows do.</summary>
    public IEnumerable<UInt128> ClassesFor(Condition condition, Clause clause, int[] rows, bool isNew = false)
    {
        if (!condition.HasClass)
        {
            return [];
        }

        List<UInt128> classes = [.. condition.WordingsIn(_table).Groups];
        int[] ranked;
        if (condition.Kind == ConditionKind.Worded)
        {
            ranked = scorer.RankWordings(rows, row => _table.WordingOf(row, condition.First));
        }
        else
        {
            UInt128[] around = _table.WordingsIn(condition.First);
            ranked = scorer.RankWordings(rows, row => around[row]);
            int literal = _table.Surroundings[condition.First].After;
            if (literal >= 0)
            {
                classes.Add(LikeLiteral(condition.First, literal, clause.Conditions[literal].Class));
            }
        }

        if (condition.Kind == ConditionKind.Absent)
        {
            Array.Reverse(ranked);
        }

        // A new condition is tried with its best wording alone, and can be widened in the next step.
        int longest = isNew ? Math.Min(1, ranked.Length) : ranked.Length;
        UInt128 prefix = 0;
        for (int count = 1; count <= longest; count++)
        {
            prefix |= UInt128.One << ranked[count - 1];
            if (count <= SmallClasses || count % (1 + (ranked.Length / LargeClasses)) == 0 || count == longest)
            {
                classes.Add(prefix);
            }
        }

        return classes.Distinct().Where(wordings => wordings != condition.Class && wordings != 0);
    }

    /// <summary>The wordings of a surrounding for the sentences that a literal's class reads, as in "no later move".</summary>
    private UInt128 LikeLiteral(int surrounding, int literal, UInt128 ofLiteral)
    {
        if (!_likeLiteral.TryGetValue((surrounding, ofLiteral), out UInt128 wordings))
        {
            wordings = _table.Surroundings[surrounding].Wordings.SharingSentencesWith(_table.LiteralWordings[literal], ofLiteral);
            _likeLiteral[(surrounding, ofLiteral)] = wordings;
        }

        return wordings;
    }
}
