using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>A rule that would conclude a goal, with the premises that hold and those that do not.</summary>
internal sealed record PartialStep(Sentence Goal, Rule Rule, Sentence[] Has, Sentence[] Lacks)
{
    /// <summary>The rule's exceptions and built-in premises, with the phrases that are known so far.</summary>
    public Sentence[] Conditions { get; init; } = [];

    /// <summary>Null unless it lacks nothing, and fails by one of its <see cref="Conditions"/>.</summary>
    public Obstacle? Obstacle { get; init; }
}

/// <summary>
/// Applies rules backwards, and either finds each premise among what holds or leaves it lacking. What it finds are only
/// suggestions, so it just stops when its budget is spent.
/// </summary>
/// <param name="instancesOf">The sentences that hold and match a pattern.</param>
/// <param name="budget">The partial attempts that it may make, over all goals.</param>
internal sealed class Abduction(CompiledModel model, Func<Sentence, IEnumerable<Sentence>> instancesOf, int budget)
{
    /// <summary>How many of the sentences that match a premise are tried for it.</summary>
    private const int MaxInstances = 64;

    private readonly Dictionary<Sentence, Sentence[]> _instances = [];
    private long _fuel = model.Limits.Work;

    /// <summary>Whether it has stopped for lack of budget, so that attempts may be missing.</summary>
    public bool IsBudgetSpent => budget <= 0;

    /// <summary>An attempt is dropped as soon as it would lack a premise that fails this.</summary>
    public Func<Sentence, bool> MayLack { get; init; } = _ => true;

    /// <summary>Whether an attempt that lacks nothing is kept if it has an <see cref="Obstacle"/>.</summary>
    public bool FindsObstacles { get; init; }

    /// <summary>The attempts at the goal that lack at least one premise, or have an obstacle.</summary>
    public List<PartialStep> At(Sentence goal)
    {
        var attempts = new List<PartialStep>();
        foreach (Application application in model.Conclusions.ApplicationsTo(goal, new Slice(0, goal.Length), ref _fuel))
        {
            Rule rule = model.Rules[application.Rule];
            Substitution bound = Substitution.Of(application.Bindings, goal);
            Sentence[] premises = [.. rule.Premises.Select(premise => bound.Apply(premise))];
            var attempt = new PartialStep(goal, rule, Has: [], Lacks: [])
            {
                Conditions = Array.FindAll(premises, premise => !TheoryRules.IsOrdinary(premise)),
            };
            Extend(attempt, Array.FindAll(premises, premise => TheoryRules.IsOrdinary(premise)), attempts);
        }

        return attempts;
    }

    private static Sentence[] Apply(Substitution bound, Sentence[] sentences) =>
        Array.ConvertAll(sentences, sentence => bound.Apply(sentence));

    /// <summary>Decides one of the open premises in every way: by each sentence that matches it, and by leaving it lacking.</summary>
    private void Extend(PartialStep attempt, Sentence[] open, List<PartialStep> attempts)
    {
        budget--;
        if (budget < 0)
        {
            return;
        }

        if (open.Length == 0)
        {
            if (IsInformative(attempt))
            {
                attempts.Add(attempt);
            }
            else if (FindsObstacles && attempt.Lacks.Length == 0 && Obstacle.Among(attempt.Conditions, instancesOf) is { } obstacle)
            {
                attempts.Add(attempt with { Obstacle = obstacle });
            }

            return;
        }

        // The premise with the most words has the fewest matches.
        Sentence next = open.MaxBy(premise => premise.Tokens.ToArray().Count(token => !token.IsVariable))!;
        Sentence[] rest = [.. open.Where(premise => !ReferenceEquals(premise, next))];
        foreach (Sentence fact in InstancesOf(next))
        {
            var bindings = new Slice[next.Tokens.VariableCount];
            var matcher = new Matcher(next, fact, new Slice(0, fact.Length), bindings);
            while (budget > 0 && matcher.Next(ref _fuel))
            {
                Substitution bound = Substitution.Of(bindings, fact);
                PartialStep extended = attempt with
                {
                    Has = [.. attempt.Has, fact],
                    Lacks = Apply(bound, attempt.Lacks),
                    Conditions = Apply(bound, attempt.Conditions),
                };
                Extend(extended, Apply(bound, rest), attempts);
            }
        }

        if (MayLack(next))
        {
            Extend(attempt with { Lacks = [.. attempt.Lacks, next] }, rest, attempts);
        }
    }

    /// <summary>Whether the attempt lacks something, and none of that is the goal itself or could have been matched.</summary>
    /// <remarks>An attempt with a false built-in premise would fail even if it lacked nothing.</remarks>
    private bool IsInformative(PartialStep attempt) =>
        attempt.Lacks.Length > 0
        && !attempt.Conditions.Any(Obstacle.IsFalseBuiltIn)
        && !attempt.Lacks.Any(premise => premise.Covers(attempt.Goal) || InstancesOf(premise).Length > 0);

    private Sentence[] InstancesOf(Sentence premise)
    {
        var pattern = new Sentence(premise.Tokens.Renumbered());
        if (!_instances.TryGetValue(pattern, out Sentence[]? instances))
        {
            instances = [.. instancesOf(pattern).Take(MaxInstances)];
            _instances[pattern] = instances;
        }

        return instances;
    }
}
