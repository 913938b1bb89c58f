namespace MetaQnl.Induction;

/// <summary>
/// One epoch of revising a model under description length. Examples suggest revisions, shards try them and search for clauses, and those
/// that shorten the description are made. It knows its examples only through jobs.
/// </summary>
internal sealed class RevisionEpoch(ISearchRunner runner, SampleId sample, InductionLimits limits, ClauseChooser choose)
{
    private const int SuggestingJobs = 8;
    private const int RevisionsPerJob = 8;

    /// <summary>Revisions are enough for one epoch if they mend this share of the mistakes, and make few wrong proofs.</summary>
    private const double MinMendedShare = 0.05;

    /// <summary>Where stated rules explain all but this share of the goals, the rest are taken for wrong labels.</summary>
    private const double MaxShareOfNoise = 0.1;

    /// <summary>Up to this share, mistakes count as few.</summary>
    private const double FairShare = 0.25;

    /// <summary>A revision waits if so many times more examples suggest the commonest one.</summary>
    private const int CommonToRare = 32;

    /// <summary>Among so few goals, clauses are always searched for.</summary>
    private const int MaxQuickGoals = 512;

    /// <summary>The revisions that most examples suggest.</summary>
    public async Task<Revision[]> Propose(CancellationToken cancellation)
    {
        IEnumerable<SuggestJob> jobs = Enumerable.Range(0, SuggestingJobs).Select(part => new SuggestJob(sample, part, SuggestingJobs));
        KeyValuePair<Revision, double>[] counted =
        [
            .. (await runner.Run("suggest", jobs, cancellation))
                .SelectMany(part => part.All)
                .AggregateBy(each => each.Revision, seed: 0.0, (examples, each) => examples + each.Rating)
                .OrderByDescending(entry => entry.Value),
        ];

        // Most suggestions of one example are chance. They wait until the common mistakes are mended.
        double minExamples = counted.Select(entry => entry.Value).FirstOrDefault() / CommonToRare;
        IEnumerable<Revision> common = counted
            .Where(entry => entry.Value >= Math.Max(minExamples, entry.Key.AddsException ? TheoryLength.MinExamplesOfException : 1))
            .Select(entry => entry.Key);
        return [.. limits.Revisions.Take(Things.Bundled([.. common]))];
    }

    /// <summary>
    /// The revisions that save anything by themselves, from the one that saves most. Those with exceptions come last, since an exception
    /// can also stand in for a rule that is still missing.
    /// </summary>
    public async Task<Revision[]> Abstract(Revision[] suggested, CancellationToken cancellation)
    {
        IEnumerable<TryJob> jobs = suggested.Chunk(RevisionsPerJob).Select((some, number) => new TryJob(sample, number, some));
        IEnumerable<RatedRevision> rated = (await runner.Run("trial", jobs, cancellation)).SelectMany(part => part.All);
        return [.. rated.OrderBy(each => each.Revision.AddsException).ThenByDescending(each => each.Rating).Select(each => each.Revision)];
    }

    /// <summary>
    /// The next model: the revised one, or the one with new clauses if that is shorter. Clauses take long to find in many goals, so there
    /// they wait for as long as the revisions are enough. For questions the clauses come first, because they keep to the wordings that the
    /// data shows, and a wrong answer to a question that was never asked goes unnoticed.
    /// </summary>
    public async Task<RevisedRules> Prune(Revision[] revisions, bool hasQueries, CancellationToken cancellation)
    {
        SampleOutcome start = (await runner.Run("outcome", [new OutcomeJob(sample, Revision.None)], cancellation))[0];
        RevisedRules? revised = hasQueries ? null : await Revise("revise", revisions, cancellation);
        if (revised is not null && start.Goals > MaxQuickGoals && IsEnough(revised, start))
        {
            return revised;
        }

        if (await new ClauseRounds(runner, sample, limits, choose).Run(start, cancellation) is not { } clauses)
        {
            return revised ?? await Revise("revise", revisions, cancellation);
        }

        RevisedRules withClauses = await Revise("revise/clauses", [clauses], cancellation);
        if (revised is null && withClauses.Mistakes <= FairShare * start.Goals)
        {
            return withClauses;
        }

        revised ??= await Revise("revise", revisions, cancellation);
        return withClauses.Bits < revised.Bits ? withClauses : revised;
    }

    private static bool IsEnough(RevisedRules revised, SampleOutcome start)
    {
        int mended = start.Wrong.Length - revised.Mistakes;
        bool makesProgress = mended > MinMendedShare * start.Wrong.Length && revised.WronglyProved <= FairShare * mended;
        return revised.ReadsStatedRules && (makesProgress || revised.Mistakes < MaxShareOfNoise * start.Goals);
    }

    private async Task<RevisedRules> Revise(string name, Revision[] revisions, CancellationToken cancellation) =>
        (await runner.Run(name, [new ReviseJob(sample, revisions)], cancellation))[0];
}
