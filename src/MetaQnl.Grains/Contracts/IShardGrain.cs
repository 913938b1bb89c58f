using MetaQnl.Induction;
using MetaQnl.Language;
using Orleans.Concurrency;

namespace MetaQnl.Grains;

/// <summary>A part of a run's distinct steps or, for a grammar, of its slices of examples.</summary>
internal interface IShardGrain : IWorkerGrain
{
    /// <summary>Anti-unifies like steps, given the epoch's evidence and the candidates of the epochs before.</summary>
    [ResponseTimeout(SiloServices.LongCall)]
    Task<Seeds> Seed(int epoch);

    [AlwaysInterleave]
    [ResponseTimeout(SiloServices.LongCall)]
    Task<Rules> Generalise(AbstractionWork work);

    /// <summary>Finds which candidates, up to the epoch's own, cover which steps.</summary>
    [ResponseTimeout(SiloServices.LongCall)]
    Task<StepClasses> Classify(int epoch);

    /// <summary>Has example grains do a stored pass of a grammar's epoch on this shard's slices, and adds up their results.</summary>
    [AlwaysInterleave]
    [ResponseTimeout(SiloServices.LongCall)]
    Task<PassResult> Sum(int epoch, string name, CancellationToken cancellation);
}

internal sealed record Rules(Rule[] All);

internal sealed record StepClasses(StepClass[] All);
