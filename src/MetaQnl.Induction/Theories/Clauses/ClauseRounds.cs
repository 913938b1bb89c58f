namespace MetaQnl.Induction;

/// <summary>Solves a <see cref="ClauseSelection"/>.</summary>
internal delegate ClauseCandidate[] ClauseChooser(ClauseSelection selection);

/// <summary>Names a skeleton of a <see cref="SearchSample"/>.</summary>
/// <param name="Index">Its place among those of its size.</param>
internal readonly record struct SkeletonId(int Size, int Index);

/// <param name="Target">The number of its target.</param>
/// <param name="Promise">See <see cref="ClauseFinder.Screen"/>.</param>
internal sealed record ScreenedSkeleton(SkeletonId Id, int Target, bool HasNoPremise, bool HasChain, double Promise);

/// <summary>
/// Finds a list of clauses to put before a model's rules. It goes from the smallest skeletons to the largest, and stops once too few
/// mistakes are left to pay for a rule. In each round the shards screen the skeletons and search the most promising, and the coordinator
/// chooses among all the clauses so far. What the precise ones get right, also by building on each other, is closed to the next round.
/// </summary>
internal sealed class ClauseRounds(ISearchRunner runner, SampleId sample, InductionLimits limits, ClauseChooser choose)
{
    /// <summary>A clause is precise if it is right in this share of the cases that it decides.</summary>
    private const double MinPrecision = 0.8;

    /// <summary>Below this share of mistakes, a size that brings nothing ends the search.</summary>
    private const double FewMistakes = 0.15;

    private const int RoundsPerSize = 3;
    private const int ScreeningJobs = 8;
    private const int SkeletonsPerTarget = 3;

    /// <summary>A skeleton is searched only if it promises this share of what its target's best does.</summary>
    private const double MinShareOfPromise = 0.5;

    private readonly List<ClauseCandidate> _pool = [];

    /// <summary>The skeletons that have been searched, each with how many cases were open then.</summary>
    private readonly HashSet<(SkeletonId Id, int Open)> _searched = [];

    /// <summary>Null if no list shortens the description.</summary>
    public async Task<Revision?> Run(SampleOutcome start, CancellationToken cancellation)
    {
        SampleOutcome best = start;
        SampleOutcome precise = start;
        ClauseCandidate[] preciseClauses = [];
        ScreenedSkeleton[] screened = [];
        for (int size = 1; size <= limits.ClausePremises.Value; size++)
        {
            double before = best.Bits;
            for (int round = 0; round < RoundsPerSize && TheoryLength.CanPayForRule(best.Wrong.Length, start.Goals); round++)
            {
                string name = $"{size}/{round}";
                screened = await Screen(round == 0 ? size : null, screened, precise.Wrong, name, cancellation);
                await Search(screened, precise.Wrong, name, cancellation);

                bool[] isRightAnyway = RightAnyway(start, precise, preciseClauses);
                double bitsPerMistake = TheoryLength.OfLastMistake(best.Wrong.Length, start.Goals);
                ClauseCandidate[] chosen = await runner.Compute(
                    () => choose(new ClauseSelection(_pool, isRightAnyway, bitsPerMistake)),
                    cancellation
                );

                ClauseCandidate[] trusted = [.. PreciseAmong(chosen)];
                SampleOutcome ofTrusted = await OutcomeOf(RevisionOf(trusted), $"{name}/precise", cancellation);
                SampleOutcome ofAll = trusted.Length == chosen.Length ? ofTrusted : await OutcomeOf(RevisionOf(chosen), name, cancellation);
                best = new[] { best, ofTrusted, ofAll }.MinBy(outcome => outcome.Bits)!;
                if (ofTrusted.Bits >= precise.Bits)
                {
                    break;
                }

                precise = ofTrusted;
                preciseClauses = trusted;
            }

            if (size > 1 && best.Bits >= before && best.Wrong.Length < FewMistakes * start.Goals)
            {
                break;
            }
        }

        return best.Bits < start.Bits ? best.Revision : null;
    }

