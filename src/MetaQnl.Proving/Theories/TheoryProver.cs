using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Does the search of either chainer when the rules have exceptions, positions, built-in premises or open rules. A <see cref="Grounder"/>
/// finds the steps that may hold, a <see cref="WellFoundedSolver"/> decides their exceptions, and only the steps that do hold enter the
/// graph. The answers to a goal are ordered by depth and then by their tokens, so both directions give the same first one.
/// </summary>
internal sealed class TheoryProver : IProver
{
    private readonly CompiledTheory _theory;
    private readonly ProofGraph _graph;
    private readonly GroundProgram _program;
    private readonly Grounder _grounder;
    private readonly WellFoundedSolver _solver;
    private readonly int[] _scratchPremises = new int[InputLimits.MaxPremises];

    public TheoryProver(CompiledTheory theory, ProverKind direction)
    {
        _theory = theory;
        _graph = new ProofGraph([.. theory.Plans.Select(plan => plan.Rule)]);
        _program = new GroundProgram(_graph.Sentences);
        _grounder = new Grounder(theory, _graph, _program, direction);
        _solver = new WellFoundedSolver(theory, _program);
    }

    public ProofGraph Prove(ReadOnlySpan<Sentence> assumptions, ReadOnlySpan<Sentence> goals, SearchLimits limits)
    {
        _graph.Clear();
        _program.Clear();
        int[] tables = _grounder.Ground(assumptions, goals, limits);
        _graph.Cutoffs |= _solver.Solve(limits.Depth, limits.WorkFor(assumptions.Length));
        AddTrueSteps(limits.Depth);
        for (int goal = 0; goal < goals.Length; goal++)
        {
            if (goals[goal].Tokens.IsConcrete)
            {
                _graph.AddAnswerIfProved(Nodes.SentenceOf(tables[goal]));
            }
            else
            {
                AddAnswers(goal, tables[goal], limits.Depth);
            }
        }

        if (_solver.HasUndecided)
        {
            NoteCycle(tables, limits);
        }

        return _graph;
    }

    private void AddTrueSteps(int maxDepth)
    {
        foreach ((int step, int depth) in _solver.True.Steps.All)
        {
            GroundStep ground = _program.Steps[step];
            if (depth > maxDepth)
            {
                if (_solver.True.DepthOf(ground.Conclusion) > maxDepth)
                {
                    _graph.Cutoffs |= Cutoffs.Depth;
                }

                continue;
            }

            ReadOnlySpan<int> nodes = _program.PremisesOf(step);
            for (int premise = 0; premise < nodes.Length; premise++)
            {
                _scratchPremises[premise] = Nodes.SentenceOf(nodes[premise]);
            }

            ReadOnlySpan<int> premises = _scratchPremises.AsSpan(0, nodes.Length);
            _graph.Reach(_graph.AddBoundStep(ground.Rule, premises, Nodes.SentenceOf(ground.Conclusion), _program.BindingsOf(step)), depth);
        }
    }

    /// <summary>Of the facts that open rules conclude, a goal with variables gets only those that were made for it.</summary>
    private void AddAnswers(int goal, int table, int maxDepth)
    {
        Closure truth = _solver.True;
        var depths = new Dictionary<int, int>();
        foreach (int node in MatchesOf(table).Concat(StepsFor(goal, table).Where(truth.HasStep).Select(ConclusionOf)))
        {
            if (truth.DepthOf(node) <= maxDepth)
            {
                depths.TryAdd(Nodes.SentenceOf(node), truth.DepthOf(node));
            }
        }

        _graph.AddAnswers([.. depths.Keys.OrderBy(fact => depths[fact]).ThenBy(_graph.SentenceOf)]);
    }

    private int ConclusionOf(int step) => _program.Steps[step].Conclusion;

    private IEnumerable<int> MatchesOf(int table)
    {
        FactTables tables = _program.Tables;
        for (int at = tables.LastMatchOf(table); at != FactTables.EndOfList; at = tables.Matches[at].Earlier)
        {
            yield return tables.Matches[at].Node;
        }
    }

    /// <summary>The steps of open rules that were started for a goal with variables, and conclude an instance of it.</summary>
    private IEnumerable<int> StepsFor(int goal, int table)
    {
        Sentence pattern = _graph.SentenceOf(Nodes.SentenceOf(table));
        return _program
            .GoalSteps.Where(made => made.Goal == goal && pattern.Covers(_graph.Sentences[Nodes.SentenceOf(ConclusionOf(made.Step))]))
            .Select(made => made.Step);
    }

    /// <summary>Reports a cycle that leaves a goal undecided or, if there are no goals, any sentence.</summary>
    private void NoteCycle(int[] tables, SearchLimits limits)
    {
        IEnumerable<int> nodes =
            tables.Length == 0
                ? Enumerable.Range(0, _program.NodeCount)
                : tables.SelectMany((table, goal) => MatchesOf(table).Concat(StepsFor(goal, table).Select(ConclusionOf)));
        int[]? rules = UndecidedCycle.RulesBehind(nodes, _program, _solver, limits.Work);
        if (rules is null)
        {
            _graph.Cutoffs |= Cutoffs.Work;
        }
        else if (rules.Length > 0)
        {
            _graph.Cutoffs |= Cutoffs.ExceptionCycle;
            _graph.CycleRules.AddRange(rules.Select(rule => _theory.Plans[rule].Rule));
        }
    }
}
