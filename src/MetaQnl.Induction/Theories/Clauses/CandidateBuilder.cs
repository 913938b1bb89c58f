using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>Turns the clauses of one skeleton into rules, and finds out which cases those decide.</summary>
internal sealed class CandidateBuilder(Skeleton skeleton, SearchSample sample)
{
    private readonly Stories _stories = sample.Stories;

    /// <summary>The clause as rules, which have guards only if they do better with them. Null if it is of no use.</summary>
    public ClauseCandidate? Build(Clause clause, int[]? answer, ClauseSearch search)
    {
        InstanceTable table = search.Scorer.Table;
        if (ClauseWriter.Write(clause, answer, table, _stories, writesGuards: true) is not { } guarded)
        {
            return null;
        }

        ILookup<bool, int> isRight = search
            .AnswersOf(clause)
            .GroupBy(table.CaseOf)
            .ToLookup(rows => rows.All(search.Scorer.IsRight), rows => rows.Key);
        int[] right = [.. isRight[true]];
        int[] wrong = [.. isRight[false]];
        int[] others = [.. skeleton.Target.Cases.Except(table.Taken)];

        // Proving the cases that the table had no room for is slow, and worth it only for a clause that is mostly right.
        if (others.Length > 0 && right.Length < wrong.Length && skeleton.Literals.Length > 0)
        {
            return null;
        }

        Rule[] plain = ClauseWriter.Write(clause, answer, table, _stories, writesGuards: false)!;
        bool needsGuards =
            plain.SequenceEqual(guarded)
            || Proved(plain, table.Taken) is not { } unguarded
            || unguarded.Right.Length < right.Length
            || unguarded.Wrong.Length > wrong.Length;
        Rule[] rules = needsGuards ? guarded : plain;
        return Proved(rules, others) is { } rest
            ? new ClauseCandidate(rules, [.. right, .. rest.Right], [.. wrong, .. rest.Wrong], clause.Conditions.Length)
            : null;
    }

    /// <summary>
    /// Finds out by proving what the rules alone decide, with the model's derived sentences as further assumptions. Null if they derive
    /// without end.
    /// </summary>
    private (int[] Right, int[] Wrong)? Proved(Rule[] rules, IEnumerable<int> cases)
    {
        var prover = new ModelProver(sample.Compile(rules));
        var right = new List<int>();
        var wrong = new List<int>();
        int cutOffs = 0;
        foreach (int index in cases)
        {
            Case each = _stories.Cases[index];
            Sentence[] facts = Array.ConvertAll(_stories.Facts[each.Example], fact => _stories.Texts[fact.Sentence]);
            ProofGraph graph = prover.Prove(facts, [each.Question.Query ?? each.Goal.Sentence]);
            cutOffs += (graph.Cutoffs & ExampleOutcome.Endless) == 0 ? 0 : 1;
            if (cutOffs > ScoredRules.MaxExtraCutOffs)
            {
                return null;
            }

            int[] concluded = [.. graph.AnswersTo(0).ToArray().Where(fact => graph.StepsOf(fact).Any())];
            if (concluded.Length > 0)
            {
                bool isRight = each.Goal.Provable && concluded.All(fact => graph.Sentences[fact].Same(each.Goal.Sentence));
                List<int> outcome = isRight ? right : wrong;
                outcome.Add(index);
            }
        }

        return ([.. right], [.. wrong]);
    }
}
