using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>What follows by some of the steps of a <see cref="GroundProgram"/>, with the least depth of each node.</summary>
internal sealed class Closure(GroundProgram program, bool hasOpenRules)
{
    private readonly Arena<int> _depths = new();
    private readonly Arena<int> _queue = new();

    /// <summary>By step: how many of its premises have not been reached. A step that is left out has one more, so it never holds.</summary>
    private readonly Arena<int> _missing = new();

    /// <summary>The steps that hold, from the shallowest to the deepest.</summary>
    public Arena<(int Step, int Depth)> Steps { get; } = new();

    public int NodeCount => _queue.Count;

    public bool Has(int node) => _depths[node] != GroundProgram.Unreached;

    public bool HasStep(int step) => _missing[step] == 0;

    public int DepthOf(int node) => _depths[node];

    /// <param name="isAllowed">Whether a step with exceptions is used.</param>
    [MethodImpl(Jit.Hot)]
    public void Compute(PremiseUses uses, Predicate<int> isAllowed)
    {
        _queue.Clear();
        Steps.Clear();
        _depths.Fill(program.NodeCount, GroundProgram.Unreached);
        _missing.Fill(program.Steps.Count, value: 0);
        foreach (int node in program.Assumed.All)
        {
            Reach(node, depth: 0);
        }

        for (int step = 0; step < program.Steps.Count; step++)
        {
            bool isLeftOut = !program.Steps[step].Exceptions.IsEmpty && !isAllowed(step);
            _missing[step] = program.Steps[step].Premises.Length + (isLeftOut ? 1 : 0);
            if (_missing[step] == 0)
            {
                Conclude(step, depth: 1);
            }
        }

        for (int next = 0; next < _queue.Count; next++)
        {
            int node = _queue[next];
            for (int use = uses.FirstOf(node); use != PremiseUses.EndOfList; use = uses.NextAfter(use))
            {
                int step = uses.StepOf(use);
                _missing[step]--;
                if (_missing[step] == 0)
                {
                    Conclude(step, _depths[node] + 1);
                }
            }
        }
    }

    private void Conclude(int step, int depth)
    {
        Steps.Add((step, depth));
        Reach(program.Steps[step].Conclusion, depth);
    }

    private void Reach(int node, int depth)
    {
        if (Has(node))
        {
            return;
        }

        _depths[node] = depth;
        _queue.Add(node);
        if (hasOpenRules)
        {
            Reach(Nodes.Demanded(Nodes.SentenceOf(node)), depth);
        }
    }
}
