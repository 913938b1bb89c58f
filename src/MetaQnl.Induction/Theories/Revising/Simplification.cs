using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>Drops the rules and the exceptions that do not pay for themselves.</summary>
internal static class Simplification
{
    public static ScoredRules Of(ScoredRules model, SearchSample sample, CancellationToken cancellation)
    {
        // A class keeps its rare wordings, since the search has found that they behave like the others.
        IEnumerable<Rule> droppable = model
            .Rules.Except(sample.Given)
            .Where(rule => Inventions.DefinedBy(rule) is not { } symbol || symbol == Inventions.Thing);
        foreach (Rule rule in droppable.Reverse().OrderByDescending(rule => rule.Symbols))
        {
            cancellation.ThrowIfCancellationRequested();
            model = model.Try(Revision.Replacing(rule));
        }

        // An exception with a window stays, since the ranking of answers may hide that it is needed.
        foreach (Rule rule in model.Rules.Except(sample.Given))
        {
            foreach (Sentence exception in rule.Premises.Where(IsExceptionWithoutWindow))
            {
                Rule shorter = Rule.Create([.. rule.Premises.Where(premise => !premise.Equals(exception))], Sentence.Of(rule.Conclusion));
                ScoredRules revised = model.Try(Revision.Replacing(rule, shorter));
                if (revised != model)
                {
                    // The shorter rule may number its variables anew, so its other exceptions wait for the next epoch.
                    model = revised;
                    break;
                }
            }
        }

        return model;
    }

    private static bool IsExceptionWithoutWindow(Sentence premise) =>
        premise.Tokens[0] == TheorySymbols.Unless && !premise.Tokens.Contains(TheorySymbols.After);
}
