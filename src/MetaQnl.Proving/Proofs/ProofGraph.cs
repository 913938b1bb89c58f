using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// All the proofs that one search found, as an and/or graph: a fact holds if any of its steps does, and a step if all of
/// its premises do. Proofs share facts, so the graph stays small where they are exponentially many. It may have cycles.
/// <para>
/// A fact is known by the number of its sentence in <see cref="Sentences"/>, which also holds goals and subgoals that are not proved.
/// A prover adds the answers goal by goal, and a set last. It owns its graph and overwrites it in the next search.
/// </para>
/// </summary>
internal sealed class ProofGraph(IReadOnlyList<Rule> rules)
{
    /// <summary>Stands for the rule of a step that only respells its premise. See <see cref="FormReader"/>.</summary>
    public const int Respelling = -1;

    private const int Unproved = int.MaxValue;
    private const int NoStep = -1;

    private readonly Arena<Fact> _facts = new();
    private readonly Arena<Step> _steps = new();
    private readonly Arena<int> _premises = new();
    private readonly Arena<int> _answers = new();
    private readonly Arena<Slice> _answersByGoal = new();
    private readonly HashSet<int> _visited = [];
    private readonly Dictionary<int, Substitution> _bindings = [];

    /// <summary>By step: a range of <see cref="_phrases"/>. It is empty unless the steps came from <see cref="AddBoundStep"/>.</summary>
    private readonly Arena<Slice> _phrasesByStep = new();
    private readonly Arena<Slice> _phrases = new();

    public SentenceTable Sentences { get; } = new();

    /// <summary>Whether each variable stood for one whole term.</summary>
    public bool BindsTerms { get; init; }

    public Cutoffs Cutoffs { get; set; }

    /// <summary>Rules as good as that of the first answer, each with the other output that it would give.</summary>
    public List<(Rule Rule, string Output)> Rivals { get; } = [];

    /// <summary>The rules of the cycle that <see cref="Cutoffs.ExceptionCycle"/> reports.</summary>
    public List<Rule> CycleRules { get; } = [];

    /// <summary>All the assumptions in order, with repeats. Only a <see cref="TheoryProver"/> lists them.</summary>
    public List<int> Assumptions { get; } = [];

    /// <summary>Whether the search gave a <see cref="Set"/>.</summary>
    public bool HasSet { get; private set; }

    /// <summary>The whole answer, where that is a set.</summary>
    public ReadOnlySpan<int> Set => AnswersTo(_answersByGoal.Count - 1);

    public int StepCount => _steps.Count;

    /// <summary>The assumptions and everything derived from them.</summary>
    public IEnumerable<int> Facts => Enumerable.Range(0, _facts.Count).Where(IsProved);

    /// <summary>False also for -1, which stands for a sentence that is not in the graph.</summary>
    public bool IsProved(int sentence) => sentence >= 0 && _facts[sentence].Depth != Unproved;

    /// <summary>The height of the fact's shallowest proof. Assumptions have 0.</summary>
    public int DepthOf(int fact) => _facts[fact].Depth;

    /// <summary>The height of a proof whose last step has these proved premises.</summary>
    [MethodImpl(Jit.Inline)]
    public int DepthOfStepOn(ReadOnlySpan<int> premises)
    {
        int depth = 1;
        foreach (int premise in premises)
        {
            depth = Math.Max(depth, DepthOf(premise) + 1);
        }

        return depth;
    }

    /// <summary>The proved instances of a goal. The backward chainer gives them in order of precedence.</summary>
    public ReadOnlySpan<int> AnswersTo(int goal) => _answers.Range(_answersByGoal[goal].Start, _answersByGoal[goal].Length);

    public bool IsRespelling(int step) => _steps[step].Rule == Respelling;

    public Rule RuleOf(int step) => IsRespelling(step) ? InstanceOf(step) : rules[_steps[step].Rule];

    /// <summary>The place of the step's rule in the model, from 0.</summary>
    public int RuleNumberOf(int step) => _steps[step].Rule;

    public int ConclusionOf(int step) => _steps[step].Conclusion;

