using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>Names a <see cref="SearchSample"/>: the working set of an epoch, and the model of an earlier one.</summary>
internal readonly record struct SampleId(int Epoch, int Start);

/// <summary>A job of an epoch of revision. It is a function of the epoch's <see cref="SearchSample"/>.</summary>
internal abstract record SearchJob<TResult>(SampleId Sample) : IJob<TResult>
{
    public abstract WorkerId Worker { get; }

    public async Task<TResult> Run(IWorker worker, CancellationToken cancellation)
    {
        SearchSample sample = await RevisionPhases.SampleOf(worker, Sample);
        return await worker.Compute(_ => RunOn(sample, cancellation));
    }

    public abstract TResult RunOn(SearchSample sample, CancellationToken cancellation);

    protected static WorkerId Shard(int number) => new(WorkerKind.Shard, number % StepShard.Count);
}

/// <summary>A revision, with the number of examples that suggest it or the bits that it saves.</summary>
internal sealed record RatedRevision(Revision Revision, double Rating);

internal sealed record RatedRevisions(RatedRevision[] All);

/// <summary>Has one part of the working set suggest revisions.</summary>
internal sealed record SuggestJob(SampleId Sample, int Part, int Parts) : SearchJob<RatedRevisions>(Sample)
{
    public override WorkerId Worker => new(WorkerKind.Example, Part);

    public override RatedRevisions RunOn(SearchSample sample, CancellationToken cancellation)
    {
        var suggester = new Suggester(sample);
        var suggestions = new List<Revision>();
        foreach (int index in suggester.Examples.Where((_, number) => number % Parts == Part))
        {
            cancellation.ThrowIfCancellationRequested();
            suggestions.AddRange(suggester.For(index).Distinct());
        }

        return new RatedRevisions([.. suggestions.CountBy(revision => revision).Select(count => new RatedRevision(count.Key, count.Value))]);
    }
}

/// <summary>Tries some revisions, each by itself, and gives those that save anything.</summary>
internal sealed record TryJob(SampleId Sample, int Number, Revision[] Revisions) : SearchJob<RatedRevisions>(Sample)
{
    public override WorkerId Worker => Shard(Number);

    public override RatedRevisions RunOn(SearchSample sample, CancellationToken cancellation) =>
        new([.. Revisions.Select(revision => new RatedRevision(revision, sample.Start.Bits - sample.Start.Try(revision).Bits)).Where(each => each.Rating > 0)]);
}

/// <param name="Wrong">The goals that come out wrong, numbered through the sample.</param>
/// <param name="Goals">How many goals the sample has.</param>
internal sealed record SampleOutcome(Revision Revision, double Bits, int[] Wrong, int Goals);

/// <summary>Proves the whole sample with a revised model. If that derives without end, the outcome is that of no revision.</summary>
internal sealed record OutcomeJob(SampleId Sample, Revision Revision) : SearchJob<SampleOutcome>(Sample)
{
    public override WorkerId Worker => new(WorkerKind.Aggregator, Number: 0);

    public override SampleOutcome RunOn(SearchSample sample, CancellationToken cancellation)
    {
        ScoredRules scored = Revision.Equals(Revision.None) ? sample.Start : sample.Start.After(Revision) ?? sample.Start;
        var wrong = new List<int>();
        int first = 0;
        foreach ((Example example, ExampleOutcome outcome) in sample.Examples.Zip(scored.Outcomes))
        {
            wrong.AddRange(outcome.Wrong.Select(goal => first + goal));
            first += example.Questions.Sum(question => question.Goals.Length);
        }

        return new SampleOutcome(Revision, scored.Bits, [.. wrong], sample.GoalCount);
    }
}

internal sealed record Screening(ScreenedSkeleton[] Skeletons);

