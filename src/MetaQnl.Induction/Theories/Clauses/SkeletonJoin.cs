namespace MetaQnl.Induction;

/// <summary>Finds the rows of one case for an <see cref="InstanceTable"/>, by backtracking. Each run overwrites the last one's.</summary>
internal sealed class SkeletonJoin(Skeleton skeleton, Stories stories, Wordings[] wordings, int maxRows)
{
    private const int Unbound = -1;
    private const int MaxChainLength = 12;

    /// <summary>A case may try so many sentences for each row that it may have.</summary>
    private const int WorkPerRow = 200;

    private readonly int[] _order = OrderOf(skeleton);
    private readonly int[] _values = new int[skeleton.Types.Length];
    private readonly int[] _positions = new int[skeleton.Literals.Length];
    private readonly UInt128[] _wordings = new UInt128[skeleton.Literals.Length];
    private StoryFact[] _facts = [];
    private long _work;

    public int Count { get; private set; }

    public List<int> Values { get; } = [];

    public List<int> Positions { get; } = [];

    public List<UInt128> Wordings { get; } = [];

    private bool IsOverLimit => Count > maxRows || _work > (long)WorkPerRow * maxRows;

    /// <summary>Returns whether it found all the rows within its limit.</summary>
    public bool Run(Case each)
    {
        Count = 0;
        _work = 0;
        Values.Clear();
        Positions.Clear();
        Wordings.Clear();
        _facts = stories.Facts[each.Example];
        Array.Fill(_values, Unbound);
        foreach ((int variable, int value) in skeleton.Target.ValuesIn(each).Index())
        {
            _values[variable] = value;
        }

        Match(step: 0);
        return !IsOverLimit;
    }

    /// <summary>The literals in an order in which each has as few new variables as can be.</summary>
    private static int[] OrderOf(Skeleton skeleton)
    {
        HashSet<int> bound = [.. Enumerable.Range(0, skeleton.Target.HeadVariables)];
        List<int> left = [.. Enumerable.Range(0, skeleton.Literals.Length)];
        var order = new List<int>();
        while (left.Count > 0)
        {
            int next = left.MinBy(literal => skeleton.Literals[literal].Variables.Count(variable => !bound.Contains(variable)));
            left.Remove(next);
            order.Add(next);
            bound.UnionWith(skeleton.Literals[next].Variables);
        }

        return [.. order];
    }

    private void Match(int step)
    {
        if (step == _order.Length)
        {
            Count++;
            Values.AddRange(_values);
            Positions.AddRange(_positions);
            Wordings.AddRange(_wordings);
            return;
        }

        int literal = _order[step];
        int[] variables = skeleton.Literals[literal].Variables;
        if (skeleton.Literals[literal].IsChain)
        {
            int start = _values[variables[0]] == Unbound ? 1 : 0;
            FollowChain(step, start, [_values[variables[start]]], used: 0);
            return;
        }

        _work += _facts.Length;
        foreach (StoryFact fact in _facts)
        {
            foreach (RoleFilling filling in wordings[literal].BySentence[fact.Sentence])
            {
                TryFilling(step, filling, fact.Position);
            }
        }
    }

    private void TryFilling(int step, RoleFilling filling, int position)
    {
        int literal = _order[step];
        int[] variables = skeleton.Literals[literal].Variables;
        int newRoles = 0;
        for (int role = 0; role < variables.Length; role++)
        {
            if (_values[variables[role]] == Unbound)
            {
                newRoles |= 1 << role;
            }
            else if (_values[variables[role]] != filling.Values[role])
            {
                return;
            }
        }

        for (int role = 0; role < variables.Length; role++)
        {
            _values[variables[role]] = filling.Values[role];
        }

        _positions[literal] = position;
        _wordings[literal] = filling.Wording;
        if (!IsOverLimit)
        {
            Match(step + 1);
        }

        for (int role = 0; role < variables.Length; role++)
        {
            if ((newRoles & (1 << role)) != 0)
            {
                _values[variables[role]] = Unbound;
            }
        }
    }

    /// <summary>Adds one link to a chain in every way that visits no unit twice.</summary>
    /// <param name="start">The role whose unit was known first.</param>
    /// <param name="used">The wordings of the links so far.</param>
    private void FollowChain(int step, int start, List<int> path, UInt128 used)
    {
        _work += _facts.Length;
        foreach (int sentence in _facts.Select(fact => fact.Sentence).Distinct())
        {
            foreach ((UInt128 wording, int[] values) in wordings[_order[step]].BySentence[sentence])
            {
                int next = values[1 - start];
                if (values[start] != path[^1] || path.Contains(next) || path.Count > MaxChainLength || IsOverLimit)
                {
                    continue;
                }

                int[] ends = start == 0 ? [path[0], next] : [next, path[0]];
                TryFilling(step, new RoleFilling(used | wording, ends), position: 0);
                path.Add(next);
                FollowChain(step, start, path, used | wording);
                path.RemoveAt(path.Count - 1);
            }
        }
    }
}
