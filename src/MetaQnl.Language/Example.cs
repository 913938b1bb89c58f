namespace MetaQnl.Language;

/// <summary>One record of the data: its assumptions and every question about them, so a theory is closed only once.</summary>
internal sealed record Example(Sentence[] Assumptions, Question[] Questions, Place Place)
{
    /// <summary>What its sentences say, where the data tells and a learner has a use for it.</summary>
    public Meaning? Meaning { get; init; }

    /// <summary>Whether it has a goal that should have no proof, or a question with one answer.</summary>
    public bool CanRefuteRules => Array.Exists(Questions, each => each.Query is not null || !each.Goals.All(goal => goal.Provable));

    /// <summary>Whether the question needs reasoning from the assumptions, and the data does not say how.</summary>
    public bool IsUnguided(Question question) => Assumptions.Length > 0 && Array.Exists(question.Goals, LacksSteps);

    private bool LacksSteps(Goal goal) => goal is { Provable: true, Steps: [] } && !Assumptions.Contains(goal.Sentence);
}

/// <summary>What is graded. It is answered rightly only if all of its goals are.</summary>
/// <param name="Depth">The depth of its proof, where the data gives one.</param>
internal sealed record Question(Goal[] Goals, int? Depth = null, ClosedStatement? Closed = null)
{
    /// <summary>
    /// For a question with one answer, its one goal with a variable in place of that answer. Every other answer is then unprovable.
    /// </summary>
    public Sentence? Query { get; init; }

    /// <summary>What stands in one word with its blank. This is for display, and is not stored.</summary>
    public Affixes Affixes { get; init; } = Affixes.None;

    /// <summary>The assumptions that matter to it, counted from 0, where the data says.</summary>
    public int[] Support { get; init; } = [];
}

/// <summary>
/// A statement about a closed world as it was asked. It is true if its one goal has a proof or, if it is a denial, has none.
/// </summary>
internal sealed record ClosedStatement(Sentence Text, bool IsDenial);

/// <summary>A sentence that should have a proof, or should have none.</summary>
/// <param name="Steps">The steps of its proofs, where the data gives them.</param>
internal sealed record Goal(Sentence Sentence, bool Provable, Rule[] Steps);

/// <summary>A sentence as a rule without variables. A fact has no conditions.</summary>
internal sealed record Reading(Sentence[] Conditions, Sentence Conclusion);

/// <summary>A reading for each assumption of an example, and the term that each question asks for.</summary>
internal sealed record Meaning(Reading[] Assumptions, Sentence[] Goals)
{
    public IEnumerable<Sentence> Terms => Assumptions.SelectMany(reading => reading.Conditions.Append(reading.Conclusion)).Concat(Goals);
}
