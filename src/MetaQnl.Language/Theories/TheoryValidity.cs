namespace MetaQnl.Language;

/// <summary>What a rule must be like in model format 5. It takes the place of <see cref="Validity.FaultOf"/> there.</summary>
internal static class TheoryValidity
{
    /// <summary>Why the rule is not allowed, or null if it is.</summary>
    public static string? FaultOf(Rule rule)
    {
        if (HasOperator(rule.Conclusion))
        {
            return "a conclusion cannot have $UNLESS$, $AFTER$, $BEFORE$, $IS_NOT$ or $WITHOUT$";
        }

        uint bound = TheoryRules.BoundVariables(rule) | rule.Conclusion.VariableSet;
        uint free = Validity.FreeVariables(rule);
        uint ofExceptions = 0;
        foreach (Sentence premise in rule.Premises)
        {
            uint unbound = premise.Tokens.VariableSet & ~bound;
            if (FaultOfPremise(premise, unbound, free) is { } cause)
            {
                return cause;
            }

            if ((unbound & ofExceptions) != 0)
            {
                return "two exceptions share a variable that nothing else binds; give each a variable of its own";
            }

            ofExceptions |= unbound;
        }

        return null;
    }

    /// <summary>The first rule that keeps these rules from being a model of the task, and why. Null if there is none.</summary>
    /// <param name="places">Where each rule stands.</param>
    public static InputException? FaultOf(IReadOnlyList<Rule> rules, IReadOnlyList<Place> places, TaskKind task, Vocabulary vocabulary)
    {
        if (!TheoryRules.AreAllowedIn(task) || rules.Any(TheoryRules.IsAboutText))
        {
            return FaultOutsideTheories(rules, places);
        }

        if (ExceptionCycles.Find(rules) is not { } cycle)
        {
            return null;
        }

        IEnumerable<string> named = cycle.Select(rule => $"'{vocabulary.Write(rules[rule])}' (line {places[rule].Line})");
        string cause = $"a sentence depends on itself through an exception, by {string.Join(" and ", named)}";
        return new InputException(cause, places[cycle[0]]);
    }

    private static InputException? FaultOutsideTheories(IReadOnlyList<Rule> rules, IReadOnlyList<Place> places)
    {
        foreach ((int index, Rule rule) in rules.Index())
        {
            if (TheoryRules.HasTheorySymbol(rule))
            {
                return new InputException(OnlyInTheories(rule), places[index]);
            }

            if (Validity.FaultOf(rule) is { } cause)
            {
                return new InputException(cause, places[index]);
            }
        }

        return null;
    }

    /// <summary>The refusal of a rule that has one of the <see cref="TheorySymbols"/>, in a model of another kind.</summary>
    public static string OnlyInTheories(Rule rule)
    {
        Token token = Array.Find(rule.Tokens.ToArray(), TheorySymbols.Has);
        return OnlyInTheories(token);
    }

    public static string OnlyInTheories(Token token)
    {
        string name = token.IsSpecial ? $"${TheorySymbols.NameOf(token)}$" : $"the position {TheorySymbols.NameOf(token)}";
        return $"{name} is only for tasks whose assumptions are sentences, not for pairs, grammars, string rules, sets or relations";
    }

    private static string? FaultOfPremise(Sentence premise, uint unbound, uint free)
    {
        if (ExceptionPremise.IsException(premise))
        {
            return FaultOfException(ExceptionPremise.Of(premise), unbound);
        }

        if (BuiltIns.IsBuiltIn(premise))
        {
            return FaultOfBuiltIn(premise, unbound);
        }

        if (HasOperator(premise))
        {
            return "$UNLESS$ must start its premise, $AFTER$ must follow an exception, "
                + "and $BEFORE$, $IS_NOT$ and $WITHOUT$ must stand between two phrases without special symbols";
        }

        return Validity.IsLoneVariable(premise, free) ? Validity.LoneVariableFault : null;
    }

    private static string? FaultOfBuiltIn(Sentence premise, uint unbound)
    {
        if (unbound != 0)
        {
            return "a variable of a built-in premise occurs in no ordinary premise and not in the conclusion, so it has no value";
        }

        bool comparesPositions = premise.Tokens is [var left, _, var right] && MayBePosition(left) && MayBePosition(right);
        return premise.Tokens.Contains(TheorySymbols.Before) && !comparesPositions
            ? "$BEFORE$ needs one variable or position on each side"
            : null;
    }

    private static string? FaultOfException(ExceptionPremise exception, uint unbound)
    {
        if (exception.Pattern.Length == 0 || HasOperator(exception.Pattern))
        {
            return "an exception is $UNLESS$ and a sentence, which may be followed by $AFTER$ [T], $BEFORE$ [U], or both in that order";
        }

        foreach (Token bound in new[] { exception.After, exception.Before }.OfType<Token>())
        {
            if (!MayBePosition(bound) || (bound.IsVariable && (unbound & (1u << bound.VariableIndex)) != 0))
            {
                return "$AFTER$ and $BEFORE$ must be followed by a position, or by a variable of an ordinary premise or the conclusion";
            }
        }

        // The position inside the window takes one more variable.
        bool hasTooMany = exception.HasWindow && uint.PopCount(unbound) == InputLimits.MaxVariables;
        return hasTooMany ? $"an exception with a window has at most {InputLimits.MaxVariables - 1} variables of its own" : null;
    }

    private static bool MayBePosition(Token token) => token.IsVariable || TheorySymbols.NumberOfPosition(token) is not null;

    private static bool HasOperator(ReadOnlySpan<Token> sentence) =>
        sentence.ContainsAny(TheorySymbols.Unless, TheorySymbols.After, TheorySymbols.Before)
        || sentence.ContainsAny(TheorySymbols.IsNot, TheorySymbols.Without);
}
