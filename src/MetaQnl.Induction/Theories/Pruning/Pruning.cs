using System.Diagnostics;
using MetaQnl.Language;
using MetaQnl.MaxSat;

namespace MetaQnl.Induction;

/// <summary>
/// Chooses the next model from the candidates. The solver starts from the current model, so the result is never worse on the evidence so
/// far. The loss counts only rules and mistakes, which leaves many ties, and those are broken after the solve.
/// </summary>
internal static class Pruning
{
    /// <summary>Each solve that only tries out a weight gets the solver's budget divided by this.</summary>
    private const double TuningBudgetDivisor = 10;

    public static PruningResult Prune(PruningProblem problem, Rule[] current, InductionSettings settings, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        int[] start = LearnedCandidatesIn(current, problem);
        Circuit circuit = problem.Circuit;
        double? weight = null;
        if (problem.HeldBack is { } heldBack)
        {
            weight = settings.RevisesRules
                ? WeightTuning.WeightByLength
                : WeightTuning.Choose(circuit, heldBack, trial => Solve(trial, settings.SolverBudget / TuningBudgetDivisor).Items);
            circuit = WeightTuning.Weighted(circuit, weight.Value);
        }

        Selection selection = Solve(circuit, settings.SolverBudget);
        var search = new LocalSearch(circuit, selection.Items);

        // A model that cannot be bettered stays as it is, since any change costs another pass over the data.
        if (!selection.Items.SequenceEqual(start))
        {
            BreakTies(search, problem);
        }

        IEnumerable<int> chosen = Enumerable.Range(0, problem.Given).Union(search.Chosen);
        SupportedRule[] rules = InReadingOrder(
            chosen.Select(id => new SupportedRule(problem.Candidates[id], problem.Support[id])),
            settings.Task
        );
        var summary = new SolveSummary(
            problem.Candidates.Length,
            selection.Variables,
            selection.Clauses,
            Cost: (double)search.Cost / LossEncoding.Unit,
            selection.IsOptimal,
            clock.Elapsed.TotalSeconds,
            problem.ShardSkew,
            weight
        );
        return new PruningResult(rules, summary);

        Selection Solve(Circuit weighted, double budget) =>
            Selection.Solve(weighted, start, MaxSatEngine.Of(settings.Solver), budget, cancellation);
    }

    /// <summary>The numbers of the model's rules among the candidates, without those that the user gave.</summary>
    private static int[] LearnedCandidatesIn(Rule[] model, PruningProblem problem)
    {
        HashSet<Rule> inModel = [.. model];
        IEnumerable<int> learned = Enumerable.Range(problem.Given, problem.Candidates.Length - problem.Given);
        return [.. learned.Where(id => inModel.Contains(problem.Candidates[id]))];
    }

    /// <summary>
    /// Replaces each chosen rule by the most preferred one that can take its place at no extra cost. Putting these preferences into the
    /// loss would give every rule a different weight, which makes MAX-SAT much harder.
    /// </summary>
    private static void BreakTies(LocalSearch search, PruningProblem problem)
    {
        int[] preferredFirst = InOrderOfPreference(problem);
        foreach (int chosen in search.Chosen)
        {
            long cost = search.Cost;
            HashSet<int> substitutes = search.Drop(chosen);

            // The dropped rule is tried too, so the loop always ends with some rule in its place.
            foreach (int substitute in preferredFirst.Where(id => id == chosen || substitutes.Contains(id)))
            {
                search.Flip(substitute);
                if (search.Cost <= cost)
                {
                    break;
                }

                search.Flip(substitute);
            }
        }
    }

    /// <summary>The numbers of the candidates. Those with the fewest premises, and then those that claim the least, come first.</summary>
    private static int[] InOrderOfPreference(PruningProblem problem)
    {
        Rule[] rules = problem.Candidates;
        return
        [
            .. Enumerable
                .Range(0, rules.Length)
                .OrderBy(id => rules[id].PremiseCount)
                .ThenBy(id => uint.PopCount(Validity.FreeVariables(rules[id])))
                .ThenByDescending(id => Specificity(rules[id]))
                .ThenBy(id => IsForPairs(rules[id]) ? rules[id].Symbols : 0)
                .ThenByDescending(id => problem.Support[id])
                .ThenBy(id => rules[id]),
        ];
    }

    /// <summary>
    /// The number of tokens that are not variables. A rule for pairs should name its own words and leave its parts open, so only the
    /// conclusion's input counts for it, and the inputs of the premises count against it.
    /// </summary>
    private static int Specificity(Rule rule)
    {
        if (!IsForPairs(rule))
        {
            return CountConstants(rule.Tokens);
        }

        if (rule.IsConcrete)
        {
            return int.MaxValue;
        }

        return CountConstants(Pairs.Input(rule.Conclusion)) - rule.Premises.Sum(premise => CountConstants(Pairs.Input(premise)));
    }

    private static bool IsForPairs(Rule rule) => rule.Conclusion.Contains(Token.MapsTo);

    private static int CountConstants(ReadOnlySpan<Token> tokens) => tokens.ToArray().Count(token => !token.IsVariable);

    /// <summary>
    /// Simple rules come first. Rules for the same input stand together, and the best supported leads, because it gives the first answer.
    /// </summary>
    private static SupportedRule[] InReadingOrder(IEnumerable<SupportedRule> rules, TaskKind task)
    {
        if (!task.HasOutputs)
        {
            return [.. rules.OrderBy(entry => entry.Rule.PremiseCount).ThenBy(entry => entry.Rule)];
        }

        return
        [
            .. rules
                .OrderByDescending(entry => entry.Rule.IsConcrete)
                .ThenBy(entry => entry.Rule.PremiseCount)
                .ThenBy(entry => Precedence.FormOf(entry.Rule))
                .ThenByDescending(entry => entry.Support)
                .ThenBy(entry => entry.Rule),
        ];
    }
}