/// <summary>Screens a part of the skeletons of one size, and of some others.</summary>
/// <param name="Open">The goals that are still answered wrongly.</param>
internal sealed record ScreenJob(SampleId Sample, int Part, int Parts, int? Size, SkeletonId[] Others, int[] Open) : SearchJob<Screening>(Sample)
{
    public override WorkerId Worker => Shard(Part);

    public override Screening RunOn(SearchSample sample, CancellationToken cancellation)
    {
        List<SkeletonId> all = [.. Others];

        // Where no example could refute a clause, the most general one would win.
        if (Size is { } size && Array.Exists(sample.Examples, example => example.CanRefuteRules))
        {
            all.AddRange(sample.SkeletonsOf(size).Select((_, index) => new SkeletonId(size, index)));
        }

        var screened = new List<ScreenedSkeleton>();
        foreach (SkeletonId id in all.Where((_, number) => number % Parts == Part))
        {
            cancellation.ThrowIfCancellationRequested();
            Skeleton skeleton = sample.SkeletonsOf(id.Size)[id.Index];
            double promise = new ClauseFinder(skeleton, sample, Open).Screen();
            screened.Add(new ScreenedSkeleton(id, sample.NumberOf(skeleton.Target), IsDefault: skeleton.Literals.Length == 0, skeleton.HasChain, promise));
        }

        return new Screening([.. screened]);
    }
}

internal sealed record ClauseCandidates(ClauseCandidate[] All);

/// <summary>Narrows one skeleton to clauses.</summary>
internal sealed record NarrowJob(SampleId Sample, int Number, SkeletonId Skeleton, int[] Open) : SearchJob<ClauseCandidates>(Sample)
{
    public override WorkerId Worker => Shard(Number);

    public override ClauseCandidates RunOn(SearchSample sample, CancellationToken cancellation) =>
        new([.. new ClauseFinder(sample.SkeletonsOf(Skeleton.Size)[Skeleton.Index], sample, Open).Find()]);
}

/// <param name="WronglyProved">The mistakes that come with a proof.</param>
internal sealed record RevisedRules(Rule[] Rules, double Bits, int Mistakes, int WronglyProved, bool ReadsStatedRules);

/// <summary>Makes those of some revisions that still pay when their turn comes, and then simplifies the rules.</summary>
internal sealed record ReviseJob(SampleId Sample, Revision[] Revisions) : SearchJob<RevisedRules>(Sample)
{
    private const double MaxWrongProofsPerMended = 0.15;

    public override WorkerId Worker => new(WorkerKind.Aggregator, Number: 0);

    public override RevisedRules RunOn(SearchSample sample, CancellationToken cancellation)
    {
        // A rule that proves too much also mends many mistakes while the right rules are missing, so it waits until none of those is left.
        ScoredRules model = Revise(sample.Start, mustBePrecise: true, cancellation);
        if (model == sample.Start)
        {
            model = Revise(model, mustBePrecise: false, cancellation);
        }

        // The trials are estimates, so their result is proved in full.
        model = Simplification.Of(model, sample, cancellation);
        model = model == sample.Start ? model : new[] { sample.Start, ScoredRules.Of(model.Rules, sample) }.MinBy(each => each.Bits)!;
        return new RevisedRules(
            Inventions.Tidied(model.Rules, sample.Given),
            model.Bits,
            model.Mistakes,
            model.WronglyProved,
            ReadsStatedRules: Array.Exists(model.Rules, rule => Things.ReadsStatedRule(rule, sample.Frame))
        );
    }

    private ScoredRules Revise(ScoredRules model, bool mustBePrecise, CancellationToken cancellation)
    {
        foreach (Revision revision in Revisions)
        {
            cancellation.ThrowIfCancellationRequested();
            ScoredRules revised = model.Try(revision);
            int wrongProofs = revised.WronglyProved - model.WronglyProved;
            if (!mustBePrecise || wrongProofs <= MaxWrongProofsPerMended * Math.Max(0, model.Mistakes - revised.Mistakes))
            {
                model = revised;
            }
        }

        return model;
    }
}