    private static Revision RevisionOf(ClauseCandidate[] clauses) =>
        Revision.Adding([.. clauses.SelectMany(clause => clause.Rules).Distinct()]);

    private static IEnumerable<ClauseCandidate> PreciseAmong(ClauseCandidate[] clauses)
    {
        var decided = new HashSet<int>();
        foreach (ClauseCandidate clause in clauses)
        {
            int right = clause.Right.Count(index => !decided.Contains(index));
            int wrong = clause.Wrong.Count(index => !clause.CanBeOverruled || !decided.Contains(index));
            if (right >= MinPrecision * (right + wrong))
            {
                decided.UnionWith([.. clause.Right, .. clause.Wrong]);
                yield return clause;
            }
        }
    }

    /// <summary>By case, whether the model gets it right, or the precise clauses do by building on each other.</summary>
    private static bool[] RightAnyway(SampleOutcome start, SampleOutcome precise, ClauseCandidate[] clauses)
    {
        HashSet<int> wrong = [.. start.Wrong.Intersect(precise.Wrong.Concat(clauses.SelectMany(clause => clause.Right)))];
        return [.. Enumerable.Range(0, start.Goals).Select(index => !wrong.Contains(index))];
    }

    private async Task<SampleOutcome> OutcomeOf(Revision revision, string name, CancellationToken cancellation) =>
        (await runner.Run($"outcome/{name}", [new OutcomeJob(sample, revision)], cancellation))[0];

    /// <summary>
    /// Screens all the skeletons of a new size, if there is one, and those that were promising before. The best come first.
    /// </summary>
    private async Task<ScreenedSkeleton[]> Screen(
        int? size,
        ScreenedSkeleton[] before,
        int[] open,
        string name,
        CancellationToken cancellation
    )
    {
        SkeletonId[] again = [.. before.Take(2 * limits.SearchedSkeletons.Value).Select(skeleton => skeleton.Id)];
        IEnumerable<ScreenJob> jobs = Enumerable
            .Range(0, ScreeningJobs)
            .Select(part => new ScreenJob(sample, part, ScreeningJobs, size, again, open));
        Screening[] parts = await runner.Run($"screen/{name}", jobs, cancellation);
        return
        [
            .. parts
                .SelectMany(part => part.Skeletons)
                .Where(skeleton => skeleton.Promise > 0 || skeleton.HasNoPremise)
                .OrderByDescending(each => each.Promise),
        ];
    }

    private async Task Search(ScreenedSkeleton[] screened, int[] open, string name, CancellationToken cancellation)
    {
        IEnumerable<ScreenedSkeleton> bestOfEachTarget = screened
            .GroupBy(skeleton => (skeleton.Target, skeleton.HasNoPremise, skeleton.HasChain))
            .SelectMany(alike =>
                alike
                    .Where((each, at) => at == 0 || each.Promise >= MinShareOfPromise * alike.First().Promise)
                    .Take(SkeletonsPerTarget)
                    .Index()
            )
            .Where(entry => !_searched.Contains((entry.Item.Id, open.Length)))
            .OrderBy(entry => entry.Index)
            .Select(entry => entry.Item);
        SkeletonId[] chosen = [.. limits.SearchedSkeletons.Take(bestOfEachTarget).Select(skeleton => skeleton.Id)];
        _searched.UnionWith(chosen.Select(id => (id, open.Length)));
        IEnumerable<NarrowJob> jobs = chosen.Select((id, number) => new NarrowJob(sample, number, id, open));
        foreach (ClauseCandidate clause in (await runner.Run($"narrow/{name}", jobs, cancellation)).SelectMany(found => found.All))
        {
            if (!_pool.Exists(known => known.Rules.SequenceEqual(clause.Rules)))
            {
                _pool.Add(clause);
            }
        }
    }
}
