namespace MetaQnl.Language;

/// <summary>The premises that are worked out and not proved: <c>$BEFORE$</c>, <c>$IS_NOT$</c> and <c>$WITHOUT$</c>.</summary>
internal static class BuiltIns
{
    /// <summary>Whether the premise has one of the three symbols between two phrases.</summary>
    public static bool IsBuiltIn(ReadOnlySpan<Token> premise)
    {
        int split = premise.SegmentLength();
        if (split == 0 || split >= premise.Length - 1)
        {
            return false;
        }

        ReadOnlySpan<Token> right = premise[(split + 1)..];
        bool hasSymbol = premise[split] is TheorySymbols.Before or TheorySymbols.IsNot or TheorySymbols.Without;
        return hasSymbol && right.SegmentLength() == right.Length;
    }

    /// <param name="premise">A built-in premise whose variables have been replaced.</param>
    public static bool Holds(ReadOnlySpan<Token> premise)
    {
        int split = premise.SegmentLength();
        ReadOnlySpan<Token> left = premise[..split];
        ReadOnlySpan<Token> right = premise[(split + 1)..];
        return premise[split] switch
        {
            TheorySymbols.Before => PositionOf(left) < PositionOf(right),
            TheorySymbols.IsNot => !left.Same(right),
            _ => !left.AsInts().ContainsAny(right.AsInts()),
        };
    }

    /// <summary>The number of the position that a phrase consists of, or null for any other phrase.</summary>
    public static int? PositionOf(ReadOnlySpan<Token> phrase) => phrase is [var word] ? TheorySymbols.NumberOfPosition(word) : null;
}
