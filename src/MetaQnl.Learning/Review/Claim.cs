using MetaQnl.Language;

namespace MetaQnl.Learning;

/// <summary>
/// What an example says of one goal, reduced to keys so that it can be compared with all other examples. Only claims on the same topic
/// can contradict each other: by giving the topic two different answers, or by disagreeing on whether one goal is provable.
/// </summary>
/// <param name="Finding">The position in the review of the finding that it comes from.</param>
/// <param name="Topic">
/// The input of a pair or of a set, and otherwise the query or the goal. Where more assumptions or another order of them can change the
/// answer, it also covers the list of assumptions.
/// </param>
internal sealed record Claim(int Finding, ulong Topic, ulong Goal, bool Provable, ulong[] Assumptions)
{
    /// <summary>The claims of one question. A set is a single answer, so all its members together make one claim.</summary>
    /// <param name="isMonotonic">See <see cref="IsMonotonic"/>.</param>
    public static IEnumerable<Claim> Of(int finding, Example example, Question question, TaskKind task, bool isMonotonic)
    {
        if (task.HasSets)
        {
            ulong input = KeyOfSet(example.Assumptions);
            ulong answer = KeyOfSet(question.Goals.Select(goal => goal.Sentence));
            return [new Claim(finding, input, answer, Provable: true, Assumptions: [])];
        }

        ulong[] assumptions = Array.ConvertAll(example.Assumptions, assumption => assumption.Key);
        ulong[] context = isMonotonic && question.Query is null ? [] : assumptions;
        return question.Goals.Select(goal =>
        {
            ulong topic = context.Aggregate(question.Query?.Key ?? TopicOf(goal), Phrases.Mix);
            return new Claim(finding, topic, goal.Sentence.Key, goal.Provable, assumptions);
        });
    }

    /// <summary>Whether these rules keep every proof when assumptions are added or reordered. Exceptions and positions do not.</summary>
    public static bool IsMonotonic(IEnumerable<Rule> rules) => !rules.Any(rule => Array.Exists(rule.Tokens.ToArray(), TheorySymbols.Has));

    /// <summary>The findings whose claims the example contradicts.</summary>
    public static IEnumerable<int> ContradictedBy(Example example, ILookup<ulong, Claim> byTopic, TaskKind task, bool isMonotonic)
    {
        // The example's own claims come from no finding, so their number is never read.
        IEnumerable<Claim> ownClaims = example.Questions.SelectMany(question => Of(finding: 0, example, question, task, isMonotonic));
        return ownClaims.SelectMany(own => byTopic[own.Topic].Where(own.Contradicts)).Select(claim => claim.Finding);
    }

    private static ulong TopicOf(Goal goal) => Pairs.Input(goal.Sentence).StableHash();

    /// <summary>A key that does not depend on the order of the sentences.</summary>
    private static ulong KeyOfSet(IEnumerable<Sentence> sentences) => sentences.Aggregate(0UL, (sum, sentence) => sum + sentence.Key);

    /// <summary>Whether no model can satisfy both this claim and another on the same topic.</summary>
    private bool Contradicts(Claim other)
    {
        if (Goal != other.Goal)
        {
            return Provable && other.Provable;
        }

        if (Provable == other.Provable)
        {
            return false;
        }

        // Either the topic says that the assumptions are the same, or a goal stays provable wherever all its assumptions are made.
        Claim provable = Provable ? this : other;
        Claim unprovable = Provable ? other : this;
        return !provable.Assumptions.Except(unprovable.Assumptions).Any();
    }
}

/// <summary>An example that contradicts a claim of a finding.</summary>
/// <param name="Finding">The finding's position in the review.</param>
internal sealed record Rivalry(int Finding, int Example);
