namespace MetaQnl.Language;

/// <summary>Says which parts of the language of model format 5 some rules use. docs/language.md explains those parts.</summary>
internal static class TheoryRules
{
    /// <summary>The first model format that has the <see cref="TheorySymbols"/> and open rules.</summary>
    public const int FirstFormat = 5;

    /// <summary>Whether a task's questions start from sentences, which these rules need.</summary>
    public static bool AreAllowedIn(TaskKind task) => !task.HasTextInput && !task.HasFixedTokens;

    /// <summary>Whether a premise has to be proved, unlike an exception or a built-in premise.</summary>
    public static bool IsOrdinary(ReadOnlySpan<Token> premise) => !ExceptionPremise.IsException(premise) && !BuiltIns.IsBuiltIn(premise);

    /// <summary>One bit for each variable that an ordinary premise binds.</summary>
    public static uint BoundVariables(Rule rule)
    {
        uint bound = 0;
        for (int premise = 0; premise < rule.PremiseCount; premise++)
        {
            if (IsOrdinary(rule[premise]))
            {
                bound |= rule[premise].VariableSet;
            }
        }

        return bound;
    }

    /// <summary>One bit for each variable of the conclusion that no ordinary premise binds.</summary>
    public static uint OpenVariables(Rule rule) => rule.Conclusion.VariableSet & ~BoundVariables(rule);

    public static bool IsOpen(Rule rule) => OpenVariables(rule) != 0;

    public static bool HasTheorySymbol(Rule rule)
    {
        foreach (Token token in rule.Tokens)
        {
            if (TheorySymbols.Has(token))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the assumptions have positions, which they do only if some rule speaks of them.</summary>
    public static bool UsePositions(IEnumerable<Rule> rules) => rules.Any(MentionsPositions);

    public static bool MentionsPositions(Rule rule) =>
        rule.Tokens.AsInts().ContainsAny((int)TheorySymbols.At, (int)TheorySymbols.After, (int)TheorySymbols.Before);

    /// <summary>
    /// Whether no earlier format can hold the rules. Those formats allow a variable that occurs twice in a conclusion and nowhere else,
    /// and the rules of a grammar or of strings may drop a part of their input. Such rules keep the meaning that they have there.
    /// </summary>
    public static bool NeedFormat5(IReadOnlyList<Rule> rules) =>
        rules.Any(HasTheorySymbol) || (rules.Any(HasFreeVariableInConclusion) && !rules.Any(IsAboutText));

    /// <summary>Whether the rules have exceptions, positions, built-in premises or open rules.</summary>
    public static bool NeedGrounding(IReadOnlyList<Rule> rules) =>
        NeedFormat5(rules) && rules.Any(rule => IsOpen(rule) || MentionsPositions(rule) || !rule.Premises.All(each => IsOrdinary(each)));

    public static bool HasFreeVariableInConclusion(Rule rule) => (Validity.FreeVariables(rule) & rule.Conclusion.VariableSet) != 0;

    /// <summary>Whether the rule concludes a pair, or has the characters or symbols of string rules.</summary>
    public static bool IsAboutText(Rule rule) =>
        rule.Conclusion.Contains(Token.MapsTo) || Array.Exists(rule.Tokens.ToArray(), token => token.IsFixed && !TheorySymbols.Has(token));

    /// <summary>
    /// False only if two patterns, each with variables of its own, have no common instance. It compares the parts between special symbols
    /// one by one, so it is much quicker than <see cref="Unification.MayOverlap"/>, and less exact where a variable repeats.
    /// </summary>
    public static bool MayOverlap(ReadOnlySpan<Token> left, ReadOnlySpan<Token> right)
    {
        while (true)
        {
            int leftLength = left.SegmentLength();
            int rightLength = right.SegmentLength();
            if (!SegmentsMayOverlap(left[..leftLength], right[..rightLength]))
            {
                return false;
            }

            if (leftLength == left.Length || rightLength == right.Length)
            {
                return leftLength == left.Length && rightLength == right.Length;
            }

            if (left[leftLength] != right[rightLength])
            {
                return false;
            }

            left = left[(leftLength + 1)..];
            right = right[(rightLength + 1)..];
        }
    }

    private static bool SegmentsMayOverlap(ReadOnlySpan<Token> left, ReadOnlySpan<Token> right)
    {
        if (!Unification.EndsAgree(left, right))
        {
            return false;
        }

        if (left.IsConcrete)
        {
            return MayMatch(right, left);
        }

        return !right.IsConcrete || MayMatch(left, right);
    }

    private static bool MayMatch(ReadOnlySpan<Token> pattern, ReadOnlySpan<Token> text)
    {
        long fuel = Matcher.DefaultFuel;
        Span<Slice> bindings = stackalloc Slice[pattern.VariableCount];
        return new Matcher(pattern, text, new Slice(0, text.Length), bindings).Next(ref fuel) || fuel < 0;
    }
}
