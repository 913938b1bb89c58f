using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Decides the exceptions of a <see cref="GroundProgram"/> by the alternating fixpoint (Van Gelder 1989). What is <i>possible</i> follows
/// by the steps that nothing true blocks. What is <i>true</i> follows by the steps that nothing possible blocks. Each is worked out from
/// the other until neither changes, and what is then possible but not true is <i>undecided</i>.
/// <para>
/// A rule is <i>incomplete</i> if a limit cut it off, or if it has a premise that an incomplete rule could conclude. Whatever such a rule
/// could conclude counts as a possible blocker, so an exception never holds just because the search stopped.
/// </para>
/// </summary>
internal sealed class WellFoundedSolver
{
    private readonly CompiledTheory _theory;
    private readonly GroundProgram _program;
    private readonly PremiseUses _uses = new();
    private readonly HashSet<int> _incomplete = [];
    private readonly Predicate<int> _mayHold;
    private readonly Predicate<int> _mustHold;
    private bool _isFirstRound;
    private long _fuel;

    public WellFoundedSolver(CompiledTheory theory, GroundProgram program)
    {
        _theory = theory;
        _program = program;
        True = new Closure(program, theory.HasOpenRules);
        Possible = new Closure(program, theory.HasOpenRules);
        _mayHold = MayHold;
        _mustHold = MustHold;
    }

    public Closure True { get; }

    /// <summary>It may be read only if <see cref="HasUndecided"/>.</summary>
    public Closure Possible { get; }

    /// <summary>Whether the search was finished, and left some sentence possible but not true.</summary>
    public bool HasUndecided { get; private set; }

    /// <summary>Returns the limits that it met. It may do as much work again as the grounding.</summary>
    public Cutoffs Solve(int maxDepth, long fuel)
    {
        _fuel = fuel;
        _uses.Build(_program);
        HasUndecided = false;
        if (_program.IsUnfinished || _program.Exceptions.Count == 0)
        {
            True.Compute(_uses, isAllowed: static _ => false);
            return Cutoffs.None;
        }

        int trueCount = -1;
        bool isTooDeep;
        _isFirstRound = true;
        do
        {
            if (!_isFirstRound)
            {
                trueCount = True.NodeCount;
            }

            _fuel -= _program.NodeCount + _program.Steps.Count + _program.Premises.Count;
            Possible.Compute(_uses, _mayHold);
            isTooDeep = FindIncompleteRules(maxDepth);
            True.Compute(_uses, _mustHold);
            _isFirstRound = false;
        } while (_fuel >= 0 && True.NodeCount != trueCount && True.NodeCount != Possible.NodeCount);

        HasUndecided = _fuel >= 0 && True.NodeCount != Possible.NodeCount;
        return (isTooDeep ? Cutoffs.Depth : Cutoffs.None) | (_fuel < 0 ? Cutoffs.Work : Cutoffs.None);
    }

    /// <summary>Says whether a possible fact was too deep for the rules to be applied to it.</summary>
    private bool FindIncompleteRules(int maxDepth)
    {
        _incomplete.Clear();
        foreach ((int step, int depth) in Possible.Steps.All)
        {
            if (depth > maxDepth && !_program[_program.Steps[step].Conclusion].IsQueued)
            {
                _incomplete.Add(_program.Steps[step].Rule);
            }
        }

        bool isTooDeep = _incomplete.Count > 0;
        if (!isTooDeep && _program.CutRules.Count == 0)
        {
            return false;
        }

        _incomplete.UnionWith(_program.CutRules);
        var unfollowed = new Stack<int>(_incomplete);
        while (unfollowed.TryPop(out int rule))
        {
            foreach (int consumer in _theory.ConsumersOf(rule).Where(_incomplete.Add))
            {
                unfollowed.Push(consumer);
            }
        }

        return isTooDeep;
    }

    private bool MayHold(int step)
    {
        if (_fuel < 0)
        {
            return true;
        }

        return _isFirstRound ? !_program.HasCertainBlocker(_program.ExceptionsOf(step), ref _fuel) : !HasBlocker(step, True);
    }

    private bool MustHold(int step) => _fuel >= 0 && Possible.HasStep(step) && !HasBlocker(step, Possible) && !IsCutOff(step);

    [MethodImpl(Jit.Hot)]
    private bool HasBlocker(int step, Closure facts)
    {
        FactTables tables = _program.Tables;
        foreach (GroundException exception in _program.ExceptionsOf(step))
        {
            for (int at = tables.LastMatchOf(exception.Table); at != FactTables.EndOfList; at = tables.Matches[at].Earlier)
            {
                _fuel--;
                if (exception.Includes(tables.Matches[at].Position) && facts.Has(tables.Matches[at].Node))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Whether an incomplete rule could conclude a blocker of the step.</summary>
    private bool IsCutOff(int step)
    {
        foreach (int rule in _incomplete)
        {
            RulePlan plan = _theory.Plans[rule];
            foreach (GroundException exception in _program.ExceptionsOf(step))
            {
                _fuel--;
                bool isVisible = !plan.IsOpen || Nodes.IsDemanded(exception.Table);
                if (isVisible && TheoryRules.MayOverlap(plan.Rule.Conclusion, _program.Sentences[Nodes.SentenceOf(exception.Table)]))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
