namespace MetaQnl.Induction;

/// <summary>
/// Other sentences that a clause may ask for or rule out: those that have the units of some variables, between the positions of two of
/// its literals.
/// </summary>
/// <param name="After">The literal after which they stand, or -1.</param>
/// <param name="Before">The literal before which they stand, or -1.</param>
internal sealed record Surrounding(int[] Variables, int After, int Before, Wordings Wordings)
{
    public bool HasWindow => After >= 0 || Before >= 0;
}

/// <summary>
/// Every way in which a skeleton applies to some cases. Each is a row, and the rows of a case lie together. Narrowing a clause only takes
/// rows away, so the whole search for a clause runs on this table, and proves nothing.
/// </summary>
internal sealed class InstanceTable
{
    /// <summary>A case that would leave no room for so many of its size is left out. If most cases are, the table stays small.</summary>
    private const int MinCasesPerTable = 40;

    private readonly Stories _stories;
    private readonly List<int> _cases = [];
    private readonly List<int> _values = [];
    private readonly List<int> _positions = [];
    private readonly List<UInt128> _wordings = [];
    private readonly UInt128[]?[] _surroundingWordings;
    private readonly int _variableCount;
    private readonly int _literalCount;

    /// <param name="cases">They are taken in this order for as long as there is room.</param>
    public InstanceTable(Skeleton skeleton, Stories stories, IEnumerable<int> cases, int maxRows)
    {
        Skeleton = skeleton;
        _stories = stories;
        _variableCount = skeleton.Types.Length;
        _literalCount = skeleton.Literals.Length;
        LiteralWordings = Array.ConvertAll(skeleton.Literals, literal => skeleton.WordingsOf(literal.Variables, stories));
        Surroundings = [.. SurroundingsOf(skeleton, stories)];
        _surroundingWordings = new UInt128[]?[Surroundings.Length];

        var join = new SkeletonJoin(skeleton, stories, LiteralWordings, maxRows / MinCasesPerTable);
        int tried = 0;
        foreach (int index in cases.TakeWhile(_ => Count < maxRows && tried - Taken.Count < MinCasesPerTable + Taken.Count))
        {
            tried++;
            if (join.Run(stories.Cases[index]))
            {
                Taken.Add(index);
                _cases.AddRange(Enumerable.Repeat(index, join.Count));
                _values.AddRange(join.Values);
                _positions.AddRange(join.Positions);
                _wordings.AddRange(join.Wordings);
            }
        }
    }

    public Skeleton Skeleton { get; }

    public Wordings[] LiteralWordings { get; }

    public Surrounding[] Surroundings { get; }

    /// <summary>The cases whose rows it has, even if those are none.</summary>
    public List<int> Taken { get; } = [];

    public int Count => _cases.Count;

    public int CaseOf(int row) => _cases[row];

    public int ValueOf(int row, int variable) => _values[(row * _variableCount) + variable];

    /// <summary>0 for a derived sentence and for a chain.</summary>
    public int PositionOf(int row, int literal) => _positions[(row * _literalCount) + literal];

    /// <summary>One wording or, for a chain, those of all its links.</summary>
    public UInt128 WordingOf(int row, int literal) => _wordings[(row * _literalCount) + literal];

    /// <summary>By row, the wordings of the sentences in a surrounding. They are found when they are first needed.</summary>
    public UInt128[] WordingsIn(int surrounding) => _surroundingWordings[surrounding] ??= FindWordings(Surroundings[surrounding]);

    /// <summary>Whether the row has the positions that the surrounding lies between, and in that order.</summary>
    public bool HasWindow(int row, Surrounding surrounding)
    {
        int start = surrounding.After < 0 ? -1 : PositionOf(row, surrounding.After);
        int end = surrounding.Before < 0 ? int.MaxValue : PositionOf(row, surrounding.Before);
        return start != 0 && end != 0 && start < end;
    }

