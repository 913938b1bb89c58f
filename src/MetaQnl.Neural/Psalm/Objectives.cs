using System.Numerics.Tensors;
using MetaQnl.Language;

namespace MetaQnl.Neural;

/// <summary>
/// The four losses of the PSALM paper, one for each <see cref="Objective"/>. Each records itself on the tape of the rules, and returns its
/// value. One thread uses it.
/// </summary>
internal sealed class Objectives
{
    private const int RelaxedProofCount = 32;
    private const float NoiseDeviation = 0.1f;

    /// <summary>Four times as many numbers as an example can have rules.</summary>
    private const int NoiseLength = 4 * SoftRules.RulesPerSentence * Lexicon.MaxSentences;

    private readonly Random _random;
    private readonly SoftSearch _relaxedSearch;

    /// <summary>Drawing each number afresh would take longer than the search, so each goal gets a random stretch of these.</summary>
    private readonly float[] _noise = new float[NoiseLength];
    private float[] _labels = [];

    public Objectives(int maxDepth, Random random)
    {
        _random = random;
        _relaxedSearch = new SoftSearch(new SearchSettings(maxDepth, ProofCount: RelaxedProofCount));
        foreach (ref float value in _noise.AsSpan())
        {
            // The Box-Muller transform gives a normal distribution.
            float radius = MathF.Sqrt(-2 * MathF.Log(1 - random.NextSingle()));
            value = NoiseDeviation * radius * MathF.Cos(MathF.Tau * random.NextSingle());
        }
    }

    public static bool NeedsMeanings(Objective objective) => objective is Objective.Rules or Objective.Demonstrations;

    /// <summary>The cross-entropy of the best proof's weakest step.</summary>
    public static float EndToEnd(SoftRules rules, SoftProof best, bool isProvable)
    {
        SoftStep weakest = best.Steps.MinBy(step => step.Score);
        Tensor score = rules.Tape.Gather(rules.Scores, [CellOf(weakest, rules)], columns: 1);
        return CrossEntropy(rules.Tape, score, isProvable);
    }

    /// <summary>The cross-entropy of the smooth maximum, over some proofs, of the smooth minimum of their steps.</summary>
    public static float Relaxed(SoftRules rules, SoftProof[] proofs, bool isProvable)
    {
        List<SoftStep> steps = [];
        var proofEnds = new int[proofs.Length];
        for (int proof = 0; proof < proofs.Length; proof++)
        {
            steps.AddRange(proofs[proof].Steps);
            proofEnds[proof] = steps.Count;
        }

        Tape tape = rules.Tape;
        Tensor stepScores = tape.Gather(rules.Scores, [.. steps.Select(step => CellOf(step, rules))], steps.Count);

        // The steps' own scores include the noise. It has no gradient, so it is enough to overwrite the values with them.
        for (int step = 0; step < steps.Count; step++)
        {
            tape[stepScores][step] = steps[step].Score;
        }

        Tensor proofScores = tape.SmoothExtremes(stepScores, proofEnds, sign: -1);
        Tensor score = tape.SmoothExtremes(proofScores, [proofs.Length], sign: 1);
        return CrossEntropy(tape, score, isProvable);
    }

    /// <summary>
    /// The negative log-likelihood of the shallowest true proof, where each goal picks its rule by a softmax. It is 0 without a proof.
    /// </summary>
    public static float Demonstration(SoftRules rules, Meaning meaning, int question)
    {
        Dictionary<Sentence, int> assumptionByTerm = ShallowestDerivations(meaning);
        HashSet<int> visited = [];
        Sentence asked = meaning.Goals[question];
        return assumptionByTerm.ContainsKey(asked) ? LossOfProof(asked, rules.GoalOf(question)) : 0;

        float LossOfProof(Sentence term, int goal)
        {
            if (!visited.Add(goal))
            {
                return 0;
            }

            int assumption = assumptionByTerm[term];
            Sentence[] conditions = meaning.Assumptions[assumption].Conditions;
            int rule = SoftRules.RuleOf(assumption, conditions.Length);
            float ofStep = rules.Tape.Policy(rules.Scores.RowRange(goal, count: 1), rule, advantage: 1, entropyWeight: 0);
            int firstCondition = SoftRules.FirstConditionOf(rule);
            return ofStep + conditions.Select((condition, index) => LossOfProof(condition, firstCondition + index)).Sum();
        }
    }

    /// <summary>How many of an example's questions have a true proof.</summary>
    public static int CountDemonstrations(Meaning meaning) => meaning.Goals.Count(ShallowestDerivations(meaning).ContainsKey);

