using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>What stops a step whose ordinary premises all hold.</summary>
/// <param name="Premise">The exception or built-in premise that fails, with the step's phrases in it.</param>
/// <param name="Blocker">The sentence that blocks the exception. It is null for a built-in premise.</param>
internal sealed record Obstacle(Sentence Premise, Sentence? Blocker)
{
    /// <summary>The first of a step's exceptions and built-in premises that fails, or null if none does.</summary>
    /// <param name="instancesOf">The sentences that hold and match a pattern.</param>
    public static Obstacle? Among(Sentence[] premises, Func<Sentence, IEnumerable<Sentence>> instancesOf)
    {
        if (Array.Find(premises, IsFalseBuiltIn) is { } builtIn)
        {
            return new Obstacle(builtIn, Blocker: null);
        }

        foreach (Sentence premise in premises.Where(premise => ExceptionPremise.IsException(premise)))
        {
            if (BlockerOf(premise, instancesOf) is { } blocker)
            {
                return new Obstacle(premise, blocker);
            }
        }

        return null;
    }

    public static bool IsFalseBuiltIn(Sentence premise) =>
        BuiltIns.IsBuiltIn(premise) && premise.Tokens.IsConcrete && !BuiltIns.Holds(premise);

    private static Sentence? BlockerOf(Sentence premise, Func<Sentence, IEnumerable<Sentence>> instancesOf)
    {
        ExceptionPremise exception = ExceptionPremise.Of(premise);
        return instancesOf(exception.Blockers).FirstOrDefault(fact => !exception.HasWindow || exception.IsInWindow(fact));
    }
}
