using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Rules by which a sentence with some frame word holds unless the same sentence without that word has a proof. That is negation as
/// failure, and the word is a negation. Which word it is, if any, is found by trying.
/// </summary>
internal static class Defaults
{
    /// <summary>
    /// The default that would give a sentence with one frame word, or null if there is none. Without that word, the sentence must be one
    /// that is not known here, but that some example states or asks about.
    /// </summary>
    public static Rule? For(Sentence lacking, List<Sentence> known, SearchSample sample)
    {
        FrameWords frame = sample.Frame;
        if (frame.CountIn(lacking) != 1)
        {
            return null;
        }

        int at = Array.FindIndex(lacking.Tokens.ToArray(), frame.Contains);
        var affirmed = new Sentence([.. lacking.Tokens[..at], .. lacking.Tokens[(at + 1)..]]);
        if (known.Contains(affirmed) || !sample.Sentences.Contains(affirmed))
        {
            return null;
        }

        int start = lacking.Tokens[0].IsSpecial ? 1 : 0;
        Token[] prefix = [.. lacking.Tokens[..start]];
        Token[] before = at > start ? [Tokens.Variable(0)] : [];
        Token[] after = at + 1 < lacking.Length ? [Tokens.Variable(1)] : [];
        var exception = new Sentence([TheorySymbols.Unless, .. prefix, .. before, .. after]);
        var conclusion = new Sentence([.. prefix, .. before, lacking.Tokens[at], .. after]);
        return Rule.Create([exception, .. before.Concat(after).Select(frame.GuardOn)], conclusion);
    }

    /// <summary>The word that a default adds to its exception, or null for any other rule.</summary>
    public static Token? NegationOf(Rule rule)
    {
        Sentence[] exceptions = [.. rule.Premises.Where(premise => premise.Tokens[0] == TheorySymbols.Unless)];
        bool hasOnlyGuardsBeside = rule.Premises.Except(exceptions).All(premise => premise.Tokens.Contains(TheorySymbols.Without));
        if (exceptions is not [var exception] || !hasOnlyGuardsBeside)
        {
            return null;
        }

        return rule.Conclusion.ToArray().Except(exception.Tokens.ToArray()).ToArray() is [{ IsWord: true } word] ? word : null;
    }

    /// <summary>
    /// The negated sentences that an example's rules may ask for: each phrase with a negation, alone and said of each thing.
    /// </summary>
    public static Sentence[] AskedIn(Example example, List<Sentence> known, IReadOnlySet<Token> negations, FrameWords frame)
    {
        Token[][] things =
        [
            [],
            .. known.Where(fact => fact.Tokens[^1] == Inventions.Thing).Select(fact => fact.Tokens[..^1].ToArray()),
        ];
        var asked = new List<Sentence>();
        foreach (Sentence assumption in example.Assumptions)
        {
            Token[] prefix = assumption.Tokens[0].IsSpecial ? [assumption.Tokens[0]] : [];
            var phrase = new List<Token>();
            foreach (Token token in assumption.Tokens.ToArray().Append(TheorySymbols.Unless))
            {
                if (frame.IsContent(token) || negations.Contains(token))
                {
                    phrase.Add(token);
                    continue;
                }

                if (phrase.Exists(negations.Contains))
                {
                    asked.AddRange(things.Select(thing => new Sentence([.. prefix, .. thing, .. phrase])));
                }

                phrase.Clear();
            }
        }

        return [.. asked.Distinct()];
    }
}
