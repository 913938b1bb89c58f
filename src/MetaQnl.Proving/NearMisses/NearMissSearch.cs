using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Explains why a goal has no proof, by the attempt at it that lacks the fewest tokens. It follows the best few attempts down into their
/// lacking premises. The result is only advice for the user, so the search has small limits and does not report meeting them.
/// </summary>
internal sealed class NearMissSearch
{
    private const int MaxLevels = 6;

    /// <summary>How many attempts at one goal are followed further.</summary>
    private const int MaxFollowed = 6;

    private const int MaxAttempts = 20_000;

    /// <summary>An attempt at a pair needs a search for each premise, so fewer are made.</summary>
    private const int MaxAttemptsAtPairs = MaxAttempts / 10;

    private const int MaxFacts = 20_000;
    private const int MaxWorkPerPremise = 20_000;

    /// <summary>How many sentences the open rules are asked for. Each takes a search of its own.</summary>
    private const int MaxDemands = 200;

    private readonly Abduction _abduction;

    /// <summary>The result for each goal so far. It is null while the goal is being searched, which ends cycles.</summary>
    private readonly Dictionary<Sentence, NearMiss?> _nearest = [];

    public NearMissSearch(ModelProver prover, Sentence[] assumptions, Sentence goal)
    {
        _abduction = prover.Model.Task.HasOutputs ? AbductionBySearch(prover, assumptions) : AbductionFromFacts(prover, assumptions, goal);
    }

    /// <summary>Null if no rule concludes anything like the goal.</summary>
    public NearMiss? To(Sentence goal, int levels = MaxLevels)
    {
        var key = new Sentence(goal.Tokens.Renumbered());
        if (levels == 0 || _nearest.ContainsKey(key))
        {
            return _nearest.GetValueOrDefault(key);
        }

        _nearest[key] = null;
        IEnumerable<NearMiss> promising = _abduction
            .At(key)
            .Select(attempt => new NearMiss(attempt, Below: new NearMiss?[attempt.Lacks.Length]))
            .OrderBy(RankOf)
            .DistinctBy(miss => HashOfSet(miss.Attempt.Lacks))
            .Take(MaxFollowed);
        NearMiss? nearest = promising.Select(miss => Follow(miss.Attempt, levels - 1)).MinBy(RankOf);
        _nearest[key] = nearest;
        return nearest;
    }

    /// <summary>For pairs, which have no closure: a premise holds with the first answer that a short search finds.</summary>
    private static Abduction AbductionBySearch(ModelProver prover, Sentence[] assumptions)
    {
        SearchLimits limits = prover.Model.Limits with { Work = Math.Min(prover.Model.Limits.Work, MaxWorkPerPremise) };
        return new Abduction(prover.Model, FirstAnswer, MaxAttemptsAtPairs);

        Sentence[] FirstAnswer(Sentence pattern)
        {
            ProofGraph graph = prover.ProveFirst(assumptions, [pattern], limits);
            return graph.AnswersTo(0) is [var first, ..] ? [graph.SentenceOf(first)] : [];
        }
    }

    /// <summary>For all other tasks: a premise holds if it is among the facts that follow from the assumptions.</summary>
    private static Abduction AbductionFromFacts(ModelProver prover, Sentence[] assumptions, Sentence goal)
    {
        if (prover.Model.List is null && prover.Model.Network.Theory is { } theory)
        {
            return AbductionInTheory(prover, theory, assumptions);
        }

        ProofGraph closure = prover.Model.List is null
            ? prover.Forward.Prove(assumptions, goals: [], prover.Model.Limits)
            : prover.Prove(assumptions, [goal]);
        Sentence[] facts = [.. closure.Facts.Take(MaxFacts).Select(closure.SentenceOf)];
        return new Abduction(prover.Model, pattern => facts.Where(fact => pattern.Covers(fact)), MaxAttempts)
        {
            MayLack = premise => !closure.BindsTerms || IsWellFormed(premise),
        };
    }

    /// <summary>The same with exceptions and open rules. What an open rule concludes meets only a premise without variables.</summary>
    private static Abduction AbductionInTheory(ModelProver prover, CompiledTheory theory, Sentence[] assumptions)
    {
        ProofGraph closure = prover.Forward.Prove(assumptions, goals: [], prover.Model.Limits);
        Sentence[] facts = [.. closure.Facts.Where(IsPlain).Take(MaxFacts).Select(closure.SentenceOf)];
        Sentence[] openConclusions = [.. theory.Plans.Where(plan => plan.IsOpen).Select(plan => Sentence.Of(plan.Rule.Conclusion))];
        var demanded = new Dictionary<Sentence, bool>();
        return new Abduction(prover.Model, InstancesOf, MaxAttempts) { FindsObstacles = true };

        bool IsPlain(int fact) =>
            closure.DepthOf(fact) == 0 || closure.StepsOf(fact).Any(step => !TheoryRules.IsOpen(closure.RuleOf(step)));

        IEnumerable<Sentence> InstancesOf(Sentence pattern)
        {
            bool isDemand = pattern.Tokens.IsConcrete && Array.Exists(openConclusions, conclusion => conclusion.Covers(pattern));
            if (isDemand && demanded.Count < MaxDemands && !demanded.ContainsKey(pattern))
            {
                demanded[pattern] = !prover.Forward.Prove(assumptions, [pattern], prover.Model.Limits).AnswersTo(0).IsEmpty;
            }

            return demanded.GetValueOrDefault(pattern) ? [pattern] : facts.Where(fact => pattern.Covers(fact));
        }
    }

    /// <summary>Abduction binds variables to any phrases, so among terms it can make premises that are no atom or inequality.</summary>
    private static bool IsWellFormed(Sentence premise)
    {
        ReadOnlySpan<Token> atom = premise.Tokens[0].IsSpecial ? premise.Tokens[1..] : premise.Tokens;
        return premise.Tokens.Contains(FixedTokens.IsNot) || Term.Of(atom) is not null;
    }

    /// <summary>The nearest attempt lacks the least, and then has the most.</summary>
    private static (int Cost, int NegatedHeldTokens) RankOf(NearMiss miss) => (miss.Cost, -miss.HeldTokens);

    /// <summary>A hash that does not depend on the order of the premises.</summary>
    private static ulong HashOfSet(Sentence[] premises) => premises.Aggregate(0UL, (hash, premise) => hash + premise.Key);

    private NearMiss Follow(PartialStep attempt, int levels) =>
        new(attempt, Array.ConvertAll(attempt.Lacks, premise => InformativeMiss(premise, levels)));

    /// <summary>The nearest attempt at a premise, if it lacks less than the whole premise, or less than it has.</summary>
    private NearMiss? InformativeMiss(Sentence premise, int levels) =>
        To(premise, levels) is { } miss && miss.Cost < Math.Max(premise.Length, miss.HeldTokens) ? miss : null;
}