    /// <summary>One objective's loss on an example. Where it concerns a question, it is the mean over the questions.</summary>
    /// <param name="bestProofs">One for each question.</param>
    public float LossOf(Objective objective, SoftRules rules, Example example, SoftProof[] bestProofs)
    {
        if (objective == Objective.Rules)
        {
            return Representation(rules, example.Meaning!);
        }

        return Enumerable.Range(0, example.Questions.Length).Select(LossOfQuestion).Average();

        float LossOfQuestion(int question)
        {
            bool isProvable = example.Questions[question].Goals[0].Provable;
            return objective switch
            {
                Objective.EndToEnd => EndToEnd(rules, bestProofs[question], isProvable),
                Objective.Relaxed => Relaxed(rules, _relaxedSearch.Run(rules, rules.GoalOf(question), AddNoise), isProvable),
                _ => example.Meaning is { } meaning ? Demonstration(rules, meaning, question) : 0,
            };
        }
    }

    /// <summary>
    /// Each true condition and goal must unify with the true heads that equal it, and with no other head. The few pairs that must unify
    /// weigh as much together as the many that must not.
    /// </summary>
    public float Representation(SoftRules rules, Meaning meaning)
    {
        Tensor scores = rules.Scores;
        ILookup<Sentence, int> rulesByHead = meaning
            .Assumptions.Index()
            .ToLookup(reading => reading.Item.Conclusion, reading => SoftRules.RuleOf(reading.Index, reading.Item.Conditions.Length));
        TrueGoal[] goals = [.. TrueGoals(rules, meaning)];
        int pairs = goals.Length * rules.Count;
        int equalPairs = goals.Sum(goal => rulesByHead[goal.Term].Count());
        Span<float> labels = ClearedLabels(scores.Size);
        foreach (TrueGoal goal in goals)
        {
            Span<float> row = labels.Slice(goal.Row * rules.Count, rules.Count);
            row.Fill(-1);
            foreach (int rule in rulesByHead[goal.Term])
            {
                row[rule] = (float)(pairs - equalPairs) / equalPairs;
            }
        }

        return rules.Tape.CrossEntropy(scores, labels, 1f / pairs);
    }

    private static int CellOf(SoftStep step, SoftRules rules) => (step.Goal * rules.Count) + step.Rule;

    private static float CrossEntropy(Tape tape, Tensor score, bool isProvable) =>
        tape.CrossEntropy(score, [isProvable ? 1 : -1], weight: 1);

    /// <summary>For each term that follows from the true rules, the first assumption that concludes it in the earliest round.</summary>
    private static Dictionary<Sentence, int> ShallowestDerivations(Meaning meaning)
    {
        Dictionary<Sentence, int> assumptionByTerm = [];
        int countBefore;
        do
        {
            countBefore = assumptionByTerm.Count;
            int[] applicable = [.. Enumerable.Range(0, meaning.Assumptions.Length).Where(IsApplicable)];
            foreach (int assumption in applicable)
            {
                assumptionByTerm.TryAdd(meaning.Assumptions[assumption].Conclusion, assumption);
            }
        } while (assumptionByTerm.Count > countBefore);

        return assumptionByTerm;

        bool IsApplicable(int assumption) => meaning.Assumptions[assumption].Conditions.All(assumptionByTerm.ContainsKey);
    }

    /// <summary>The conditions of the true rules, and then the questions.</summary>
    private static IEnumerable<TrueGoal> TrueGoals(SoftRules rules, Meaning meaning)
    {
        foreach ((int sentence, Reading reading) in meaning.Assumptions.Index())
        {
            int firstCondition = SoftRules.FirstConditionOf(SoftRules.RuleOf(sentence, reading.Conditions.Length));
            foreach ((int index, Sentence condition) in reading.Conditions.Index())
            {
                yield return new TrueGoal(condition, firstCondition + index);
            }
        }

        foreach ((int question, Sentence term) in meaning.Goals.Index())
        {
            yield return new TrueGoal(term, rules.GoalOf(question));
        }
    }

    private void AddNoise(Span<float> scores)
    {
        int start = _random.Next(_noise.Length - scores.Length);
        TensorPrimitives.Add(scores, _noise.AsSpan(start, scores.Length), scores);
    }

    private Span<float> ClearedLabels(int count)
    {
        if (_labels.Length < count)
        {
            _labels = new float[count];
        }

        Span<float> labels = _labels.AsSpan(0, count);
        labels.Clear();
        return labels;
    }

    /// <summary>A row of the goals, and the term that it should stand for.</summary>
    private readonly record struct TrueGoal(Sentence Term, int Row);
}