    public ReadOnlySpan<int> PremisesOf(int step) => _premises.Range(_steps[step].Premises.Start, _steps[step].Premises.Length);

    /// <summary>The first step found among those that give the fact its depth, or -1 for an assumption.</summary>
    public int ShallowestStepOf(int fact) => _facts[fact].ShallowestStep;

    /// <summary>The steps that conclude the fact, from the last that was found to the first.</summary>
    public IEnumerable<int> StepsOf(int fact)
    {
        for (int step = _facts[fact].LastStep; step != NoStep; step = _steps[step].Earlier)
        {
            yield return step;
        }
    }

    /// <summary>The step as a rule, with its exceptions and built-in premises. Only an exception's own variables are left in it.</summary>
    public Rule InstanceOf(int step) =>
        step < _phrasesByStep.Count
            ? BindingsOf(step).Apply(RuleOf(step))
            : Rule.Create([.. PremisesOf(step).ToArray().Select(SentenceOf)], SentenceOf(ConclusionOf(step)));

    /// <summary>The phrases of a step's variables. They are found by matching, unless the prover has said what they are.</summary>
    public Substitution BindingsOf(int step)
    {
        if (step < _phrasesByStep.Count)
        {
            return Substitution.Of(_phrases.Range(_phrasesByStep[step].Start, _phrasesByStep[step].Length), Sentences.Buffer);
        }

        return _bindings.GetValueOrDefault(step) ?? RuleOf(step).Match(InstanceOf(step), fuel: long.MaxValue, BindsTerms)!;
    }

    /// <summary>Adds a step whose bindings are known, on premises that are proved. Returns the fact that it concludes.</summary>
    public int Conclude(int rule, ReadOnlySpan<int> premises, Substitution bindings)
    {
        int fact = Intern(bindings.Apply(rules[rule].Conclusion));
        int step = AddStep(rule, premises, fact);
        _bindings[step] = bindings;
        Reach(step, DepthOfStepOn(premises));
        return fact;
    }

    public Sentence SentenceOf(int sentence) => Sentence.Of(Sentences[sentence]);

    /// <summary>The steps of the fact's shallowest proof, each after those that it rests on.</summary>
    public List<int> ShallowestProofOf(int fact)
    {
        var steps = new List<int>();
        var visited = new HashSet<int>();
        Visit(fact);
        return steps;

        void Visit(int current)
        {
            int step = ShallowestStepOf(current);
            if (step != NoStep && visited.Add(step))
            {
                foreach (int premise in PremisesOf(step))
                {
                    Visit(premise);
                }

                steps.Add(step);
            }
        }
    }

    /// <summary>The steps of the fact's shallowest proof, and then of its other proofs until there are <paramref name="limit"/>.</summary>
    public List<int> ProofsOf(int fact, int limit)
    {
        List<int> steps = ShallowestProofOf(fact);
        HashSet<int> taken = [.. steps];
        HashSet<int> visited = [];
        for (int next = 0; next < steps.Count && steps.Count < limit; next++)
        {
            int conclusion = ConclusionOf(steps[next]);
            if (!visited.Add(conclusion))
            {
                continue;
            }

            foreach (int other in StepsOf(conclusion))
            {
                if (steps.Count < limit && taken.Add(other))
                {
                    steps.Add(other);
                    steps.AddRange(PremisesOf(other).ToArray().SelectMany(ShallowestProofOf).Where(taken.Add));
                }
            }
        }

        return steps;
    }

    /// <summary>Adds the numbers of the rules in the shallowest proofs of some goals' first answers.</summary>
    public void CollectRules(int firstGoal, int goals, HashSet<int> found)
    {
        _visited.Clear();
        for (int goal = firstGoal; goal < firstGoal + goals; goal++)
        {
            if (AnswersTo(goal) is [var first, ..])
            {
                Visit(first);
            }
        }

        void Visit(int fact)
        {
            int step = ShallowestStepOf(fact);
            if (step != NoStep && _visited.Add(step))
            {
                if (!IsRespelling(step))
                {
                    found.Add(_steps[step].Rule);
                }

                foreach (int premise in PremisesOf(step))
                {
                    Visit(premise);
                }
            }
        }
    }

