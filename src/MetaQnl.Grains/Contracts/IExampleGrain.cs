using MetaQnl.Induction;

namespace MetaQnl.Grains;

/// <summary>
/// One example or, in large data, a block of them. The key is the block's number and the run. Every call is a function
/// of stored values, so it can be repeated on any silo.
/// </summary>
internal interface IExampleGrain : IGrainWithIntegerCompoundKey
{
    /// <summary>Proposes steps for some of its examples, and proves them with the model of the epoch before.</summary>
    Task<Observation> Observe(int epoch, int[] examples);

    /// <summary>Shows how the epoch's rules compete for some of its examples.</summary>
    Task<Contests> Compare(int epoch, int[] examples);

    /// <summary>Scores the epoch's model on all of its examples.</summary>
    Task<BlockVerdict> Check(int epoch, Part part);
}

internal sealed record Contests(Contest[] All);
