using System.Numerics;

namespace MetaQnl.Language;

/// <summary>An ordinary premise at its place in a <see cref="RulePlan"/>.</summary>
/// <param name="Variables">One bit for each of its variables.</param>
/// <param name="BoundBefore">One bit for each variable of the premises before it.</param>
/// <param name="MayBeDemanded">Whether some open rule could conclude it.</param>
internal sealed record PlannedPremise(Sentence Pattern, uint Variables, uint BoundBefore, bool MayBeDemanded)
{
    /// <summary>Whether open rules are asked for it. It must be <i>fixed</i>, which means that all its variables are bound.</summary>
    /// <param name="given">The variables that the goal has bound, if the premise's own rule is open. Otherwise none count.</param>
    public bool IsDemanded(uint given) => MayBeDemanded && (Variables & ~(BoundBefore | given)) == 0;
}

/// <summary>
/// A rule with its premises sorted by kind, and the ordinary ones in the order in which they are met. That order decides which of them
/// open rules may supply, so it is part of a model's meaning. The provers, the checker and the Prolog export all take it from here.
/// </summary>
internal sealed class RulePlan
{
    private RulePlan(Rule rule, Rule[] openRules)
    {
        Rule = rule;
        OpenVariables = TheoryRules.OpenVariables(rule);
        BoundVariables = TheoryRules.BoundVariables(rule) | OpenVariables;
        Sentence[] all = [.. rule.Premises];
        Premises = InOrder([.. all.Where(premise => TheoryRules.IsOrdinary(premise))], openRules);
        Tests = [.. all.Where(premise => BuiltIns.IsBuiltIn(premise))];
        Exceptions = [.. all.Where(premise => ExceptionPremise.IsException(premise)).Select(premise => ExceptionPremise.Of(premise))];
    }

    public Rule Rule { get; }

    public PlannedPremise[] Premises { get; }

    /// <summary>The built-in premises.</summary>
    public Sentence[] Tests { get; }

    public ExceptionPremise[] Exceptions { get; }

    /// <summary>See <see cref="TheoryRules.OpenVariables"/>.</summary>
    public uint OpenVariables { get; }

    /// <summary>The variables that have a value in each step. Any other belongs to an exception, and stands for any phrase there.</summary>
    public uint BoundVariables { get; }

    public bool IsOpen => OpenVariables != 0;

    /// <summary>The plan of each rule of a model, in the order of the rules.</summary>
    public static RulePlan[] Of(IReadOnlyList<Rule> rules)
    {
        Rule[] openRules = [.. rules.Where(TheoryRules.IsOpen)];
        return [.. rules.Select(rule => new RulePlan(rule, openRules))];
    }

    /// <summary>Whether an exception is one sentence in each step, so that open rules are asked for it.</summary>
    public bool IsFixed(ExceptionPremise exception) =>
        !exception.HasWindow && (exception.Pattern.Tokens.VariableSet & ~BoundVariables) == 0;

    private static PlannedPremise[] InOrder(List<Sentence> remaining, Rule[] openRules)
    {
        HashSet<Sentence> demandable =
        [
            .. remaining.Where(premise => Array.Exists(openRules, rule => TheoryRules.MayOverlap(rule.Conclusion, premise))),
        ];
        var planned = new List<PlannedPremise>();
        uint bound = 0;
        while (remaining.Count > 0)
        {
            Sentence next = remaining.MaxBy(Priority)!;
            remaining.Remove(next);
            planned.Add(new PlannedPremise(next, next.Tokens.VariableSet, bound, demandable.Contains(next)));
            bound |= next.Tokens.VariableSet;
        }

        return [.. planned];

        // A fixed premise binds nothing, and those that no open rule concludes all come before the others. So the meaning depends only on
        // the order of the others, and the rest is chosen for speed.
        (bool IsFixed, bool IsPlain, int SharedVariables, int Constants) Priority(Sentence premise)
        {
            uint variables = premise.Tokens.VariableSet;
            bool isPlain = !demandable.Contains(premise);
            int shared = isPlain ? BitOperations.PopCount(variables & bound) : 0;
            return ((variables & ~bound) == 0, isPlain, shared, premise.Tokens.ToArray().Count(token => !token.IsVariable));
        }
    }
}
