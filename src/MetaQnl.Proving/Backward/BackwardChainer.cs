using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Depth-first backward chaining with a table of answers for each subgoal. A subgoal that meets itself, or the depth limit,
/// takes the answers known so far, and the search is then repeated until a pass adds nothing (linear tabling).
/// Otherwise one pass is enough, and answers come in order of precedence.
/// Rules with exceptions, positions, built-in premises or open rules go to a <see cref="TheoryProver"/> instead.
/// </summary>
internal sealed class BackwardChainer(ConclusionIndex index) : IProver
{
    private readonly ProofGraph _graph = new(index.Rules);
    private readonly Dictionary<int, SubgoalTable> _tables = [];
    private readonly TheoryProver? _theoryProver = index.Theory is { } theory ? new TheoryProver(theory, ProverKind.Backward) : null;

    /// <summary>The steps by a hash of their rule and facts, so that a later pass does not add them again.</summary>
    private readonly Dictionary<ulong, int> _steps = [];

    private readonly HashSet<(int Goal, int Fact)> _answered = [];
    private readonly List<int> _assumptions = [];
    private Token[] _scratch = [];
    private SearchLimits _limits = new();
    private long _fuel;
    private int _pass;

    /// <summary>Whether this pass has used a table that may have lacked answers.</summary>
    private bool _usedPartialTable;

    private bool _foundNewAnswer;

    /// <summary>Whether this pass has lowered the depth of a fact, which may bring others within the limit.</summary>
    private bool _foundShallowerProof;

    private bool NeedsAnotherPass => (_usedPartialTable && _foundNewAnswer) || _foundShallowerProof;

    public ProofGraph Prove(ReadOnlySpan<Sentence> assumptions, ReadOnlySpan<Sentence> goals, SearchLimits limits) =>
        Search(assumptions, goals, limits, firstOnly: false);

    /// <summary>Finds the same first answer to each goal as <see cref="Prove"/>, and skips what cannot change it.</summary>
    public ProofGraph ProveFirst(ReadOnlySpan<Sentence> assumptions, ReadOnlySpan<Sentence> goals, SearchLimits limits) =>
        Search(assumptions, goals, limits, firstOnly: true);

    private ProofGraph Search(ReadOnlySpan<Sentence> assumptions, ReadOnlySpan<Sentence> goals, SearchLimits limits, bool firstOnly)
    {
        if (_theoryProver is not null)
        {
            return _theoryProver.Prove(assumptions, goals, limits);
        }

        Reset(assumptions, limits);
        var tables = new SubgoalTable[goals.Length];
        do
        {
            _pass++;
            _usedPartialTable = false;
            _foundNewAnswer = false;
            _foundShallowerProof = false;
            _graph.Cutoffs &= ~Cutoffs.Depth;
            for (int goal = 0; goal < goals.Length; goal++)
            {
                tables[goal] = Solve(goals[goal].Tokens.Renumbered(), limits.Depth, firstOnly);
            }
        } while (_fuel >= 0 && NeedsAnotherPass);

        foreach (SubgoalTable table in _tables.Values)
        {
            if (table.IsUnexpanded)
            {
                _graph.Cutoffs |= Cutoffs.Depth;
            }
        }

        if (_fuel < 0 && !_graph.Cutoffs.HasFlag(Cutoffs.Sentences))
        {
            _graph.Cutoffs |= Cutoffs.Work;
        }

        foreach (SubgoalTable table in tables)
        {
            _graph.AddAnswers(CollectionsMarshal.AsSpan(table.Answers));
        }

        return _graph;
    }

    private void Reset(ReadOnlySpan<Sentence> assumptions, SearchLimits limits)
    {
        _graph.Clear();
        _tables.Clear();
        _steps.Clear();
        _answered.Clear();
        _assumptions.Clear();
        _limits = limits;
        _fuel = limits.WorkFor(assumptions.Length);
        _pass = 0;
        if (_scratch.Length != limits.SentenceLength)
        {
            _scratch = new Token[limits.SentenceLength];
        }

        foreach (Sentence assumption in assumptions)
        {
            int fact = _graph.Assume(assumption);
            if (fact >= 0)
            {
                _assumptions.Add(fact);
            }
        }
    }

    /// <summary>The table of a subgoal, expanded unless that is under way or would add nothing in this pass.</summary>
    private SubgoalTable Solve(ReadOnlySpan<Token> goal, int remainingDepth, bool firstOnly)
    {
        SubgoalTable table = TableOf(goal);
        if (table.IsActive)
        {
            _usedPartialTable = true;
            table.FirstOnly &= firstOnly;
            return table;
        }

        if (table.Pass == _pass)
        {
            bool couldGoDeeper = remainingDepth > table.RemainingDepth && table.DependsOnDepth;
            bool needsMoreAnswers = !firstOnly && table.IsSatisfied;
            if (!couldGoDeeper && !needsMoreAnswers)
            {
                return table;
            }

            _usedPartialTable |= couldGoDeeper;
        }

        table.Pass = _pass;
        table.RemainingDepth = remainingDepth;
        table.FirstOnly = firstOnly;
        Expand(table);
        return table;
    }

