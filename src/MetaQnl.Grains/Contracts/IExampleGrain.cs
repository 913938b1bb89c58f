using MetaQnl.Induction;

namespace MetaQnl.Grains;

/// <summary>
/// One example or, in large data, a block of them. Every call is a function of stored values, so it can be repeated on any
/// silo. A careful call notes in the store which example it is at, so that one which kills its silo can be named.
/// </summary>
internal interface IExampleGrain : IWorkerGrain
{
    /// <summary>Proposes steps for some of its examples, and proves them with the model of the epoch before.</summary>
    Task<Observation> Observe(int epoch, int[] examples, int[] newcomers, bool careful);

    /// <summary>Shows how the epoch's rules compete for some of its examples.</summary>
    Task<Contests> Compare(int epoch, int[] examples, bool careful);

    /// <summary>Scores the epoch's model on all of its examples.</summary>
    Task<BlockVerdict> Check(int epoch, Part part, bool careful);
}

internal sealed record Contests(Contest[] All);
