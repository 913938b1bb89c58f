using MetaQnl.Induction;

namespace MetaQnl.Grains;

/// <summary>Stands between a run's examples and its coordinator, which so sees no proof. The key is the run.</summary>
internal interface IAggregatorGrain : IGrainWithStringKey
{
    /// <summary>Has the working set propose and prove, and stores what is new. Returns how many distinct steps are known.</summary>
    /// <param name="observed">How many examples, from the start of the working set, were in it in the epoch before.</param>
    [ResponseTimeout(SiloServices.LongCall)]
    Task<int> Gather(int epoch, int[] workingSet, int observed, Guessing guessing, bool careful, CancellationToken cancellation);

    /// <summary>Runs anti-unification over the shards, and stores the new candidates.</summary>
    [ResponseTimeout(SiloServices.LongCall)]
    Task Abstract(int epoch, CancellationToken cancellation);

    [ResponseTimeout(SiloServices.LongCall)]
    Task<PruningProblem> Encode(int epoch, bool forTuning, CancellationToken cancellation);

    /// <summary>The hard goals that the epoch's model gets wrong, each with those that stand in its way.</summary>
    [ResponseTimeout(SiloServices.LongCall)]
    Task<Conflicts> Explain(int epoch, CancellationToken cancellation);
}

internal sealed record Conflicts(Conflict[] All);
