using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>Runs the <see cref="ClauseSearch"/> on one skeleton.</summary>
/// <param name="open">The cases that are still answered wrongly.</param>
internal sealed class ClauseFinder(Skeleton skeleton, SearchSample sample, int[] open)
{
    /// <summary>A screening has so many times fewer rows than a search, and at most so many cases.</summary>
    private const int ScreeningDivisor = 16;
    private const int MaxScreenedCases = 160;

    /// <summary>A screening tries only the commonest answers.</summary>
    private const int MaxScreenedAnswers = 3;

    private readonly Stories _stories = sample.Stories;
    private readonly HashSet<int> _open = [.. open];
    private readonly double _bitsPerMistake = TheoryLength.OfLastMistake(open.Length, sample.Stories.Cases.Length);

    /// <summary>The rows that its searches have looked at.</summary>
    private long _work;

    /// <summary>How promising the skeleton is: the bits that its best clause is likely to save, by a quick search on a few cases.</summary>
    public double Screen()
    {
        int openCases = skeleton.Target.Cases.Count(_open.Contains);
        if (openCases * _bitsPerMistake < ClauseSelection.BitsOfShortClause)
        {
            return 0;
        }

        int[] cases = [.. CasesOpenAndClosed().Take(MaxScreenedCases)];
        var table = new InstanceTable(skeleton, _stories, cases, sample.Limits.ClauseRows.Value / ScreeningDivisor);

        // Each open case of the table stands for several of the target.
        double scale = (double)openCases / Math.Max(1, table.Taken.Count(_open.Contains));
        double[] values =
        [
            .. AnswersIn(table)
                .Take(MaxScreenedAnswers)
                .SelectMany(answer =>
                    Search(table, answer, OpenByCase(), _bitsPerMistake * scale, beamWidth: 2).Run(polishes: false, hints: []).TakeLast(1)
                )
                .Select(scored => scored.Value),
        ];
        return values.Sum(value => Math.Max(0, value));
    }

    /// <summary>For each answer, finds the best clause, and then the best for the cases that are left, for as long as one pays.</summary>
    public List<ClauseCandidate> Find(CancellationToken cancellation)
    {
        var table = new InstanceTable(skeleton, _stories, CasesOpenAndClosed(), sample.Limits.ClauseRows.Value);
        if (table.Taken.Count < skeleton.Target.Cases.Length)
        {
            sample.Limits.ClauseRows.NoteReached();
        }

        var builder = new CandidateBuilder(skeleton, sample);
        var candidates = new List<ClauseCandidate>();
        foreach (int[]? answer in AnswersIn(table))
        {
            bool[] isOpen = OpenByCase();
            for (
                int count = 1;
                !sample.Limits.ClauseWork.IsExceededBy(_work) && !sample.Limits.ClausesPerSkeleton.IsExceededBy(count);
                count++
            )
            {
                cancellation.ThrowIfCancellationRequested();
                ClauseSearch search = Search(table, answer, isOpen, _bitsPerMistake, sample.Limits.ClauseBeam.Value);

                // A default is worth little by itself, and may be worth much after other clauses.
                IEnumerable<ScoredClause> paying = search
                    .Run(polishes: true, Hints(table, answer, isOpen))
                    .Where(scored => scored.Value > 0 || skeleton.Literals.Length == 0);
                ScoredClause[] found = [.. paying.DistinctBy(scored => scored.Score)];
                ClauseCandidate[] written =
                [
                    .. found
                        .SelectMany(scored => search.AsSeen(scored.Clause))
                        .Select(clause => builder.Build(clause, answer, search))
                        .OfType<ClauseCandidate>(),
                ];
                candidates.AddRange(written.Where(IsCalledFor));
                _work += search.Scorer.Work;
                int[] gained =
                [
                    .. found.TakeLast(1).SelectMany(strictest => search.RightCasesOf(strictest.Clause)).Where(index => isOpen[index]),
                ];
                if (gained.Length == 0)
                {
                    break;
                }

                foreach (int index in gained)
                {
                    isOpen[index] = false;
                }
            }
        }

        return candidates;
    }

    private bool IsCalledFor(ClauseCandidate clause) =>
        clause.Right.Where(_open.Contains).DistinctBy(index => _stories.Cases[index].Example).Count()
        >= TheoryLength.MinExamplesOfException;

    private bool[] OpenByCase() => [.. Enumerable.Range(0, _stories.Cases.Length).Select(_open.Contains)];

    /// <summary>The target's cases, with open and closed ones by turns, so that a table without room for all has both.</summary>
    private IEnumerable<int> CasesOpenAndClosed() =>
        skeleton
            .Target.Cases.OrderBy(index => Phrases.Mix(0, (ulong)index))
            .GroupBy(_open.Contains)
            .SelectMany(alike => alike.Index())
            .OrderBy(entry => entry.Index)
            .Select(entry => entry.Item);

    /// <summary>The answers that a clause could spell out, from the commonest, or just null if the target needs none.</summary>
    private IEnumerable<int[]?> AnswersIn(InstanceTable table)
    {
        Case[] reached = [.. Enumerable.Range(0, table.Count).Select(table.CaseOf).Distinct().Where(_open.Contains).Select(CaseAt)];
        if (reached.Length > 0 && (skeleton.Target.Answer is not null || reached[0].Answer is null))
        {
            return [null];
        }

        IEnumerable<KeyValuePair<int[], int>> answers = reached.CountBy(each => each.Answer!, UnitsComparer.Instance);
        return answers.Where(answer => answer.Value > 1).OrderByDescending(answer => answer.Value).Select(answer => answer.Key);

        Case CaseAt(int index) => _stories.Cases[index];
    }

    /// <summary>
    /// Clauses to start from, where the data says which assumptions support its answers. They come from a search in which a row counts as
    /// right only if it uses no others, so that rows which are right by luck do not mislead it.
    /// </summary>
    private Clause[] Hints(InstanceTable table, int[]? answer, bool[] isOpen)
    {
        if (!table.Taken.Exists(index => _stories.Cases[index].Question.Support.Length > 0))
        {
            return [];
        }

        ClauseSearch search = Search(table, answer, isOpen, _bitsPerMistake, beamWidth: 1, needsSupport: true);
        return [.. search.Run(polishes: false, hints: []).Select(scored => scored.Clause)];
    }

    private ClauseSearch Search(
        InstanceTable table,
        int[]? answer,
        bool[] isOpen,
        double bitsPerMistake,
        int beamWidth,
        bool needsSupport = false
    )
    {
        bool[] isRight = [.. Enumerable.Range(0, table.Count).Select(row => IsRight(row) && (!needsSupport || table.IsSupported(row)))];
        bool mayTakeLatest = skeleton.Target.Answer is not null && Enumerable.Range(0, skeleton.Target.Types.Length).All(skeleton.Binds);
        return new ClauseSearch(
            new ClauseScorer(table, isRight, isOpen),
            bitsPerMistake,
            beamWidth,
            mayTakeLatest,
            sample.Limits.ClauseWork.Value - _work
        );

        bool IsRight(int row)
        {
            Case each = _stories.Cases[table.CaseOf(row)];
            if (each.Answer is null)
            {
                return each.Goal.Provable;
            }

            return answer is null ? table.CopiesAnswer(row) : answer.SequenceEqual(each.Answer);
        }
    }
}
