using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Frees a rule for pairs from what its parts happen to share. Where a premise's input and output both stand whole in the
/// conclusion, they become variables, whatever is inside them. Anti-unification gets there only from very unlike examples.
/// </summary>
internal static class Opening
{
    /// <summary>Null if no premise can be opened.</summary>
    public static Rule? Of(Rule rule)
    {
        if (!rule.Conclusion.Contains(Token.MapsTo) || rule.VariableCount + (2 * rule.PremiseCount) > Limits.Variables)
        {
            return null;
        }

        (Token[] input, Token[] output) = ([.. Pairs.Input(rule.Conclusion)], [.. Pairs.Output(rule.Conclusion)]);
        var premises = new List<Sentence>();
        foreach (Sentence premise in rule.Premises.OrderByDescending(premise => Pairs.Output(premise).Length))
        {
            (Token from, Token to) = (
                Tokens.Variable(rule.VariableCount + (2 * premises.Count)),
                Tokens.Variable(rule.VariableCount + (2 * premises.Count) + 1)
            );
            (input, output) = (Replace(input, Pairs.Input(premise), from), Replace(output, Pairs.Output(premise), to));
            if (!input.Contains(from) || !output.Contains(to))
            {
                return null;
            }

            premises.Add(Pairs.Join([from], [to]));
        }

        Rule opened = Rule.Create([.. premises], Pairs.Join(input, output));
        return !opened.Equals(rule) && Validity.IsLearnable(opened, maxFreeVariables: 0) ? opened : null;
    }

    private static Token[] Replace(ReadOnlySpan<Token> text, ReadOnlySpan<Token> phrase, Token variable) =>
        !phrase.IsEmpty && text.Find(phrase) is >= 0 and var at
            ? [.. text[..at], variable, .. Replace(text[(at + phrase.Length)..], phrase, variable)]
            : [.. text];
}
