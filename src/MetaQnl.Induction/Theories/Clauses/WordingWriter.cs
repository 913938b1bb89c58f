using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>A wording as a premise, with the guards that keep its variables from binding more than one unit.</summary>
internal sealed record WrittenWording(Token[] Pattern, Sentence[] Guards);

/// <summary>
/// Turns wordings into patterns. A gap stands for one unit, but a variable binds any words, so "[A] took the [B]" also matches "Ada took
/// the key there". A guard such as <c>[B] $WITHOUT$ there</c> rules that out.
/// </summary>
internal sealed class WordingWriter(Stories stories, bool writesGuards)
{
    /// <summary>Guards are worked out on so many matches of a pattern.</summary>
    private const int MaxMatches = 10_000;

    /// <param name="roles">The variable for each role.</param>
    /// <param name="newVariable">Gives a variable for a gap that is no role.</param>
    /// <param name="guarded">How many of the roles may need guards. The others are held to a class of words.</param>
    public WrittenWording Write(int[] wording, Token[] roles, Func<Token> newVariable, int guarded)
    {
        var pattern = new List<Token>();
        foreach (int unit in wording)
        {
            if (unit >= 0)
            {
                pattern.AddRange(stories.Lexicon.TextOf(unit).Tokens);
            }
            else
            {
                pattern.Add(unit == Wordings.FreeGap ? newVariable() : roles[~unit]);
            }
        }

        Sentence[] guards = writesGuards ? GuardsFor([.. pattern], roles[guarded..]) : [];
        return new WrittenWording([.. pattern], guards);
    }

    private Sentence[] GuardsFor(Token[] pattern, Token[] pinned)
    {
        var banned = new SortedDictionary<Token, SortedSet<Token>>();
        List<Token[][]> matches = MatchesOf(pattern);
        Token[] variables = Array.FindAll(pattern, token => token.IsVariable);
        matches.RemoveAll(match =>
            variables.Zip(match).Any(bound => pinned.Contains(bound.First) && !stories.Lexicon.IsOneUnit(bound.Second))
        );
        ILookup<bool, Token[][]> areProper = matches.ToLookup(match => match.All(phrase => stories.Lexicon.IsOneUnit(phrase)));
        HashSet<Token> properWords = [.. areProper[true].SelectMany(match => match.SelectMany(phrase => phrase))];
        foreach (Token[][] match in areProper[false])
        {
            bool isRuledOut = variables.Zip(match).Any(bound => banned.GetValueOrDefault(bound.First)?.Overlaps(bound.Second) == true);
            IEnumerable<(Token Variable, Token Word)> strangers = variables
                .Zip(match)
                .Where(bound => !stories.Lexicon.IsOneUnit(bound.Second))
                .SelectMany(bound => bound.Second.Where(word => !properWords.Contains(word)).Select(word => (bound.First, word)));
            if (!isRuledOut && strangers.OrderBy(stranger => stories.Lexicon.SizeOfTypeOf(stranger.Word)).ToArray() is [var first, ..])
            {
                banned.TryAdd(first.Variable, []);
                banned[first.Variable].Add(first.Word);
            }
        }

        return [.. banned.Select(entry => new Sentence([entry.Key, TheorySymbols.Without, .. entry.Value]))];
    }

    /// <summary>For each way in which the pattern matches a sentence of the stories, the phrases of its variables from the left.</summary>
    private List<Token[][]> MatchesOf(Token[] pattern)
    {
        var matches = new List<Token[][]>();
        var bindings = new Slice[InputLimits.MaxVariables];
        Token[] variables = Array.FindAll(pattern, token => token.IsVariable);
        foreach (Sentence text in stories.Texts.TakeWhile(_ => matches.Count < MaxMatches))
        {
            long fuel = Matcher.DefaultFuel;
            var matcher = new Matcher(pattern, text, new Slice(0, text.Length), bindings);
            while (matcher.Next(ref fuel) && matches.Count < MaxMatches)
            {
                matches.Add(Array.ConvertAll(variables, variable => bindings[variable.VariableIndex].In(text).ToArray()));
            }
        }

        return matches;
    }
}