    private void Expand(SubgoalTable table)
    {
        // A stack that is nearly full counts as the depth limit.
        bool hasWork = table.Applications.Count > 0 && !table.IsSatisfied;
        table.IsUnexpanded = hasWork && (table.RemainingDepth == 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack());
        table.DependsOnDepth = table.IsUnexpanded;
        table.IsActive = true;
        foreach (Application application in table.Applications)
        {
            if (table.IsUnexpanded || table.IsSatisfied || _fuel < 0)
            {
                break;
            }

            Satisfy(table, application, premise: 0, facts: new int[index.Rules[application.Rule].PremiseCount]);
        }

        table.IsActive = false;
    }

    private SubgoalTable TableOf(ReadOnlySpan<Token> goal)
    {
        int id = Intern(goal);
        if (!_tables.TryGetValue(id, out SubgoalTable? table))
        {
            List<Application> applications = index.ApplicationsTo(_graph.Sentences.Buffer, _graph.Sentences.RangeOf(id), ref _fuel);
            table = new SubgoalTable(id, _graph.SentenceOf(id), applications);
            _tables[id] = table;
            _fuel -= _assumptions.Count;
            foreach (int assumption in _assumptions)
            {
                if (table.Goal.Covers(_graph.Sentences[assumption]))
                {
                    AddAnswer(table, assumption);
                }
            }
        }

        return table;
    }

    /// <summary>Proves the rule's premises from the given one on, in every way, and draws its conclusion each time.</summary>
    /// <param name="facts">The fact for each premise so far.</param>
    private void Satisfy(SubgoalTable table, Application application, int premise, int[] facts)
    {
        Rule rule = index.Rules[application.Rule];
        int length = _graph.Sentences.Instantiate(rule[premise], application.Bindings, _scratch);
        if (length < 0)
        {
            _graph.Cutoffs |= Cutoffs.SentenceLength;
            return;
        }

        _fuel -= length;
        ReadOnlySpan<Token> sentence = _scratch.AsSpan(0, length);
        if (premise == rule.PremiseCount)
        {
            Conclude(table, application.Rule, facts, sentence);
            return;
        }

        bool firstOnly = table.FirstOnly && AnyAnswerWillDo(table, rule, premise, sentence);
        SubgoalTable subgoal = Solve(sentence.Renumbered(), table.RemainingDepth - 1, firstOnly);
        table.DependsOnDepth |= subgoal.DependsOnDepth || subgoal.IsActive;
        for (int answer = 0; answer < subgoal.Answers.Count && !table.IsSatisfied; answer++)
        {
            _fuel--;
            if (_fuel < 0)
            {
                return;
            }

            int fact = subgoal.Answers[answer];
            facts[premise] = fact;
            var matcher = new Matcher(rule[premise], _graph.Sentences.Buffer, _graph.Sentences.RangeOf(fact), application.Bindings);
            while (matcher.Next(ref _fuel))
            {
                if (!table.IsSatisfied)
                {
                    Satisfy(table, application, premise + 1, facts);
                }
            }
        }
    }

    /// <summary>Whether nothing that is tested later can reject an answer to the subgoal, so that its first is enough.</summary>
    private static bool AnyAnswerWillDo(SubgoalTable table, Rule rule, int premise, ReadOnlySpan<Token> subgoal)
    {
        ReadOnlySpan<Token> laterPremises = rule.Tokens[rule.RangeOf(premise).End..rule.RangeOf(rule.PremiseCount).Start];
        uint testedLater = laterPremises.VariableSet;
        if (!table.TakesAnyConclusion)
        {
            testedLater |= rule.Conclusion.VariableSet;
        }

        return (subgoal.VariableSet & testedLater) == 0;
    }

    private void Conclude(SubgoalTable table, int rule, int[] premises, ReadOnlySpan<Token> sentence)
    {
        if (!sentence.IsConcrete)
        {
            _graph.Cutoffs |= Cutoffs.UnboundVariable;
            return;
        }

        if (!table.TakesAnyConclusion && !table.Goal.Covers(sentence))
        {
            return;
        }

        int conclusion = Intern(sentence);
        int depth = _graph.DepthOfStepOn(premises);
        bool wasProved = _graph.IsProved(conclusion);
        if (depth <= _limits.Depth)
        {
            bool isShallowest = _graph.Reach(FindOrAddStep(rule, premises, conclusion), depth);
            _foundShallowerProof |= isShallowest && wasProved;
        }
        else if (!wasProved)
        {
            _graph.Cutoffs |= Cutoffs.Depth;
            return;
        }

        AddAnswer(table, conclusion);
    }

    private int FindOrAddStep(int rule, int[] premises, int conclusion)
    {
        ulong key = Phrases.Mix((ulong)rule, (ulong)conclusion << 32);
        foreach (int premise in premises)
        {
            key = Phrases.Mix(key, (ulong)premise);
        }

        if (!_steps.TryGetValue(key, out int step))
        {
            step = _graph.AddStep(rule, premises, conclusion);
            _steps[key] = step;
        }

        return step;
    }

    private void AddAnswer(SubgoalTable table, int fact)
    {
        if (_answered.Add((table.Id, fact)))
        {
            table.Answers.Add(fact);
            _foundNewAnswer = true;
        }
    }

    private int Intern(ReadOnlySpan<Token> sentence)
    {
        if (_graph.Sentences.Count >= _limits.Sentences)
        {
            _graph.Cutoffs |= Cutoffs.Sentences;
            _fuel = -1;
        }

        return _graph.Intern(sentence);
    }
}
