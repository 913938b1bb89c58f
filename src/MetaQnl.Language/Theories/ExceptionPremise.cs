namespace MetaQnl.Language;

/// <summary>The parts of a premise <c>$UNLESS$ S $AFTER$ [T] $BEFORE$ [U]</c>. Its <i>window</i> is the two bounds.</summary>
/// <param name="Pattern">The sentence that must have no proof.</param>
/// <param name="After">The variable or position after <c>$AFTER$</c>, if there is one.</param>
/// <param name="Before">The same for <c>$BEFORE$</c>.</param>
internal sealed record ExceptionPremise(Sentence Pattern, Token? After, Token? Before)
{
    public bool HasWindow => After is not null || Before is not null;

    public static bool IsException(ReadOnlySpan<Token> premise) => premise is [TheorySymbols.Unless, ..];

    /// <param name="premise">It starts with <c>$UNLESS$</c>.</param>
    public static ExceptionPremise Of(ReadOnlySpan<Token> premise)
    {
        ReadOnlySpan<Token> rest = premise[1..];
        Token? before = TakeBound(ref rest, TheorySymbols.Before);
        Token? after = TakeBound(ref rest, TheorySymbols.After);
        return new ExceptionPremise(Sentence.Of(rest), after, before);
    }

    private static Token? TakeBound(ref ReadOnlySpan<Token> rest, Token symbol)
    {
        if (rest.Length < 2 || rest[^2] != symbol)
        {
            return null;
        }

        Token bound = rest[^1];
        rest = rest[..^2];
        return bound;
    }
}
