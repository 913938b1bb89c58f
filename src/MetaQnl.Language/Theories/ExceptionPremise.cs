namespace MetaQnl.Language;

/// <summary>The parts of a premise <c>$UNLESS$ S $AFTER$ [T] $BEFORE$ [U]</c>. Its <i>window</i> is the two bounds.</summary>
/// <param name="Pattern">The sentence that must have no proof.</param>
/// <param name="After">The variable or position after <c>$AFTER$</c>, if there is one.</param>
/// <param name="Before">The same for <c>$BEFORE$</c>.</param>
internal sealed record ExceptionPremise(Sentence Pattern, Token? After, Token? Before)
{
    public bool HasWindow => After is not null || Before is not null;

    /// <summary>The pattern of the sentences that may block it. With a window, that is its own followed by a position.</summary>
    public Sentence Blockers
    {
        get
        {
            ReadOnlySpan<Token> pattern = Pattern.Tokens.Renumbered();
            return HasWindow ? new Sentence([.. pattern, TheorySymbols.At, Tokens.Variable(pattern.VariableCount)]) : Sentence.Of(pattern);
        }
    }

    public static bool IsException(ReadOnlySpan<Token> premise) => premise is [TheorySymbols.Unless, ..];

    /// <param name="premise">It starts with <c>$UNLESS$</c>.</param>
    public static ExceptionPremise Of(ReadOnlySpan<Token> premise)
    {
        ReadOnlySpan<Token> rest = premise[1..];
        Token? before = TakeBound(ref rest, TheorySymbols.Before);
        Token? after = TakeBound(ref rest, TheorySymbols.After);
        return new ExceptionPremise(Sentence.Of(rest), after, before);
    }

    /// <summary>Whether a fact ends in a position strictly between the bounds. Nothing lies beside a bound that is no position.</summary>
    public bool IsInWindow(ReadOnlySpan<Token> fact)
    {
        int? after = After is { } lower ? TheorySymbols.NumberOfPosition(lower) : 0;
        int? before = Before is { } upper ? TheorySymbols.NumberOfPosition(upper) : int.MaxValue;
        int? position = fact is [.., TheorySymbols.At, var last] ? TheorySymbols.NumberOfPosition(last) : null;
        return after < position && position < before;
    }

    private static Token? TakeBound(ref ReadOnlySpan<Token> rest, Token symbol)
    {
        int start = rest.AsInts().LastIndexOf((int)symbol);
        if (start < 0)
        {
            return null;
        }

        // In a step, a variable may have given a bound several words. That is no position, and neither is the symbol.
        Token bound = rest[(start + 1)..] is [var only] ? only : symbol;
        rest = rest[..start];
        return bound;
    }
}
