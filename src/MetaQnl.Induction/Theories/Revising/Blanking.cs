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

    /// <summary>The step with a variable for each word that two of its sentences have. Null if that is no rule worth trying.</summary>
    /// <param name="fixedWords">These are shared by chance, and stay.</param>
    public static Rule? Of(Rule step, IReadOnlySet<Token> fixedWords)
    {
        Token[][] sentences = [.. Enumerable.Range(0, step.PremiseCount + 1).Select(index => step[index].ToArray())];
        IEnumerable<Token> words = sentences
            .SelectMany(sentence => sentence.Distinct())
            .Where(token => token.IsWord && !fixedWords.Contains(token));
        Token[] shared = [.. words.CountBy(word => word).Where(count => count.Value > 1).Select(count => count.Key)];
        if (shared.Length > InputLimits.MaxVariables)
        {
            return null;
        }

        Sentence[] blanked = Array.ConvertAll(sentences, sentence => new Sentence(Array.ConvertAll(sentence, Blanked)));
        Rule rule = Validity.MergeVariables(Rule.Create(blanked.AsSpan(..^1), blanked[^1]));
        return Validity.IsLearnable(rule, maxFreeVariables: 0) ? rule : null;

        Token Blanked(Token token) => Array.IndexOf(shared, token) is >= 0 and int number ? Tokens.Variable(number) : token;
    }

    /// <summary>The words that the assumptions of nearly every example have.</summary>
    public static HashSet<Token> WordsInNearlyAll(Example[] examples)
    {
        const double NearlyAll = 0.9;
        IEnumerable<Token> words = examples.SelectMany(example => example.Assumptions.SelectMany(each => each.Tokens.ToArray()).Distinct());
        return [.. words.CountBy(word => word).Where(count => count.Value >= NearlyAll * examples.Length).Select(count => count.Key)];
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

        Sentence[] others =
        [
            .. fit.Tiles.Select((tile, number) => new Sentence([.. Blanked(tile.Before), Tokens.Variable(number), .. Blanked(tile.After)])),
        ];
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
