using MetaQnl.Learning;

namespace MetaQnl.Induction;

internal sealed record Screening(ScreenedSkeleton[] Skeletons);

/// <summary>Screens a part of the skeletons of one size, and of some others.</summary>
/// <param name="Open">The goals that are still answered wrongly.</param>
internal sealed record ScreenJob(SampleId Sample, int Part, int Parts, int? Size, SkeletonId[] Others, int[] Open)
    : SearchJob<Screening>(Sample)
{
    public override WorkerId Worker => Shard(Part);

    protected override string Name => "screen";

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
            screened.Add(
                new ScreenedSkeleton(
                    id,
                    sample.NumberOf(skeleton.Target),
                    HasNoPremise: skeleton.Literals.Length == 0,
                    skeleton.HasChain,
                    promise
                )
            );
        }

        return new Screening([.. screened]);
    }
}

internal sealed record ClauseCandidates(ClauseCandidate[] All);

/// <summary>Narrows one skeleton to clauses.</summary>
internal sealed record NarrowJob(SampleId Sample, int Number, SkeletonId Skeleton, int[] Open) : SearchJob<ClauseCandidates>(Sample)
{
    public override WorkerId Worker => Shard(Number);

    protected override string Name => "narrow";

    public override ClauseCandidates RunOn(SearchSample sample, CancellationToken cancellation) =>
        new([.. new ClauseFinder(sample.SkeletonsOf(Skeleton.Size)[Skeleton.Index], sample, Open).Find(cancellation)]);
}
