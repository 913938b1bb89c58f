using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Decides which conclusions of a <see cref="GroundProgram"/> the rules are applied to, and when.
/// <para>
/// A step with exceptions is held back until all else is done. By then most of those that fail have a certain blocker, and are dropped.
/// So facts are not found in the order of their depths, and the depths are worked out again before one is given up as too deep.
/// </para>
/// </summary>
internal sealed class FactAgenda(GroundProgram program, bool hasOpenRules)
{
    private readonly Arena<int> _queue = new();
    private readonly Arena<int> _heldBack = new();
    private readonly Arena<int> _drawn = new();
    private int _next;
    private int _maxDepth;
    private bool _metDepthLimit;

    public void Start(int maxDepth)
    {
        _queue.Clear();
        _heldBack.Clear();
        _drawn.Clear();
        _next = 0;
        _maxDepth = maxDepth;
        _metDepthLimit = false;
    }

    public void Assume(int node) => Reach(node, depth: 0, isCertain: true);

    public void Add(int step)
    {
        if (program.Steps[step].Exceptions.IsEmpty)
        {
            _drawn.Add(step);
            Draw(step);
        }
        else
        {
            _heldBack.Add(step);
        }
    }

    public bool TryTake(out int node)
    {
        if (_next == _queue.Count)
        {
            node = 0;
            return false;
        }

        node = _queue[_next];
        _next++;
        return true;
    }

    /// <summary>Draws the conclusions that were held back or seemed too deep, and says whether that gave a new fact.</summary>
    public bool Refill(ref long fuel)
    {
        for (int at = 0; at < _heldBack.Count && fuel >= 0; at++)
        {
            int step = _heldBack[at];
            if (!program.HasCertainBlocker(program.ExceptionsOf(step), ref fuel))
            {
                _drawn.Add(step);
                Draw(step);
            }
        }

        _heldBack.Clear();
        bool mayBeShallower = _metDepthLimit;
        while (mayBeShallower && _next == _queue.Count && fuel >= 0)
        {
            mayBeShallower = false;
            fuel -= _drawn.Count;
            foreach (int step in _drawn.All)
            {
                mayBeShallower |= Draw(step);
            }
        }

        return _next < _queue.Count;
    }

    /// <summary>Says whether the step made its conclusion shallower.</summary>
    [MethodImpl(Jit.Hot)]
    private bool Draw(int step)
    {
        int depth = 1;
        bool isCertain = program.Steps[step].Exceptions.IsEmpty;
        foreach (int premise in program.PremisesOf(step))
        {
            depth = Math.Max(depth, program[premise].Depth + 1);
            isCertain &= program[premise].IsCertain;
        }

        return Reach(program.Steps[step].Conclusion, depth, isCertain);
    }

    [MethodImpl(Jit.Hot)]
    private bool Reach(int node, int depth, bool isCertain)
    {
        ref NodeState state = ref program[node];
        bool isShallower = depth < state.Depth;
        state.Depth = Math.Min(state.Depth, depth);
        state.IsCertain |= isCertain;
        if (state.Depth > _maxDepth)
        {
            _metDepthLimit = true;
        }
        else if (!state.IsQueued)
        {
            state.IsQueued = true;
            _queue.Add(node);
        }

        if (hasOpenRules && !Nodes.IsDemanded(node))
        {
            Reach(Nodes.Demanded(Nodes.SentenceOf(node)), depth, isCertain);
        }

        return isShallower;
    }
}
