using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>A goal of the training data: its example, and its number there. An <see cref="Override"/> has a negative number.</summary>
internal readonly record struct GoalId(int Example, int Index);

/// <summary>A step of a proof with its sentences reduced to keys. Premises that are assumptions are left out.</summary>
internal sealed record Edge(ulong Step, ulong Conclusion, ulong[] Premises);

/// <summary>Some proofs of one goal, as the edges of an and/or graph. An assumed goal holds whatever the rules are.</summary>
internal sealed record GoalProofs(GoalId Id, bool Provable, ulong Goal, bool IsAssumed, Edge[] Edges);

/// <param name="IsGood">Whether it was met in a proof of a provable goal. Only good steps are generalised.</param>
internal sealed record SeenStep(Rule Step, bool IsGood);

/// <summary>
/// What proposing and proving showed about some examples. Pruning reads the goals, and abstraction reads the steps. Every edge of a goal
/// stands for one of the steps.
/// </summary>
internal sealed record Observation(GoalProofs[] Goals, SeenStep[] Steps)
{
    /// <summary>Collects, for each goal of an example, the proposer's steps and those of the model's own proofs.</summary>
    /// <param name="isFirst">Whether the example is new to the working set. If not, proposals that never change are left out.</param>
    /// <param name="findsOverrides">Whether to look for an <see cref="Override"/>.</param>
    public static Observation Of(
        int id,
        Example example,
        bool isFirst,
        IProposer proposer,
        ModelProver prover,
        bool findsOverrides,
        InductionLimits limits
    )
    {
        Goal[] goals = [.. example.Questions.SelectMany(question => question.Goals)];

        // These are taken for all goals first, because a proposer uses the prover too, and so overwrites its proof graph.
        Rule[][] modelSteps = ModelStepsByGoal(example, goals, proposer, prover, limits);
        HashSet<ulong> assumed = [.. example.Assumptions.Select(assumption => assumption.Key)];
        var proofs = new List<GoalProofs>();
        var seen = new HashSet<SeenStep>();
        foreach ((int index, Goal goal) in goals.Index())
        {
            bool isAssumed = assumed.Contains(goal.Sentence.Key);
            Rule[] steps = [];
            if (!isAssumed)
            {
                bool proposes = goal.Provable ? isFirst || proposer.DependsOnModel(goal) : proposer.TriesUnprovable;
                IEnumerable<Rule> proposed = proposes ? proposer.Propose(example, goal, prover) : [];
                steps = [.. proposed.Union(modelSteps[index])];
            }

            // A goal without steps is recorded, once, only if the lack of them makes it come out wrong.
            bool isWrongWithoutSteps = goal.Provable != isAssumed;
            if (steps.Length > 0 || (isFirst && isWrongWithoutSteps))
            {
                Edge[] edges = Array.ConvertAll(steps, step => EdgeOf(step, assumed));
                proofs.Add(new GoalProofs(new GoalId(id, index), goal.Provable, goal.Sentence.Key, isAssumed, edges));
                seen.UnionWith(steps.Select(step => new SeenStep(step, goal.Provable)));
            }
        }

        if (findsOverrides && modelSteps[0].Length > 0)
        {
            foreach (Rule step in Override.StepsThatSpoil(goals[0].Sentence, prover, limits))
            {
                Edge edge = EdgeOf(step, assumed);
                proofs.Add(new GoalProofs(Override.GoalIdOf(id, step), Provable: false, edge.Conclusion, IsAssumed: false, [edge]));
                seen.Add(new SeenStep(step, IsGood: false));
            }
        }

        var observation = new Observation([.. proofs], [.. seen]);
        return prover.Model.Task.HasQueries ? Join([observation, OfWrongAnswers(id, example, prover, assumed, limits)]) : observation;
    }

    public static Observation Join(IReadOnlyCollection<Observation> parts) =>
        new([.. parts.SelectMany(part => part.Goals)], [.. parts.SelectMany(part => part.Steps).Distinct()]);

    /// <param name="assumed">The keys of the example's assumptions.</param>
    public static Edge EdgeOf(Rule step, IReadOnlySet<ulong> assumed)
    {
        // Exceptions and built-in premises have no proofs, and positions are assumed. Only known rules have those.
        IEnumerable<ulong> premises = step.Premises.Where(NeedsProof).Select(premise => premise.Key);
        return new Edge(step.Key, step.Conclusion.StableHash(), [.. premises.Where(key => !assumed.Contains(key))]);
    }

    private static bool NeedsProof(Sentence premise) =>
        TheoryRules.IsOrdinary(premise)
        && !(premise.Tokens is [.., TheorySymbols.At, _] && !premise.Tokens.ToArray().Any(TheorySymbols.IsInvented));

    /// <summary>A question has one answer, so each other answer that the model proves is an unprovable goal.</summary>
    private static Observation OfWrongAnswers(int id, Example example, ModelProver prover, HashSet<ulong> assumed, InductionLimits limits)
    {
        ProofGraph graph = prover.Answer(example);
        var proofs = new List<GoalProofs>();
        var seen = new HashSet<SeenStep>();
        foreach ((int index, Question question) in example.Questions.Index())
        {
            IEnumerable<int> wrong = graph
                .AnswersTo(index)
                .ToArray()
                .Where(fact => !graph.Sentences[fact].Same(question.Goals[0].Sentence));
            foreach (int fact in limits.RivalOutputs.Take(wrong.Where(fact => graph.DepthOf(fact) > 0)))
            {
                Rule[] steps = [.. graph.ProofsWithin(fact, limits.ProofSteps).Select(graph.InstanceOf)];
                Sentence goal = graph.SentenceOf(fact);
                Edge[] edges = Array.ConvertAll(steps, step => EdgeOf(step, assumed));
                proofs.Add(
                    new GoalProofs(Override.GoalIdOf(id, Rule.Create([], goal)), Provable: false, goal.Key, IsAssumed: false, edges)
                );
                seen.UnionWith(steps.Select(step => new SeenStep(step, IsGood: false)));
            }
        }

        return new Observation([.. proofs], [.. seen]);
    }

    /// <summary>For each goal, the steps of the model's proofs of it that are to be recorded.</summary>
    private static Rule[][] ModelStepsByGoal(Example example, Goal[] goals, IProposer proposer, ModelProver prover, InductionLimits limits)
    {
        ProofGraph graph = prover.Prove(example);
        if (graph.Cutoffs.HasFlag(Cutoffs.Sentences))
        {
            limits.TrainingSentences.NoteReached();
        }

        if (graph.Cutoffs.HasFlag(Cutoffs.Work))
        {
            limits.TrainingWork.NoteReached();
        }

        var steps = new Rule[goals.Length][];
        foreach ((int index, Goal goal) in goals.Index())
        {
            steps[index] = [];
            if (graph.AnswersTo(index) is [var fact, ..] && NeedsModelProofs(example, goal, proposer, prover.Model))
            {
                steps[index] = [.. graph.ProofsWithin(fact, limits.ProofSteps).Select(graph.InstanceOf)];
            }
        }

        return steps;
    }

    private static bool NeedsModelProofs(Example example, Goal goal, IProposer proposer, CompiledModel model)
    {
        if (goal.Provable && proposer.JudgesProofs(example, goal))
        {
            return false;
        }

        // While the model covers the proof in the data, other proofs are left out, so that pruning cannot prefer an accidental one.
        bool coversGivenProof = goal.Steps.Length > 0 && goal.Steps.All(step => model.Rules.Any(rule => rule.Covers(step)));
        return !coversGivenProof;
    }
}
