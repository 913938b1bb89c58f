using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>An instance of a rule whose ordinary premises may hold, and whose built-in premises do.</summary>
/// <param name="Conclusion">A node.</param>
/// <param name="Premises">A range of <see cref="GroundProgram.Premises"/>.</param>
/// <param name="Exceptions">A range of <see cref="GroundProgram.Exceptions"/>.</param>
/// <param name="Bindings">A range of <see cref="GroundProgram.Bindings"/>.</param>
internal readonly record struct GroundStep(int Rule, int Conclusion, Slice Premises, Slice Exceptions, Slice Bindings);

/// <summary>An exception of a step. Its <i>blockers</i> are its table's facts with positions strictly between its bounds.</summary>
internal readonly record struct GroundException(int Table, int After, int Before)
{
    /// <summary>The lower bound of an exception without a window. It lets in the facts without a position.</summary>
    public const int NoWindow = -1;

    public bool Includes(int position) => After < position && position < Before;
}

/// <summary>What the <see cref="Grounder"/> knows of a node.</summary>
internal struct NodeState
{
    /// <summary>The height of the shallowest proof so far, if all exceptions that are not known to fail were to hold.</summary>
    public int Depth;

    /// <summary>It has a proof without exceptions.</summary>
    public bool IsCertain;

    /// <summary>It has been put on the agenda, so that rules are applied to it.</summary>
    public bool IsQueued;
}

/// <summary>
/// Every step that may hold in one search, before its exceptions are decided. A <see cref="Grounder"/> fills it, and a
/// <see cref="WellFoundedSolver"/> then finds the steps that do hold. Its sentences are those of the search's graph.
/// </summary>
internal sealed class GroundProgram(SentenceTable sentences)
{
    public const int Unreached = int.MaxValue;

    private readonly Arena<NodeState> _nodes = new();

    public SentenceTable Sentences => sentences;

    public FactTables Tables { get; } = new(sentences);

    /// <summary>The plain nodes of the assumptions, and of the facts about their positions.</summary>
    public Arena<int> Assumed { get; } = new();

    public Arena<GroundStep> Steps { get; } = new();

    /// <summary>The nodes of the steps' ordinary premises.</summary>
    public Arena<int> Premises { get; } = new();

    public Arena<GroundException> Exceptions { get; } = new();

    public Arena<Slice> Bindings { get; } = new();

    /// <summary>The steps of open rules that answer a goal with variables, each with the number of that goal.</summary>
    public List<(int Goal, int Step)> GoalSteps { get; } = [];

    /// <summary>Rules that lack some of their steps, because a sentence was too long or a subgoal too deep.</summary>
    public HashSet<int> CutRules { get; } = [];

    /// <summary>Whether the search ran out of work or sentences, so that any step or blocker may be missing.</summary>
    public bool IsUnfinished { get; set; }

    public int NodeCount => Nodes.Plain(sentences.Count);

    public ref NodeState this[int node]
    {
        [MethodImpl(Jit.Inline)]
        get => ref _nodes.GrowTo(node, new NodeState { Depth = Unreached });
    }

    public ReadOnlySpan<int> PremisesOf(int step) => Premises.Range(Steps[step].Premises.Start, Steps[step].Premises.Length);

    public ReadOnlySpan<GroundException> ExceptionsOf(int step) =>
        Exceptions.Range(Steps[step].Exceptions.Start, Steps[step].Exceptions.Length);

    public ReadOnlySpan<Slice> BindingsOf(int step) => Bindings.Range(Steps[step].Bindings.Start, Steps[step].Bindings.Length);

    public void Clear()
    {
        _nodes.Clear();
        Tables.Clear();
        Assumed.Clear();
        Steps.Clear();
        Premises.Clear();
        Exceptions.Clear();
        Bindings.Clear();
        GoalSteps.Clear();
        CutRules.Clear();
        IsUnfinished = false;
    }

    /// <summary>Whether a fact that has a proof without exceptions blocks one of these.</summary>
    [MethodImpl(Jit.Hot)]
    public bool HasCertainBlocker(ReadOnlySpan<GroundException> exceptions, ref long fuel)
    {
        foreach (GroundException exception in exceptions)
        {
            for (int at = Tables.LastMatchOf(exception.Table); at != FactTables.EndOfList; at = Tables.Matches[at].Earlier)
            {
                fuel--;
                if (exception.Includes(Tables.Matches[at].Position) && this[Tables.Matches[at].Node].IsCertain)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
