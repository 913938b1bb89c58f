using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// One epoch of revising a model under description length. Examples suggest revisions, shards try them and search for clauses, and those
/// that shorten the description are made. It knows its examples only through jobs.
/// </summary>
internal sealed class RevisionEpoch(ISearchRunner runner, int epoch, InductionLimits limits, Func<ClauseSelection, ClauseCandidate[]> choose)
{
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
        SampleOutcome start = (await runner.Run("outcome/start", [new OutcomeJob(epoch, Revision.None)], cancellation))[0];
        List<RatedRevision> rated = await Try("trial", suggested, cancellation);

        // Clauses take long to find, so they wait for as long as the suggestions mend a fair part of what is wrong.
        const double FairPart = 0.25;
        if (rated.Sum(each => each.Rating) < FairPart * TheoryLength.OfMistakes(start.Wrong.Length, start.Goals) || epoch == 1)
        {
            if (await new ClauseRounds(runner, epoch, limits, choose).Run(start, cancellation) is { } clauses)
            {
                rated.Add(clauses);
            }
        }

        return [.. rated.OrderByDescending(each => each.Rating).Select(each => each.Revision)];
    }

    public async Task<Rule[]> Prune(Revision[] revisions, CancellationToken cancellation) =>
        (await runner.Run("revise", [new ReviseJob(epoch, revisions)], cancellation))[0].All;

    private async Task<List<RatedRevision>> Try(string name, Revision[] revisions, CancellationToken cancellation)
    {
        IEnumerable<TrialJob> jobs = revisions.Chunk(RevisionsPerJob).Select((some, number) => new TrialJob(epoch, number, some));
        return [.. (await runner.Run(name, jobs, cancellation)).SelectMany(part => part.All)];
    }
}