    public void Clear()
    {
        Sentences.Clear();
        _bindings.Clear();
        _phrasesByStep.Clear();
        _phrases.Clear();
        CycleRules.Clear();
        Assumptions.Clear();
        Rivals.Clear();
        _facts.Clear();
        _steps.Clear();
        _premises.Clear();
        _answers.Clear();
        _answersByGoal.Clear();
        Cutoffs = Cutoffs.None;
    }

    /// <summary>The number of a sentence. If it is new, it is added as not proved.</summary>
    [MethodImpl(Jit.Hot)]
    public int Intern(ReadOnlySpan<Token> sentence)
    {
        int id = Sentences.Intern(sentence);
        if (id == _facts.Count)
        {
            var unproved = new Fact
            {
                Depth = Unproved,
                LastStep = NoStep,
                ShallowestStep = NoStep,
            };
            _facts.Add(unproved);
        }

        return id;
    }

    /// <summary>Returns the fact, or -1 if it was assumed already.</summary>
    public int Assume(ReadOnlySpan<Token> sentence)
    {
        int fact = Intern(sentence);
        bool known = IsProved(fact);
        _facts[fact].Depth = 0;
        return known ? -1 : fact;
    }

    /// <summary>Returns the new step. Its conclusion counts as proved only after <see cref="Reach"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public int AddStep(int rule, ReadOnlySpan<int> premises, int conclusion)
    {
        var range = new Slice(_premises.Add(premises), premises.Length);
        int step = _steps.Add(new Step(rule, conclusion, range, Earlier: _facts[conclusion].LastStep));
        _facts[conclusion].LastStep = step;
        return step;
    }

    /// <summary>Like <see cref="AddStep"/>, with bindings that point into <see cref="Sentences"/>. A search never uses both.</summary>
    public int AddBoundStep(int rule, ReadOnlySpan<int> premises, int conclusion, ReadOnlySpan<Slice> bindings)
    {
        _phrasesByStep.Add(new Slice(_phrases.Add(bindings), bindings.Length));
        return AddStep(rule, premises, conclusion);
    }

    /// <summary>Notes that the step has a proof of this height, and says whether that is the shallowest of its conclusion so far.</summary>
    public bool Reach(int step, int depth)
    {
        ref Fact fact = ref _facts[ConclusionOf(step)];
        if (depth >= fact.Depth)
        {
            return false;
        }

        fact.Depth = depth;
        fact.ShallowestStep = step;
        return true;
    }

    /// <summary>Gives the next goal its answers.</summary>
    public void AddAnswers(ReadOnlySpan<int> facts) => _answersByGoal.Add(new Slice(_answers.Add(facts), facts.Length));

    /// <summary>Gives the next goal this one answer, or none if it is not proved or is -1.</summary>
    public void AddAnswerIfProved(int sentence)
    {
        ReadOnlySpan<int> answers = IsProved(sentence) ? [sentence] : [];
        AddAnswers(answers);
    }

    /// <summary>Moves one of a goal's answers to the front.</summary>
    public void PutFirst(int goal, int fact)
    {
        int first = _answersByGoal[goal].Start;
        _answers[first + AnswersTo(goal).IndexOf(fact)] = _answers[first];
        _answers[first] = fact;
    }

    /// <summary>Makes a step the last of its conclusion's proof, even if another is shallower. It must not rest on itself.</summary>
    public void Prefer(int step) => _facts[ConclusionOf(step)].ShallowestStep = step;

    /// <summary>Gives the search its <see cref="Set"/>, once all goals have their answers.</summary>
    public void AddSet(ReadOnlySpan<int> facts)
    {
        AddAnswers(facts);
        HasSet = true;
    }

    private struct Fact
    {
        public int Depth;
        public int LastStep;
        public int ShallowestStep;
    }

    /// <param name="Earlier">The step before it with the same conclusion.</param>
    private readonly record struct Step(int Rule, int Conclusion, Slice Premises, int Earlier);
}
