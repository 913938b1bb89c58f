using MetaQnl.Language;
using MetaQnl.MaxSat;

namespace MetaQnl.Induction;

/// <summary>
/// Chooses the clauses with the shortest description, by MAX-SAT from a greedy start. Clauses stand in order of their precision, and the
/// first chosen one that applies to a case decides it. A rule that several clauses share, such as one of a class, is paid for once.
/// </summary>
internal sealed class ClauseSelection
{
    /// <summary>No clause with a premise costs less.</summary>
    public const int BitsOfShortClause = 20;

    /// <summary>Weights are whole numbers of this part of a bit.</summary>
    private const int WeightPerBit = 4;

    /// <summary>
    /// Each condition is the best of very many, and some of those fit a few cases by chance. This is the price of naming it.
    /// </summary>
    private const int BitsPerChoice = 10;

    private readonly ClauseCandidate[] _clauses;
    private readonly List<Outcome> _outcomes;
    private readonly long _mistakeWeight;

    /// <param name="isRightAnyway">By case, whether it is right if no clause applies to it.</param>
    public ClauseSelection(IEnumerable<ClauseCandidate> pool, bool[] isRightAnyway, double bitsPerMistake)
    {
        // The same class must have the same symbol in all clauses.
        var known = new List<Rule>();
        var clauses = new List<ClauseCandidate>();
        foreach (ClauseCandidate clause in pool.OrderByDescending(clause => (clause.Right.Length + 1.0) / (clause.Wrong.Length + 1)))
        {
            clauses.Add(clause with { Rules = Inventions.Renamed(clause.Rules, known) });
            known.AddRange([.. clauses[^1].Rules.Except(known)]);
        }

        _clauses = [.. clauses];
        _mistakeWeight = (long)(WeightPerBit * bitsPerMistake);

        // The list of a case starts with whether it is right anyway, so that equal lists are equal outcomes.
        List<int>[] deciders = [.. isRightAnyway.Select(isRight => new List<int> { isRight ? 1 : 0 })];
        foreach ((int number, ClauseCandidate clause) in _clauses.Index())
        {
            foreach (int index in clause.Right)
            {
                deciders[index].Add(number);
            }

            foreach (int index in clause.Wrong)
            {
                deciders[index].Insert(clause.CanBeOverruled ? deciders[index].Count : 1, ~number);
            }
        }

        _outcomes =
        [
            .. deciders
                .CountBy(list => list.ToArray(), UnitsComparer.Instance)
                .Select(alike => new Outcome(alike.Key[1..], IsRightAnyway: alike.Key[0] == 1, alike.Value)),
        ];
    }

    /// <summary>The chosen clauses, in their order.</summary>
    public ClauseCandidate[] Choose(MaxSatEngine? engine, double budget, CancellationToken cancellation)
    {
        bool[] isChosen = Greedy(cancellation);
        if (engine is not null)
        {
            isChosen = Improve(isChosen, engine, budget, cancellation);
        }

        return [.. _clauses.Where((_, number) => isChosen[number])];
    }

    private static long WeightOf(Rule rule) => WeightPerBit * TheoryLength.Of(rule);

    private static long WeightOf(ClauseCandidate clause) => WeightPerBit * BitsPerChoice * clause.Conditions;

    private long CostOf(bool[] isChosen)
    {
        ClauseCandidate[] chosen = [.. _clauses.Where((_, number) => isChosen[number])];
        long rules = chosen.Sum(WeightOf) + chosen.SelectMany(clause => clause.Rules).Distinct().Sum(WeightOf);
        return rules + (_mistakeWeight * _outcomes.Where(outcome => !outcome.IsRightWith(isChosen)).Sum(outcome => outcome.Cases));
    }

    /// <summary>Takes in or drops the one clause that saves most, until none saves anything.</summary>
    private bool[] Greedy(CancellationToken cancellation)
    {
        var isChosen = new bool[_clauses.Length];
        while (_clauses.Length > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            int best = Enumerable.Range(0, _clauses.Length).MinBy(CostAfterFlip);
            if (CostAfterFlip(best) >= CostOf(isChosen))
            {
                break;
            }

            isChosen[best] = !isChosen[best];
        }

        return isChosen;

        long CostAfterFlip(int number)
        {
            bool[] flipped = [.. isChosen];
            flipped[number] = !flipped[number];
            return CostOf(flipped);
        }
    }

    private bool[] Improve(bool[] start, MaxSatEngine engine, double budget, CancellationToken cancellation)
    {
        var formula = new Formula();
        List<bool> values = [false];
        int[] ofClause = Array.ConvertAll(start, NewVariable);
        formula.Soft.AddRange(_clauses.Select((clause, number) => new SoftLiteral(-ofClause[number], WeightOf(clause) + 1)));
        IEnumerable<(Rule Rule, int Clause)> uses = _clauses.SelectMany((clause, number) => clause.Rules.Select(rule => (rule, number)));
        foreach (IGrouping<Rule, int> users in uses.GroupBy(use => use.Rule, use => use.Clause))
        {
            int isUsed = NewVariable(users.Any(number => start[number]));
            formula.Hard.AddRange(users.Select(number => new[] { -ofClause[number], isUsed }));
            formula.Soft.Add(new SoftLiteral(-isUsed, WeightOf(users.Key)));
        }

        foreach (Outcome outcome in _outcomes.Where(outcome => outcome.Deciders.Length > 0))
        {
            // A case is right only if a right clause comes before each wrong one.
            int isRight = NewVariable(outcome.IsRightWith(start));
            List<int> rightSoFar = [-isRight];
            foreach (int decider in outcome.Deciders)
            {
                if (decider >= 0)
                {
                    rightSoFar.Add(ofClause[decider]);
                }
                else
                {
                    formula.Hard.Add([.. rightSoFar, -ofClause[~decider]]);
                }
            }

            if (!outcome.IsRightAnyway)
            {
                formula.Hard.Add([.. rightSoFar]);
            }

            formula.Soft.Add(new SoftLiteral(isRight, _mistakeWeight * outcome.Cases));
        }

        bool[] solved = engine.Solve(formula, [.. values], budget, cancellation).Values;
        return Array.ConvertAll(ofClause, variable => solved[variable]);

        int NewVariable(bool atStart)
        {
            values.Add(atStart);
            return formula.NewVariable();
        }
    }

    /// <summary>Cases that all clauses treat alike.</summary>
    /// <param name="Deciders">The clauses that apply, in order: the number of each that is right, or else its complement.</param>
    private sealed record Outcome(int[] Deciders, bool IsRightAnyway, int Cases)
    {
        public bool IsRightWith(bool[] isChosen)
        {
            foreach (int decider in Deciders)
            {
                if (isChosen[decider < 0 ? ~decider : decider])
                {
                    return decider >= 0;
                }
            }

            return IsRightAnyway;
        }
    }
}
