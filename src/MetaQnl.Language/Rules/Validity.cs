namespace MetaQnl.Language;

/// <summary>The paper's limits on the space of rules (its appendix F). A variable is free if it occurs only once.</summary>
internal static class Validity
{
    public const string LoneVariableFault = "a premise is only a variable that occurs nowhere else, so any sentence satisfies it";

    /// <summary>Stands for the edge of a sentence, or for neighbours that differ. Any token but a variable would do.</summary>
    private const Token NoNeighbour = Token.MapsTo;

    /// <summary>Why the rule is not allowed, or null if it is.</summary>
    public static string? FaultOf(Rule rule, int maxFreeVariables = InputLimits.MaxVariables)
    {
        uint free = FreeVariables(rule);
        if ((free & rule.Conclusion.VariableSet) != 0)
        {
            return "a variable of the conclusion occurs nowhere else, so the rule could conclude anything";
        }

        for (int premise = 0; premise < rule.PremiseCount; premise++)
        {
            if (IsLoneVariable(rule[premise], free))
            {
                return LoneVariableFault;
            }
        }

        return uint.PopCount(free) > maxFreeVariables ? $"more than {maxFreeVariables} variables occur only once" : null;
    }

    /// <summary>
    /// Whether the learner may offer the rule. Beyond being valid, it must conclude something new, and a variable of its
    /// conclusion must get its value from a premise or from the other side of a special symbol. For a pair, no premise may
    /// ask about a longer input than the conclusion does, or backward chaining would never end.
    /// </summary>
    public static bool IsLearnable(Rule rule, int maxFreeVariables)
    {
        bool isPair = rule.Conclusion.Contains(Token.MapsTo);
        uint anchored = 0;
        for (int premise = 0; premise < rule.PremiseCount; premise++)
        {
            anchored |= rule[premise].VariableSet;
            bool mayGrow = isPair && !AlwaysFitsIn(Pairs.Input(rule[premise]), Pairs.Input(rule.Conclusion));
            if (mayGrow || rule[premise].Same(rule.Conclusion))
            {
                return false;
            }
        }

        int split = rule.Conclusion.SegmentLength();
        anchored |= rule.Conclusion[..split].VariableSet & rule.Conclusion[split..].VariableSet;
        return (rule.Conclusion.VariableSet & ~anchored) == 0 && FaultOf(rule, maxFreeVariables) is null;
    }

    /// <summary>Whether no substitution can make the first pattern longer than the second.</summary>
    public static bool AlwaysFitsIn(ReadOnlySpan<Token> pattern, ReadOnlySpan<Token> other)
    {
        foreach (Token token in pattern)
        {
            if (token.IsVariable && pattern.Count(token) > other.Count(token))
            {
                return false;
            }
        }

        return pattern.Length <= other.Length;
    }

    /// <summary>One bit for each variable that occurs only once.</summary>
    public static uint FreeVariables(Rule rule)
    {
        uint seen = 0;
        uint repeated = 0;
        foreach (Token token in rule.Tokens)
        {
            uint bit = token.IsVariable ? 1u << token.VariableIndex : 0;
            repeated |= seen & bit;
            seen |= bit;
        }

        return seen & ~repeated;
    }

    /// <summary>Replaces each run of variables that always occur together by one variable.</summary>
    public static Rule MergeVariables(Rule rule)
    {
        // For each variable, the token that stands on that side of it wherever it occurs.
        var before = new Token?[rule.VariableCount];
        var after = new Token?[rule.VariableCount];
        for (int index = 0; index <= rule.PremiseCount; index++)
        {
            ReadOnlySpan<Token> sentence = rule[index];
            for (int at = 0; at < sentence.Length; at++)
            {
                if (sentence[at].IsVariable)
                {
                    NoteNeighbour(ref before[sentence[at].VariableIndex], at > 0 ? sentence[at - 1] : NoNeighbour);
                    NoteNeighbour(ref after[sentence[at].VariableIndex], at + 1 < sentence.Length ? sentence[at + 1] : NoNeighbour);
                }
            }
        }

        // A variable is erased if it always follows the same variable, and that one is always followed by it.
        Substitution? erasure = null;
        for (int index = 0; index < rule.VariableCount; index++)
        {
            Token variable = Tokens.Variable(index);
            if (before[index] is { IsVariable: true } leader && after[leader.VariableIndex] == variable)
            {
                erasure ??= Substitution.Identity;
                erasure = erasure.Then(variable, phrase: []);
            }
        }

        return erasure?.Apply(rule) ?? rule;
    }

    private static void NoteNeighbour(ref Token? known, Token neighbour)
    {
        bool isSameSoFar = known is null || known == neighbour;
        known = isSameSoFar ? neighbour : NoNeighbour;
    }

    /// <summary>Whether a premise is one free variable, apart from any special symbols.</summary>
    public static bool IsLoneVariable(ReadOnlySpan<Token> premise, uint free)
    {
        int wordsAndVariables = 0;
        foreach (Token token in premise)
        {
            if (!token.IsSpecial)
            {
                wordsAndVariables++;
            }
        }

        return wordsAndVariables == 1 && (premise.VariableSet & free) != 0;
    }
}