    /// <summary>Whether the row gives the answer that its case expects, where the target copies its answer.</summary>
    public bool CopiesAnswer(int row)
    {
        int[] shape = Skeleton.Target.Answer!;
        return shape.Select(unit => unit < 0 ? ValueOf(row, ~unit) : unit).SequenceEqual(_stories.Cases[CaseOf(row)].Answer!);
    }

    /// <summary>Whether every assumption of the row is in the support of its question.</summary>
    public bool IsSupported(int row)
    {
        int[] support = _stories.Cases[CaseOf(row)].Question.Support;
        return Enumerable
            .Range(0, _literalCount)
            .All(literal => PositionOf(row, literal) == 0 || support.Contains(PositionOf(row, literal) - 1));
    }

    private static IEnumerable<Surrounding> SurroundingsOf(Skeleton skeleton, Stories stories)
    {
        int[] bound = [.. Enumerable.Range(0, skeleton.Types.Length).Where(skeleton.Binds)];
        int[] ordered = [.. Enumerable.Range(0, skeleton.Literals.Length).Where(literal => !skeleton.Literals[literal].IsChain)];

        // A chain connects nearly anything, so with further conditions on its ends it would only guess.
        foreach (int[] key in KeysOf([.. bound.OrderBy(variable => skeleton.Types[variable])]).Where(_ => !skeleton.HasChain))
        {
            yield return Of(key, after: -1, before: -1);
        }

        foreach (int literal in ordered)
        {
            int[] own = skeleton.Literals[literal].Variables;
            int[] others = [.. ordered.Where(other => other != literal)];
            foreach (int[] key in KeysOf(own))
            {
                foreach (int before in others.Prepend(-1))
                {
                    yield return Of(key, literal, before);
                }
            }

            // Two sentences that share nothing can still be neighbours.
            foreach (int before in others.Where(other => !skeleton.Literals[other].Variables.Intersect(own).Any()))
            {
                yield return Of([], literal, before);
            }
        }

        Surrounding Of(int[] key, int after, int before) => new(key, after, before, skeleton.WordingsOf(key, stories));

        IEnumerable<int[]> KeysOf(int[] variables)
        {
            IEnumerable<int[]> pairs = variables.SelectMany(
                (first, at) => variables.Skip(at + 1).Select(second => new[] { first, second })
            );
            return variables
                .Select(variable => new[] { variable })
                .Concat(pairs.Where(pair => skeleton.WordingsOf(pair, stories).All != 0));
        }
    }

    private UInt128[] FindWordings(Surrounding surrounding)
    {
        var found = new UInt128[Count];

        // Many rows of a case have the same units and positions.
        var known = new Dictionary<(int Case, int First, int Second, int Start, int End), UInt128>();
        for (int row = 0; row < Count; row++)
        {
            int first = surrounding.Variables.Length > 0 ? ValueOf(row, surrounding.Variables[0]) : -1;
            int second = surrounding.Variables.Length > 1 ? ValueOf(row, surrounding.Variables[1]) : -1;
            int start = surrounding.After < 0 ? 0 : PositionOf(row, surrounding.After);
            int end = surrounding.Before < 0 ? int.MaxValue : PositionOf(row, surrounding.Before);
            if (!known.TryGetValue((CaseOf(row), first, second, start, end), out found[row]))
            {
                ReadOnlySpan<StoryFact> facts = _stories.Facts[_stories.Cases[CaseOf(row)].Example];
                found[row] = WordingsAmong(facts[start..], surrounding, first, second, end);
                known[(CaseOf(row), first, second, start, end)] = found[row];
            }
        }

        return found;
    }

    private static UInt128 WordingsAmong(ReadOnlySpan<StoryFact> facts, Surrounding surrounding, int first, int second, int end)
    {
        UInt128 found = 0;
        foreach (StoryFact fact in facts)
        {
            if (surrounding.HasWindow && (fact.Position == 0 || fact.Position >= end))
            {
                break;
            }

            foreach ((UInt128 wording, int[] values) in surrounding.Wordings.BySentence[fact.Sentence])
            {
                if ((first < 0 || values[0] == first) && (second < 0 || values[1] == second))
                {
                    found |= wording;
                }
            }
        }

        return found;
    }
}
