using MetaQnl.Language;

namespace MetaQnl.Cli;

/// <summary>
/// Translates a rule of a model with exceptions, positions, built-in premises or open rules into clauses for <c>theory.pl</c>. The
/// premises stand in the order of the rule's plan. <c>tnot/1</c> needs a tabled goal without variables, so each exception is a clause of
/// <c>blocked/3</c>, whose arguments are the round, its name and the phrases that the rule has bound.
/// </summary>
/// <param name="number">The rule's place in the model, counted from 1.</param>
internal sealed class TheoryClauses(Model model, RulePlan plan, int number)
{
    private Rule Rule => plan.Rule;

    /// <summary>Prolog warns of a named variable that a clause uses only once.</summary>
    private string RoundInHead => plan.Premises.Length + plan.Exceptions.Length == 0 ? "_" : "Round";

    public IEnumerable<string> All()
    {
        yield return plan.IsOpen ? DemandClause() : FactClause();
        if (plan.IsOpen && AnswerClause() is { } answer)
        {
            yield return answer;
        }

        for (int index = 0; index < plan.Exceptions.Length; index++)
        {
            yield return ExceptionClause(index);
        }
    }

    private string FactClause()
    {
        var clause = new PrologClause(model, Rule);
        AddPremises(clause, given: 0);
        return clause.WithHead($"fact({RoundInHead}, {clause.ListFor(Rule.Conclusion)})");
    }

    private string DemandClause()
    {
        var clause = new PrologClause(model, Rule);
        string conclusion = clause.ListFor(Rule.Conclusion);
        AddPremises(clause, Rule.Conclusion.VariableSet);
        return clause.WithHead($"demanded({RoundInHead}, {conclusion})");
    }

    /// <summary>Null unless the rule answers a question, and that question binds all its open variables.</summary>
    private string? AnswerClause()
    {
        int symbol = Rule.Conclusion.Find(TheorySymbols.Answer);
        if (symbol < 0 || (plan.OpenVariables & ~Rule.Conclusion[..symbol].VariableSet) != 0)
        {
            return null;
        }

        var clause = new PrologClause(model, Rule);
        string question = clause.ListFor(Rule.Conclusion[..symbol]);
        AddPremises(clause, Rule.Conclusion[..symbol].VariableSet);
        return clause.WithHead($"answered({RoundInHead}, {question}, {clause.ListFor(Rule.Conclusion[(symbol + 1)..])})");
    }

    private void AddPremises(PrologClause clause, uint given)
    {
        foreach (PlannedPremise premise in plan.Premises)
        {
            string predicate = premise.IsDemanded(given) ? "demanded" : "known";
            clause.AddLookup(premise.Pattern, sentence => $"{predicate}(Round, {sentence})");
        }

        foreach (Sentence test in plan.Tests)
        {
            int symbol = test.Tokens.SegmentLength();
            string left = clause.ListFor(test.Tokens[..symbol]);
            string right = clause.ListFor(test.Tokens[(symbol + 1)..]);
            string goal = test.Tokens[symbol] switch
            {
                TheorySymbols.Before => $"before({left}, {right})",
                TheorySymbols.IsNot => $"{left} \\== {right}",
                _ => $"without({left}, {right})",
            };
            clause.Add(goal);
        }

        for (int index = 0; index < plan.Exceptions.Length; index++)
        {
            clause.Add($"unless(Round, {ArgumentsOf(clause, index)})");
        }
    }

    private string ExceptionClause(int index)
    {
        ExceptionPremise exception = plan.Exceptions[index];
        var clause = new PrologClause(model, Rule) { Bound = plan.BoundVariables };
        if (exception.HasWindow)
        {
            clause.AddLookup(exception.Pattern, sentence => $"known_at(Round, {sentence}, Position)");
        }
        else
        {
            string predicate = plan.IsFixed(exception) ? "demanded" : "known";
            clause.AddLookup(exception.Pattern, sentence => $"{predicate}(Round, {sentence})");
        }

        if (exception.After is { } after)
        {
            clause.Add($"before({clause.ListFor([after])}, Position)");
        }

        if (exception.Before is { } before)
        {
            clause.Add($"before(Position, {clause.ListFor([before])})");
        }

        return clause.WithHead($"blocked(Round, {ArgumentsOf(clause, index)})");
    }

    private string ArgumentsOf(PrologClause clause, int index)
    {
        (Sentence pattern, Token? after, Token? before) = plan.Exceptions[index];
        Token[] tokens = [.. pattern.Tokens, .. new[] { after, before }.OfType<Token>()];
        IEnumerable<Token> bound = tokens.Where(token => token.IsVariable && (plan.BoundVariables & (1u << token.VariableIndex)) != 0);
        return $"{number}/{index + 1}, {PrologText.List(bound.Distinct().Select(clause.NameOf))}";
    }
}
