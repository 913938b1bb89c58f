using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>
/// Narrows a rule so that a step of a wrong proof no longer holds. The rule gets an exception, which is another assumption about one of
/// the step's phrases, or a guard against a frame word that one of its variables has bound.
/// </summary>
internal static class Refutation
{
    /// <summary>Only so many steps of a proof are blamed, from its end.</summary>
    private const int MaxSteps = 8;

    /// <param name="wrong">The goals of the example that come out wrong.</param>
    /// <param name="graph">The model's answers to those.</param>
    public static IEnumerable<Revision> In(Example example, int[] wrong, ProofGraph graph, SearchSample sample)
    {
        IEnumerable<int> steps = wrong
            .Where(goal => !graph.AnswersTo(goal).IsEmpty)
            .SelectMany(goal => graph.ShallowestProofOf(graph.AnswersTo(goal)[0]).TakeLast(MaxSteps));
        foreach (int step in steps.Distinct())
        {
            Rule rule = graph.RuleOf(step);
            if (sample.Given.Contains(rule) || Inventions.DefinedBy(rule) is not null || rule.PremiseCount == InputLimits.MaxPremises)
            {
                continue;
            }

            IEnumerable<Sentence> unused = example.Assumptions.Except(graph.PremisesOf(step).ToArray().Select(graph.SentenceOf));
            foreach (Sentence premise in PremisesAgainst(rule, graph.BindingsOf(step), [.. unused], sample.Frame))
            {
                yield return Revision.Replacing(rule, Rule.Create([.. rule.Premises, premise], Sentence.Of(rule.Conclusion)));
            }
        }
    }

    private static IEnumerable<Sentence> PremisesAgainst(Rule rule, Substitution bindings, Sentence[] assumptions, FrameWords frame)
    {
        (Token Variable, Token[] Phrase)[] bound =
        [
            .. Enumerable
                .Range(0, rule.VariableCount)
                .Select(Tokens.Variable)
                .Select(variable => (variable, Phrase: bindings.Apply([variable]).Tokens.ToArray()))
                .Where(each => each.Phrase.All(token => token.IsWord && !TheorySymbols.Has(token))),
        ];
        foreach ((Token variable, Token[] phrase) in bound)
        {
            foreach (Token word in phrase.Where(frame.Contains))
            {
                yield return new Sentence([variable, TheorySymbols.Without, word]);
            }

            foreach (Sentence assumption in assumptions.Where(assumption => assumption.Tokens.Find(phrase) >= 0))
            {
                Token[] aboutOne = Blanked([.. assumption.Tokens], variable, phrase);
                Token[] aboutAll = bound.Aggregate(aboutOne, (pattern, other) => Blanked(pattern, other.Variable, other.Phrase));
                yield return new Sentence([TheorySymbols.Unless, .. aboutOne]);
                yield return new Sentence([TheorySymbols.Unless, .. aboutAll]);
            }
        }
    }

    private static Token[] Blanked(Token[] pattern, Token variable, Token[] phrase)
    {
        int at = pattern.Find(phrase);
        return at < 0 ? pattern : [.. pattern[..at], variable, .. pattern[(at + phrase.Length)..]];
    }
}
