using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// One epoch of revising a model under description length. Examples suggest revisions, shards try them and search for clauses, and those
/// that shorten the description are made. It knows its examples only through jobs.
/// </summary>
internal sealed class RevisionEpoch(ISearchRunner runner, int epoch, InductionLimits limits, Func<ClauseSelection, ClauseCandidate[]> choose)
{
    private const double FairShare = 0.25;
    private const int SuggestingJobs = 8;
    private const int RevisionsPerJob = 8;

    /// <summary>The revisions that most examples suggest.</summary>
    public async Task<Revision[]> Propose(Rule[] model, IReadOnlySet<Rule> given, CancellationToken cancellation)
    {
        IEnumerable<SuggestJob> jobs = Enumerable.Range(0, SuggestingJobs).Select(part => new SuggestJob(epoch, part, SuggestingJobs));
        IEnumerable<Revision> suggested = (await runner.Run("suggest", jobs, cancellation))
            .SelectMany(part => part.All)
            .AggregateBy(each => each.Revision, seed: 0.0, (examples, each) => examples + each.Rating)
            .OrderByDescending(entry => entry.Value)
            .Select(entry => entry.Key);
        return [.. limits.Revisions.Take(Things.Bundled([.. suggested], model, given))];
    }

    /// <summary>The revisions that save anything by themselves, from the one that saves most.</summary>
    public async Task<Revision[]> Abstract(Revision[] suggested, CancellationToken cancellation)
    {
        List<RatedRevision> rated = await Try("trial", suggested, cancellation);
        return [.. rated.OrderByDescending(each => each.Rating).Select(each => each.Revision)];
    }

    /// <summary>
    /// The next model. Clauses take long to find, so they are searched for only if the revisions mend little, or make many new mistakes
    /// for those that they mend. If the clauses save more, they go first.
    /// </summary>
    public async Task<Rule[]> Prune(Revision[] revisions, CancellationToken cancellation)
    {
        SampleOutcome start = (await runner.Run("outcome/start", [new OutcomeJob(epoch, Revision.None)], cancellation))[0];
        RevisedRules revised = await Revise("revise", revisions, cancellation);
        bool isEnough = start.Wrong.Length - revised.Mistakes > FairShare * start.Wrong.Length && revised.WronglyProved <= FairShare * (start.Wrong.Length - revised.Mistakes);
        if (isEnough || await new ClauseRounds(runner, epoch, limits, choose).Run(start, cancellation) is not { } clauses)
        {
            return revised.Rules;
        }

        RevisedRules withClauses = await Revise("revise/clauses", [clauses.Revision], cancellation);
        return withClauses.Bits < revised.Bits ? withClauses.Rules : revised.Rules;
    }

    private async Task<RevisedRules> Revise(string name, Revision[] revisions, CancellationToken cancellation) =>
        (await runner.Run(name, [new ReviseJob(epoch, revisions)], cancellation))[0];

    private async Task<List<RatedRevision>> Try(string name, Revision[] revisions, CancellationToken cancellation)
    {
        IEnumerable<TrialJob> jobs = revisions.Chunk(RevisionsPerJob).Select((some, number) => new TrialJob(epoch, number, some));
        return [.. (await runner.Run(name, jobs, cancellation)).SelectMany(part => part.All)];
    }
}
