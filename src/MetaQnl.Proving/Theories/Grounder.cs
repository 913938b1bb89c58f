using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Finds every step that may hold, by deciding which rules a <see cref="StepJoiner"/> starts. Forwards, each rule that is not open starts
/// once, with no variable bound. Backwards, it starts for each subgoal that it could conclude. In both directions an open rule starts only
/// for a sentence that is demanded.
/// </summary>
internal sealed class Grounder
{
    private readonly CompiledTheory _theory;
    private readonly ProofGraph _graph;
    private readonly GroundProgram _program;
    private readonly bool _isBackward;
    private readonly FactAgenda _agenda;
    private readonly SubgoalQueue _subgoals = new();
    private readonly StepJoiner _joiner;

    /// <summary>The hashes of the rules that have started backwards, each with its bindings.</summary>
    private readonly HashSet<ulong> _started = [];

    public Grounder(CompiledTheory theory, ProofGraph graph, GroundProgram program, ProverKind direction)
    {
        _theory = theory;
        _graph = graph;
        _program = program;
        _isBackward = direction == ProverKind.Backward;
        _agenda = new FactAgenda(program, theory.HasOpenRules);
        _joiner = new StepJoiner(theory, graph, program, _agenda, _subgoals, _isBackward);
    }

    /// <summary>Fills the program and the graph's sentences, which must be empty. Returns the table of each goal.</summary>
    public int[] Ground(ReadOnlySpan<Sentence> assumptions, ReadOnlySpan<Sentence> goals, SearchLimits limits)
    {
        _agenda.Start(limits.Depth);
        _subgoals.Start(limits.Depth);
        _started.Clear();
        _joiner.Start(limits, limits.WorkFor(assumptions.Length));
        Assume(assumptions);

        // The assumptions enter first, so that each table is listed under a word that is rare among them.
        Run();
        var tables = new int[goals.Length];
        for (int goal = 0; goal < goals.Length; goal++)
        {
            tables[goal] = Ask(goals[goal], goal);
        }

        if (!_isBackward)
        {
            foreach (int rule in _theory.Closed.Numbers)
            {
                _joiner.StartRule(rule, bindings: [], level: 0, StepJoiner.NoGoal);
            }
        }

        Run();
        NoteCutoffs();
        return tables;
    }

    private void Assume(ReadOnlySpan<Sentence> assumptions)
    {
        foreach (Sentence assumption in assumptions)
        {
            _graph.Assumptions.Add(_graph.Intern(assumption));
            AssumeFact(assumption);
        }

        for (int index = 0; _theory.HasPositions && index < assumptions.Length; index++)
        {
            AssumeFact([.. assumptions[index].Tokens, TheorySymbols.At, TheorySymbols.Position(index + 1)]);
        }
    }

    private void AssumeFact(ReadOnlySpan<Token> sentence)
    {
        int fact = _graph.Assume(sentence);
        if (fact >= 0)
        {
            _program.Assumed.Add(Nodes.Plain(fact));
            _agenda.Assume(Nodes.Plain(fact));
        }
    }

    private int Ask(Sentence goal, int number)
    {
        bool isConcrete = goal.Tokens.IsConcrete;
        int table = _joiner.Ask(isConcrete ? goal.Tokens : goal.Tokens.Renumbered(), isConcrete && _theory.HasOpenRules, level: 0);
        if (isConcrete || !_theory.HasOpenRules)
        {
            return table;
        }

        foreach (Application application in ApplicationsTo(table, _theory.Open))
        {
            int rule = _theory.Open.Numbers[application.Rule];
            if ((_theory.Plans[rule].OpenVariables & ~StepJoiner.BoundIn(application.Bindings)) == 0)
            {
                _joiner.StartRule(rule, application.Bindings, level: 0, number);
            }
            else
            {
                _graph.Cutoffs |= Cutoffs.UnboundVariable;
            }
        }

        return table;
    }

    private void Run()
    {
        while (_joiner.Fuel >= 0)
        {
            if (_subgoals.TryTake(out (int Table, int Level) subgoal))
            {
                Expand(subgoal.Table, subgoal.Level);
            }
            else if (_agenda.TryTake(out int node))
            {
                _joiner.Enter(node);
            }
            else if (!_agenda.Refill(ref _joiner.Fuel))
            {
                return;
            }
        }
    }

    private void Expand(int table, int level)
    {
        CompiledTheory.RuleGroup group = RulesFor(table);
        foreach (Application application in ApplicationsTo(table, group))
        {
            // Subgoals with variables often bind the same variables of a rule, or none.
            int rule = group.Numbers[application.Rule];
            if (Nodes.IsDemanded(table) || _started.Add(_joiner.HashOf(rule, application.Bindings)))
            {
                _joiner.StartRule(rule, application.Bindings, level, StepJoiner.NoGoal);
            }
        }
    }

    private CompiledTheory.RuleGroup RulesFor(int table) => Nodes.IsDemanded(table) ? _theory.Open : _theory.Closed;

    private List<Application> ApplicationsTo(int table, CompiledTheory.RuleGroup group) =>
        group.Conclusions.ApplicationsTo(_graph.Sentences.Buffer, _graph.Sentences.RangeOf(Nodes.SentenceOf(table)), ref _joiner.Fuel);

    private void NoteCutoffs()
    {
        foreach (int table in _subgoals.Unexpanded)
        {
            CompiledTheory.RuleGroup group = RulesFor(table);
            foreach (Application application in ApplicationsTo(table, group))
            {
                _program.CutRules.Add(group.Numbers[application.Rule]);
                _graph.Cutoffs |= Cutoffs.Depth;
            }
        }

        _program.IsUnfinished = _joiner.Fuel < 0;
        if (_program.IsUnfinished && !_graph.Cutoffs.HasFlag(Cutoffs.Sentences))
        {
            _graph.Cutoffs |= Cutoffs.Work;
        }
    }
}
