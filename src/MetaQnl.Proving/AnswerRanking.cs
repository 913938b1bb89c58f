using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Chooses the first among the proved instances of a query. An assumed instance comes first, and then the one that the earliest rule
/// concludes. Ties go to the shallowest proof by that rule, then to the proof whose latest assumption is latest, and then to the words
/// that the assumptions mention first. None of this depends on the order in which proofs were found, so both provers agree.
/// </summary>
internal sealed class AnswerRanking
{
    /// <summary>Stands for the rule and the step of an assumption.</summary>
    private const int Assumed = -1;

    private readonly ProofGraph _graph;
    private readonly Sentence[] _assumptions;

    /// <summary>By fact, the position from 1 of the latest assumption in any of its shallowest proofs, or 0 if they have none.</summary>
    private readonly Dictionary<int, int> _latest = [];

    private AnswerRanking(ProofGraph graph, Sentence[] assumptions)
    {
        _graph = graph;
        _assumptions = assumptions;
        foreach ((int index, Sentence assumption) in assumptions.Index())
        {
            _latest[graph.Sentences.Find(assumption)] = index + 1;
        }
    }

    /// <summary>Puts each goal's first answer before its others, and makes the step that decided it the last of its proof.</summary>
    public static void Apply(ProofGraph graph, Sentence[] assumptions, int goals)
    {
        AnswerRanking? ranking = null;
        for (int goal = 0; goal < goals; goal++)
        {
            if (graph.AnswersTo(goal).Length > 0)
            {
                ranking ??= new AnswerRanking(graph, assumptions);
                ranking.Rank(goal);
            }
        }
    }

    private void Rank(int goal)
    {
        ReadOnlySpan<int> answers = _graph.AnswersTo(goal);
        Candidate best = BestProofOf(answers[0]);
        foreach (int fact in answers[1..])
        {
            Candidate other = BestProofOf(fact);
            int order = other.Rank.CompareTo(best.Rank);
            if (order < 0 || (order == 0 && CompareWords(fact, best.Fact) < 0))
            {
                best = other;
            }
        }

        _graph.PutFirst(goal, best.Fact);
        if (best.Step != Assumed && !RestsOnItself(best))
        {
            _graph.Prefer(best.Step);
        }
    }

    private Candidate BestProofOf(int fact)
    {
        if (_graph.DepthOf(fact) == 0)
        {
            return new Candidate(fact, Step: Assumed, Rule: Assumed, Depth: 0, LatestOf(fact));
        }

        return CompleteStepsOf(fact).Select(CandidateOf).MinBy(candidate => (candidate.Rank, candidate.Step));
    }

    private Candidate CandidateOf(int step) =>
        new(_graph.ConclusionOf(step), step, _graph.RuleNumberOf(step), DepthOfStep(step), LatestOfStep(step));

    /// <summary>The steps to a fact whose premises are all proved.</summary>
    private IEnumerable<int> CompleteStepsOf(int fact) =>
        _graph.StepsOf(fact).Where(step => Array.TrueForAll(_graph.PremisesOf(step).ToArray(), _graph.IsProved));

    private int DepthOfStep(int step) => _graph.DepthOfStepOn(_graph.PremisesOf(step));

    private int LatestOfStep(int step)
    {
        int latest = 0;
        foreach (int premise in _graph.PremisesOf(step))
        {
            latest = Math.Max(latest, LatestOf(premise));
        }

        return latest;
    }

    private int LatestOf(int fact)
    {
        if (_latest.TryGetValue(fact, out int latest))
        {
            return latest;
        }

        int depth = _graph.DepthOf(fact);
        if (depth > 0)
        {
            latest = CompleteStepsOf(fact).Where(step => DepthOfStep(step) <= depth).Select(LatestOfStep).DefaultIfEmpty().Max();
        }
        else if (_graph.Sentences[fact] is [.., TheorySymbols.At, var position])
        {
            latest = TheorySymbols.NumberOfPosition(position) ?? 0;
        }

        _latest[fact] = latest;
        return latest;
    }

    private bool RestsOnItself(Candidate candidate) =>
        _graph
            .PremisesOf(candidate.Step)
            .ToArray()
            .SelectMany(_graph.ShallowestProofOf)
            .Any(step => _graph.ConclusionOf(step) == candidate.Fact);

    /// <summary>
    /// The number of a token depends on what else was read with the same vocabulary. So it only decides between words that no assumption
    /// has, and a question gets the same answer in any file.
    /// </summary>
    private int CompareWords(int fact, int other)
    {
        ReadOnlySpan<Token> left = _graph.Sentences[fact];
        ReadOnlySpan<Token> right = _graph.Sentences[other];
        int at = left.AsInts().CommonPrefixLength(right.AsInts());
        if (at == left.Length || at == right.Length)
        {
            return left.Length.CompareTo(right.Length);
        }

        return (FirstMentionOf(left[at]), (int)left[at]).CompareTo((FirstMentionOf(right[at]), (int)right[at]));
    }

    /// <summary>How many tokens the assumptions have before this one.</summary>
    private int FirstMentionOf(Token word)
    {
        int before = 0;
        foreach (Sentence assumption in _assumptions)
        {
            int at = assumption.Tokens.Find(word);
            if (at >= 0)
            {
                return before + at;
            }

            before += assumption.Length;
        }

        return before;
    }

    /// <summary>An answer with the last step of one of its proofs.</summary>
    private readonly record struct Candidate(int Fact, int Step, int Rule, int Depth, int Latest)
    {
        /// <summary>The lowest comes first.</summary>
        public (int Rule, int Depth, int Earliness) Rank => (Rule, Depth, -Latest);
    }
}
