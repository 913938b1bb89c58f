namespace MetaQnl.Language;

/// <summary>
/// A question with one answer as a sentence with one variable, which stands for that answer. The variable takes the place of the
/// question's blank. A question without a blank is <c>question $ANSWER$ [A]</c>.
/// </summary>
internal static class Queries
{
    /// <summary>How a blank is written in a question.</summary>
    public const string Blank = "___";

    public static Token Variable => Tokens.Variable(0);

    /// <summary>The query of a question that has no blank.</summary>
    public static Sentence Of(ReadOnlySpan<Token> question) => new([.. question, TheorySymbols.Answer, Variable]);

    public static bool HasBlank(ReadOnlySpan<Token> query) => query is not [.., TheorySymbols.Answer, { IsVariable: true }];

    /// <summary>The goal that says that this is the answer.</summary>
    public static Sentence Fill(ReadOnlySpan<Token> query, ReadOnlySpan<Token> answer)
    {
        int blank = query.Find(Variable);
        return new Sentence([.. query[..blank], .. answer, .. query[(blank + 1)..]]);
    }

    /// <summary>The answer that an instance of the query gives.</summary>
    public static ReadOnlySpan<Token> AnswerIn(ReadOnlySpan<Token> instance, ReadOnlySpan<Token> query)
    {
        int before = query.Find(Variable);
        int after = query.Length - before - 1;
        return instance[before..^after];
    }
}
