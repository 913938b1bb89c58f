using System.Text.RegularExpressions;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>Turns the text of a question and of its one answer into a goal and its <see cref="Queries">query</see>.</summary>
internal static partial class QuestionReader
{
    private const string What = "the question";

    /// <summary>A rare letter without case, followed by thousands of others like it.</summary>
    private const char FirstStandIn = '\u3400';

    public static bool HasBlank(string question) => Blank().IsMatch(question);

    /// <param name="answer">Null if it is not known. The goal is then the query itself.</param>
    public static Question Read(string question, string? answer, Tokeniser tokeniser)
    {
        (Sentence query, Affixes affixes) = ReadQuery(question, tokeniser);
        Sentence goal = answer is null ? query : ReadGoal(question, answer, query, tokeniser);
        if (goal.Length > tokeniser.MaxTokens)
        {
            throw new InputException(
                $"the question and the answer together must have fewer than {tokeniser.MaxTokens} {tokeniser.UnitName}"
            );
        }

        return new Question([new Goal(goal, Provable: true, Steps: [])]) { Query = query, Affixes = affixes };
    }

    /// <summary>
    /// The question is read with a letter in place of its blank. Every text mode treats that as it would treat the answer, so the query
    /// has the same words as a sentence that holds the answer.
    /// </summary>
    private static (Sentence Query, Affixes Affixes) ReadQuery(string question, Tokeniser tokeniser)
    {
        int blanks = Blank().Count(question);
        if (blanks == 0)
        {
            return (Queries.Of(tokeniser.Read(question, What)), Affixes.None);
        }

        if (blanks > 1)
        {
            throw new InputException($"a question has at most one blank, but this one has {blanks}");
        }

        char standIn = StandInFor(question);
        Token[] tokens = [.. tokeniser.Read(Blank().Replace(question, $"{standIn}"), What).Tokens];
        Vocabulary words = tokeniser.Vocabulary;
        int blank = Array.FindIndex(tokens, token => words.NameOf(token).Contains(standIn));
        string[] around = words.NameOf(tokens[blank]).Split(standIn);
        tokens[blank] = Queries.Variable;
        return (new Sentence(tokens), new Affixes(around[0], around[1]));
    }

    private static char StandInFor(string question)
    {
        HashSet<char> taken = [.. question];
        char standIn = FirstStandIn;
        while (taken.Contains(standIn))
        {
            standIn++;
        }

        return standIn;
    }

    private static Sentence ReadGoal(string question, string answer, Sentence query, Tokeniser tokeniser)
    {
        Sentence words = tokeniser.Read(answer, "the answer");
        if (Queries.HasBlank(query))
        {
            // The goal should be the sentence that an assumption or a step with the same text would be. An answer can change how its
            // neighbours are read, though, and the goal must stay an instance of the query.
            Sentence filled = tokeniser.Read(Blank().Replace(question, _ => Spaces.Trim(answer).ToString()), What);
            if (query.Covers(filled))
            {
                return filled;
            }
        }

        return Queries.Fill(query, words);
    }

    [GeneratedRegex("_{3,}")]
    private static partial Regex Blank();
}
