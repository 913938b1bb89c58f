using MetaQnl.Induction;
using MetaQnl.Language;
using Orleans.Concurrency;

namespace MetaQnl.Grains;

/// <summary>A part of a run's distinct steps.</summary>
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
}

internal sealed record Rules(Rule[] All);

internal sealed record StepClasses(StepClass[] All);
