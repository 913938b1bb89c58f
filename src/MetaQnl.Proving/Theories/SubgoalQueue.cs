namespace MetaQnl.Proving;

/// <summary>
/// The tables whose rules are still to be applied backwards. Each has a <i>level</i>, which is how many steps lie between it and a goal or
/// an exception. One at the depth limit is set aside, unless it is asked for again at a lower level.
/// </summary>
internal sealed class SubgoalQueue
{
    private readonly Queue<(int Table, int Level)> _queue = new();
    private readonly Arena<bool> _wasQueued = new();
    private readonly List<int> _tooDeep = [];
    private int _maxDepth;

    /// <summary>The subgoals that were only ever asked for at the depth limit.</summary>
    public IEnumerable<int> Unexpanded => _tooDeep.Where(table => !_wasQueued[table]).Distinct();

    public void Start(int maxDepth)
    {
        _queue.Clear();
        _wasQueued.Clear();
        _tooDeep.Clear();
        _maxDepth = maxDepth;
    }

    public void Add(int table, int level)
    {
        ref bool wasQueued = ref _wasQueued.GrowTo(table, filler: false);
        if (wasQueued)
        {
            return;
        }

        if (level < _maxDepth)
        {
            wasQueued = true;
            _queue.Enqueue((table, level));
        }
        else
        {
            _tooDeep.Add(table);
        }
    }

    public bool TryTake(out (int Table, int Level) subgoal) => _queue.TryDequeue(out subgoal);
}
