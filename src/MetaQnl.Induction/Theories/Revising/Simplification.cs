using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>Drops the rules that do not pay for themselves.</summary>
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

        return model;
    }
}
