using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Forward chaining. It takes facts from an agenda and hands them to a <see cref="ReteJoiner"/>, which finds the rule instances that
/// each completes. A <see cref="RuleFirer"/> then puts their new conclusions on the agenda. The agenda is a queue, so each fact is
/// first derived at its least depth. If all goals are concrete, it skips what cannot lead to one, and otherwise it derives everything.
/// Rules with exceptions, positions, built-in premises or open rules go to a <see cref="TheoryProver"/> instead.
/// </summary>
internal sealed class ForwardChainer : IProver
{
    private readonly ReteNetwork _network;
    private readonly ProofGraph _graph;
    private readonly RuleFirer _firer;
    private readonly ReteJoiner _joiner;
    private readonly TheoryProver? _theoryProver;
    private readonly Slice[] _scratchBindings = new Slice[InputLimits.MaxVariables];

    public ForwardChainer(ReteNetwork network)
    {
        _network = network;
        _graph = new ProofGraph(network.Rules);
        _firer = new RuleFirer(network, _graph);
        _joiner = new ReteJoiner(network, _graph, _firer);
        _theoryProver = network.Theory is { } theory ? new TheoryProver(theory, ProverKind.Forward) : null;
    }

    [MethodImpl(Jit.Hot)]
    public ProofGraph Prove(ReadOnlySpan<Sentence> assumptions, ReadOnlySpan<Sentence> goals, SearchLimits limits)
    {
        if (_theoryProver is not null)
        {
            return _theoryProver.Prove(assumptions, goals, limits);
        }

        _graph.Clear();
        _joiner.Clear();
        _firer.Start(assumptions, goals, limits);
        foreach (int axiom in _network.Axioms)
        {
            _firer.Fire(axiom, bindings: [], RuleFirer.EmptyTrail);
        }

        Arena<int> agenda = _firer.Agenda;
        for (int next = 0; next < agenda.Count && _firer.Fuel >= 0; next++)
        {
            _firer.Depth = _graph.DepthOf(agenda[next]) + 1;
            _joiner.Activate(agenda[next]);
        }

        if (_firer.GoalsAreKnown)
        {
            foreach (Sentence goal in goals)
            {
                TryGoalDirectedRules(_graph.Sentences.Find(goal));
            }
        }

        if (_firer.Fuel < 0 && !_graph.Cutoffs.HasFlag(Cutoffs.Sentences))
        {
            _graph.Cutoffs |= Cutoffs.Work;
        }

        foreach (Sentence goal in goals)
        {
            CollectAnswers(goal);
        }

        return _graph;
    }

    private void CollectAnswers(Sentence goal)
    {
        if (goal.Tokens.IsConcrete)
        {
            _graph.AddAnswerIfProved(_graph.Sentences.Find(goal));
        }
        else
        {
            List<int> facts = [.. _graph.Facts.Where(fact => goal.Covers(_graph.Sentences[fact]))];
            _graph.AddAnswers(CollectionsMarshal.AsSpan(facts));
        }
    }

    /// <summary>The network has left these rules out. A goal that matches the conclusion of one says which premises to look up.</summary>
    [MethodImpl(Jit.Hot)]
    private void TryGoalDirectedRules(int goal)
    {
        foreach (int index in _network.GoalDirected)
        {
            Rule rule = _network.Rules[index];
            Span<Slice> bindings = _scratchBindings.AsSpan(0, rule.VariableCount);

            // This has fuel of its own, so even a search that was cut short gives what follows at once from the facts that it found.
            long fuel = Matcher.DefaultFuel;
            var matcher = new Matcher(rule.Conclusion, _graph.Sentences.Buffer, _graph.Sentences.RangeOf(goal), bindings);
            while (matcher.Next(ref fuel))
            {
                FireIfPremisesHold(index, bindings);
            }

            if (fuel < 0)
            {
                _graph.Cutoffs |= Cutoffs.Work;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FireIfPremisesHold(int index, ReadOnlySpan<Slice> bindings)
    {
        Rule rule = _network.Rules[index];
        int trail = RuleFirer.EmptyTrail;
        int depth = 1;
        for (int premise = 0; premise < rule.PremiseCount; premise++)
        {
            int length = _graph.Sentences.Instantiate(rule[premise], bindings, _firer.Scratch);
            int fact = length < 0 ? -1 : _graph.Sentences.Find(_firer.Scratch.AsSpan(0, length));
            if (!_graph.IsProved(fact))
            {
                return;
            }

            depth = Math.Max(depth, _graph.DepthOf(fact) + 1);
            trail = _firer.Trail.Add(new TrailLink(fact, trail));
        }

        _firer.Depth = depth;
        _firer.Fire(index, bindings, trail);
    }
}
