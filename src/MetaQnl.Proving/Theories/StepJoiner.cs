using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Meets the premises of the rules that a <see cref="Grounder"/> starts, in the order of their plans, and adds the steps to the program.
/// <para>
/// A partial match puts its bindings into its next premise, and waits at the table of that pattern. It is extended by each match that the
/// table has or gets later, so each step is found once for each start. Nothing is allocated once the arenas have grown.
/// </para>
/// </summary>
internal sealed class StepJoiner(
    CompiledTheory theory,
    ProofGraph graph,
    GroundProgram program,
    FactAgenda agenda,
    SubgoalQueue subgoals,
    bool isBackward
)
{
    /// <summary>In place of the goal with variables that a rule was started for.</summary>
    public const int NoGoal = -1;

    private const int EndOfList = FactTables.EndOfList;

    private readonly Arena<Slice> _bindings = new();
    private readonly Arena<TrailLink> _trail = new();
    private readonly Arena<(Partial Partial, int Earlier)> _waiters = new();
    private readonly Arena<int> _lastWaiterByTable = new();
    private readonly Arena<(int LastWaiter, int Match)> _toWake = new();

    /// <summary>The hashes of the steps so far. Backwards, several subgoals may lead to the same one.</summary>
    private readonly HashSet<ulong> _steps = [];

    /// <summary>Room for the longest sentence that the limits allow, and then for <c>$AT$</c> and a variable.</summary>
    private Token[] _scratch = [];
    private SearchLimits _limits = new();
    private long _fuel;

    /// <summary>The work that is left. The search stops once this is negative.</summary>
    public ref long Fuel => ref _fuel;

    /// <summary>One bit for each variable that has a phrase.</summary>
    public static uint BoundIn(ReadOnlySpan<Slice> bindings)
    {
        uint bound = 0;
        for (int variable = 0; variable < bindings.Length; variable++)
        {
            if (!bindings[variable].IsEmpty)
            {
                bound |= 1u << variable;
            }
        }

        return bound;
    }

    public void Start(SearchLimits limits, long fuel)
    {
        _bindings.Clear();
        _trail.Clear();
        _waiters.Clear();
        _lastWaiterByTable.Clear();
        _steps.Clear();
        _limits = limits;
        _fuel = fuel;
        if (_scratch.Length != limits.SentenceLength + 2)
        {
            _scratch = new Token[limits.SentenceLength + 2];
        }
    }

    /// <param name="bindings">Those that a subgoal gives, or none at all.</param>
    /// <param name="level">That of the subgoal.</param>
    public void StartRule(int rule, ReadOnlySpan<Slice> bindings, int level, int goal)
    {
        int count = theory.Plans[rule].Rule.VariableCount;
        int start = _bindings.Reserve(count);
        _bindings.Range(start, count).Clear();
        bindings.CopyTo(_bindings.Range(start, count));
        uint given = BoundIn(bindings);
        var partial = new Partial(rule, Premise: 0, start, RuleFirer.EmptyTrail, given, level, goal);
        if (PassesTests(partial, given, boundEarlier: null))
        {
            Advance(partial);
        }
    }

    /// <summary>Opens the table of a pattern, whose variables are numbered from the left, and has the rules for it started.</summary>
    [MethodImpl(Jit.Hot)]
    public int Ask(ReadOnlySpan<Token> pattern, bool isDemanded, int level)
    {
        int sentence = Intern(pattern);
        int table = isDemanded ? Nodes.Demanded(sentence) : Nodes.Plain(sentence);
        program.Tables.Open(table, ref _fuel);
        if (isBackward)
        {
            subgoals.Add(Nodes.Plain(sentence), level);
        }

        if (isDemanded)
        {
            subgoals.Add(table, level);
        }

        return table;
    }

    /// <summary>Adds a fact to its tables, and extends the partial matches that wait there.</summary>
    [MethodImpl(Jit.Hot)]
    public void Enter(int node)
    {
        program.Tables.Add(node, ref _fuel);

        // Waiters made from here on find these matches by themselves, so only the present ones are woken.
        _toWake.Clear();
        foreach ((int table, int match) in program.Tables.NewMatches.All)
        {
            _toWake.Add((_lastWaiterByTable.GrowTo(table, EndOfList), match));
        }

        foreach ((int lastWaiter, int match) in _toWake.All)
        {
            for (int at = lastWaiter; at != EndOfList && _fuel >= 0; at = _waiters[at].Earlier)
            {
                Extend(_waiters[at].Partial, match);
            }
        }
    }

    public ulong HashOf(int rule, ReadOnlySpan<Slice> bindings)
    {
        ulong hash = Phrases.Mix(0, (ulong)rule);
        foreach (Slice binding in bindings)
        {
            hash = Phrases.Mix(hash, binding.In(graph.Sentences.Buffer).StableHash());
        }

        return hash;
    }

    /// <summary>Lets a partial match wait for its next premise, or completes it if there is none.</summary>
    [MethodImpl(Jit.Hot)]
    private void Advance(Partial partial)
    {
        RulePlan plan = theory.Plans[partial.Rule];
        if (partial.Premise == plan.Premises.Length)
        {
            Complete(partial);
            return;
        }

        PlannedPremise premise = plan.Premises[partial.Premise];
        int length = Instantiate(premise.Pattern, partial);
        if (length < 0)
        {
            return;
        }

        RenumberScratch(length);
        int table = Ask(_scratch.AsSpan(0, length), premise.IsDemanded(plan.IsOpen ? partial.Given : 0), partial.Level + 1);
        ref int lastWaiter = ref _lastWaiterByTable.GrowTo(table, EndOfList);
        lastWaiter = _waiters.Add((partial, lastWaiter));
        for (int at = program.Tables.LastMatchOf(table); at != EndOfList && _fuel >= 0; at = program.Tables.Matches[at].Earlier)
        {
            Extend(partial, at);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Extend(Partial partial, int match)
    {
        RulePlan plan = theory.Plans[partial.Rule];
        PlannedPremise premise = plan.Premises[partial.Premise];
        uint boundEarlier = partial.Given | premise.BoundBefore;
        int bindingCount = _bindings.Count;
        int trailCount = _trail.Count;
        int waiterCount = _waiters.Count;
        _fuel -= 1 + plan.Rule.VariableCount;
        Partial extended = partial with
        {
            Premise = partial.Premise + 1,
            Bindings = (premise.Variables & ~boundEarlier) == 0 ? partial.Bindings : Bind(partial, premise.Pattern, match),
            Trail = _trail.Add(new TrailLink(program.Tables.Matches[match].Node, partial.Trail)),
        };
        if (PassesTests(extended, boundEarlier | premise.Variables, boundEarlier))
        {
            Advance(extended);
        }

        // A match that waits nowhere needs its memory no longer.
        if (_waiters.Count == waiterCount)
        {
            _bindings.Count = bindingCount;
            _trail.Count = trailCount;
        }
    }

    /// <summary>Copies the bindings, and adds those of a match. The table numbers the premise's unbound variables from the left.</summary>
    [MethodImpl(Jit.Hot)]
    private int Bind(Partial partial, ReadOnlySpan<Token> premise, int match)
    {
        int start = _bindings.Add(BindingsOf(partial));
        int next = program.Tables.Matches[match].Bindings;
        foreach (Token token in premise)
        {
            if (token.IsVariable && _bindings[start + token.VariableIndex].IsEmpty)
            {
                _bindings[start + token.VariableIndex] = program.Tables.Bindings[next];
                next++;
            }
        }

        return start;
    }

    /// <summary>Works out the built-in premises whose last variable has just been bound.</summary>
    /// <param name="boundEarlier">Null at the start of a rule.</param>
    [MethodImpl(Jit.Hot)]
    private bool PassesTests(Partial partial, uint bound, uint? boundEarlier)
    {
        foreach (Sentence test in theory.Plans[partial.Rule].Tests)
        {
            uint variables = test.Tokens.VariableSet;
            bool wasTested = boundEarlier is { } earlier && (variables & ~earlier) == 0;
            if ((variables & ~bound) == 0 && !wasTested)
            {
                int length = Instantiate(test, partial);
                if (length < 0 || !BuiltIns.Holds(_scratch.AsSpan(0, length)))
                {
                    return false;
                }
            }
        }

        return true;
    }

    [MethodImpl(Jit.Hot)]
    private void Complete(Partial partial)
    {
        RulePlan plan = theory.Plans[partial.Rule];
        if (isBackward && partial.Goal == NoGoal && !_steps.Add(HashOf(partial.Rule, BindingsOf(partial))))
        {
            return;
        }

        var exceptions = new Slice(program.Exceptions.Count, plan.Exceptions.Length);
        bool mayHold = AddExceptions(partial) && !program.HasCertainBlocker(program.Exceptions.All[exceptions.Start..], ref _fuel);
        int length = mayHold ? Instantiate(plan.Rule.Conclusion, partial) : -1;
        if (length < 0)
        {
            program.Exceptions.Count = exceptions.Start;
            return;
        }

        int sentence = Intern(_scratch.AsSpan(0, length));
        int conclusion = plan.IsOpen ? Nodes.Demanded(sentence) : Nodes.Plain(sentence);
        var bindings = new Slice(program.Bindings.Add(BindingsOf(partial)), plan.Rule.VariableCount);
        int step = program.Steps.Add(new GroundStep(partial.Rule, conclusion, AddPremises(partial), exceptions, bindings));
        if (partial.Goal != NoGoal)
        {
            program.GoalSteps.Add((partial.Goal, step));
        }

        agenda.Add(step);
    }

    private Slice AddPremises(Partial partial)
    {
        var premises = new Slice(program.Premises.Reserve(partial.Premise), partial.Premise);
        int at = premises.End;
        for (int link = partial.Trail; link != RuleFirer.EmptyTrail; link = _trail[link].Earlier)
        {
            at--;
            program.Premises[at] = _trail[link].Fact;
        }

        return premises;
    }

    /// <summary>Asks for the sentence of each exception. False if one is too long.</summary>
    [MethodImpl(Jit.Hot)]
    private bool AddExceptions(Partial partial)
    {
        RulePlan plan = theory.Plans[partial.Rule];
        foreach (ExceptionPremise exception in plan.Exceptions)
        {
            int length = Instantiate(exception.Pattern, partial);
            if (length < 0)
            {
                return false;
            }

            int variables = RenumberScratch(length);
            int after = GroundException.NoWindow;
            int before = int.MaxValue;
            if (exception.HasWindow)
            {
                _scratch[length] = TheorySymbols.At;
                _scratch[length + 1] = Tokens.Variable(variables);
                length += 2;

                // Nothing comes before or after a phrase that is no position.
                after = exception.After is { } lower ? PositionOf(lower, partial) ?? int.MaxValue : 0;
                before = exception.Before is { } upper ? PositionOf(upper, partial) ?? 0 : int.MaxValue;
            }

            int table = Ask(_scratch.AsSpan(0, length), theory.HasOpenRules && plan.IsFixed(exception), level: 0);
            program.Exceptions.Add(new GroundException(table, after, before));
        }

        return true;
    }

    private int? PositionOf(Token bound, Partial partial) =>
        bound.IsVariable
            ? BuiltIns.PositionOf(BindingsOf(partial)[bound.VariableIndex].In(graph.Sentences.Buffer))
            : TheorySymbols.NumberOfPosition(bound);

    [MethodImpl(Jit.Inline)]
    private ReadOnlySpan<Slice> BindingsOf(Partial partial) =>
        _bindings.Range(partial.Bindings, theory.Plans[partial.Rule].Rule.VariableCount);

    /// <summary>Writes a pattern into the scratch buffer. Returns its length, or -1 if it is too long, which cuts the rule off.</summary>
    [MethodImpl(Jit.Hot)]
    private int Instantiate(ReadOnlySpan<Token> pattern, Partial partial)
    {
        int length = graph.Sentences.Instantiate(pattern, BindingsOf(partial), _scratch.AsSpan(0, _limits.SentenceLength));
        if (length < 0)
        {
            graph.Cutoffs |= Cutoffs.SentenceLength;
            program.CutRules.Add(partial.Rule);
        }

        _fuel -= Math.Max(length, 1);
        return length;
    }

    /// <summary>Numbers the variables in the scratch buffer from the left, and returns how many there are.</summary>
    [MethodImpl(Jit.Hot)]
    private int RenumberScratch(int length)
    {
        ReadOnlySpan<Token> pattern = _scratch.AsSpan(0, length);
        return pattern.IsConcrete ? 0 : pattern.RenumberInto(_scratch, stackalloc int[InputLimits.MaxVariables], used: 0);
    }

    [MethodImpl(Jit.Inline)]
    private int Intern(ReadOnlySpan<Token> sentence)
    {
        int id = graph.Intern(sentence);
        if (graph.Sentences.Count > _limits.Sentences)
        {
            graph.Cutoffs |= Cutoffs.Sentences;
            _fuel = -1;
        }

        return id;
    }

    /// <summary>A rule whose premises before <paramref name="Premise"/> have been met.</summary>
    /// <param name="Bindings">Where the bindings of the rule's variables start.</param>
    /// <param name="Trail">The last <see cref="TrailLink"/> of the nodes that met them.</param>
    /// <param name="Given">The variables that were bound at its start.</param>
    private readonly record struct Partial(int Rule, int Premise, int Bindings, int Trail, uint Given, int Level, int Goal);
}
