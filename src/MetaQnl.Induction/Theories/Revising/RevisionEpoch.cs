namespace MetaQnl.Induction;

/// <summary>
/// One epoch of revising a model under description length. Examples suggest revisions, shards try them and search for clauses, and those
/// that shorten the description are made. It knows its examples only through jobs.
/// </summary>
internal sealed class RevisionEpoch(ISearchRunner runner, SampleId sample, InductionLimits limits, ClauseChooser choose)
{
    private const int SuggestingJobs = 8;
    private const int RevisionsPerJob = 8;

    /// <summary>Revisions are enough for one epoch if they mend this share of the mistakes, and make at most this share of new ones.</summary>
    private const double FairShare = 0.25;

    /// <summary>The revisions that most examples suggest.</summary>
    public async Task<Revision[]> Propose(CancellationToken cancellation)
    {
        IEnumerable<SuggestJob> jobs = Enumerable.Range(0, SuggestingJobs).Select(part => new SuggestJob(sample, part, SuggestingJobs));
        IEnumerable<Revision> suggested = (await runner.Run("suggest", jobs, cancellation))
            .SelectMany(part => part.All)
            .AggregateBy(each => each.Revision, seed: 0.0, (examples, each) => examples + each.Rating)
            .OrderByDescending(entry => entry.Value)
            .Select(entry => entry.Key);
        return [.. limits.Revisions.Take(Things.Bundled([.. suggested]))];
    }

    /// <summary>The revisions that save anything by themselves, from the one that saves most.</summary>
    public async Task<Revision[]> Abstract(Revision[] suggested, CancellationToken cancellation)
    {
        IEnumerable<TryJob> jobs = suggested.Chunk(RevisionsPerJob).Select((some, number) => new TryJob(sample, number, some));
        IEnumerable<RatedRevision> rated = (await runner.Run("trial", jobs, cancellation)).SelectMany(part => part.All);
        return [.. rated.OrderByDescending(each => each.Rating).Select(each => each.Revision)];
    }

    /// <summary>
    /// The next model: the revised one, or the one with new clauses if that is shorter. Clauses take long to find, so they wait for as long
    /// as the revisions are enough.
    /// </summary>
    public async Task<RevisedRules> Prune(Revision[] revisions, CancellationToken cancellation)
    {
        SampleOutcome start = (await runner.Run("outcome", [new OutcomeJob(sample, Revision.None)], cancellation))[0];
        RevisedRules revised = await Revise("revise", revisions, cancellation);
        int mended = start.Wrong.Length - revised.Mistakes;
        bool isEnough = mended > FairShare * start.Wrong.Length && revised.WronglyProved <= FairShare * mended;
        if (isEnough || await new ClauseRounds(runner, sample, limits, choose).Run(start, cancellation) is not { } clauses)
        {
            return revised;
        }

        RevisedRules withClauses = await Revise("revise/clauses", [clauses], cancellation);
        return withClauses.Bits < revised.Bits ? withClauses : revised;
    }

    private async Task<RevisedRules> Revise(string name, Revision[] revisions, CancellationToken cancellation) =>
        (await runner.Run(name, [new ReviseJob(sample, revisions)], cancellation))[0];
}
