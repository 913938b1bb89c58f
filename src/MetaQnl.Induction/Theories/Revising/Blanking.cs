using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Makes a general rule from one <see cref="Tiling"/>, by putting a variable in place of each phrase that its sentences share. It needs no
/// second step to compare with, so the rule may have any number of conditions.
/// </summary>
internal static class Blanking
{
    public static IEnumerable<Rule> Of(TilingFit fit, Sentence goal, FrameWords frame)
    {
        // Each tile takes a variable, and each of its two remainders at most one more.
        if (fit.Tiles.Length + 2 > Math.Min(InputLimits.MaxVariables, InputLimits.MaxPremises))
        {
            return [];
        }

        Rule? rule = fit.Tiles.Length == 0 ? OfOnePremise(fit.Premises[0], goal) : OfTiles(fit, frame);
        return rule is not null && Validity.IsLearnable(rule, InputLimits.MaxVariables) ? [rule] : [];
    }

    /// <summary>What the two sentences start with becomes one variable, and what they end with another.</summary>
    private static Rule OfOnePremise(Sentence premise, Sentence goal)
    {
        int premiseStart = premise.Tokens[0].IsSpecial ? 1 : 0;
        int goalStart = goal.Tokens[0].IsSpecial ? 1 : 0;
        int before = premise.Tokens[premiseStart..].AsInts().CommonPrefixLength(goal.Tokens[goalStart..].AsInts());
        int room = Math.Min(premise.Length - premiseStart, goal.Length - goalStart) - before;
        int after = Enumerable.Range(1, room).TakeWhile(back => premise.Tokens[^back] == goal.Tokens[^back]).Count();
        Token[] first = before > 0 ? [Tokens.Variable(0)] : [];
        Token[] last = after > 0 ? [Tokens.Variable(1)] : [];
        return Rule.Create([Blanked(premise, premiseStart)], Blanked(goal, goalStart));

        Sentence Blanked(Sentence sentence, int start) =>
            new([.. sentence.Tokens[..start], .. first, .. sentence.Tokens[(start + before)..^after], .. last]);
    }

    private static Rule? OfTiles(TilingFit fit, FrameWords frame)
    {
        List<Token> main = [.. fit.Premises[0].Tokens];
        foreach ((int number, Tile tile) in fit.Tiles.Index().OrderByDescending(entry => entry.Item.Span.Start))
        {
            main.RemoveRange(tile.Span.Start, tile.Span.Length);
            main.Insert(tile.Span.Start, Tokens.Variable(number));
        }

        // The shortest remainders are the subjects. A longer one has a subject and some fixed words.
        var subjects = new List<Token[]>();
        IEnumerable<Token[]> remainders = fit.Tiles.SelectMany(tile => new[] { tile.Before, tile.After }).Select(WordsOf);
        foreach (Token[] remainder in remainders.OrderBy(remainder => remainder.Length))
        {
            if (Array.Exists(remainder, frame.IsContent) && !subjects.Exists(subject => remainder.Find(subject) >= 0))
            {
                subjects.Add(remainder);
            }
        }

        if (fit.Tiles.Length + subjects.Count > InputLimits.MaxVariables)
        {
            return null;
        }

        Sentence[] others = [.. fit.Tiles.Select((tile, number) => new Sentence([.. Blanked(tile.Before), Tokens.Variable(number), .. Blanked(tile.After)]))];
        return Rule.Create([new Sentence([.. main]), .. others[1..]], others[0]);

        static Token[] WordsOf(Token[] tokens) => Array.FindAll(tokens, token => token.IsWord);

        Token[] Blanked(Token[] remainder)
        {
            int number = subjects.FindIndex(subject => remainder.Find(subject) >= 0);
            if (number < 0)
            {
                return remainder;
            }

            int at = remainder.Find(subjects[number]);
            return [.. remainder[..at], Tokens.Variable(fit.Tiles.Length + number), .. remainder[(at + subjects[number].Length)..]];
        }
    }
}
