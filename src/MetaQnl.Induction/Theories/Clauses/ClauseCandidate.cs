using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>A clause as rules, with the cases that it would decide. Cases are numbered as the goals of the sample are.</summary>
/// <param name="Right">The provable goals that it proves, and the questions to which it gives the right answer and no other.</param>
/// <param name="Wrong">The unprovable goals that it proves, and the other questions that it answers.</param>
/// <param name="Conditions">How many choices the search has made for it.</param>
internal sealed record ClauseCandidate(Rule[] Rules, int[] Right, int[] Wrong, int Conditions)
{
    /// <summary>
    /// Whether an earlier clause can hide its wrong answers. That is not so if it concludes a plain sentence, which other rules build on.
    /// </summary>
    public bool CanBeOverruled => Rules[0].Conclusion.Contains(TheorySymbols.Answer);
}
