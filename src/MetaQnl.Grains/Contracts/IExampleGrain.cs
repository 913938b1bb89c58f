using MetaQnl.Induction;

namespace MetaQnl.Grains;

/// <summary>
/// One example or, in large data, a block of them. Every call is a function of stored values, so it can be repeated on any
/// silo. A careful call notes in the store which example it is at, so that one which kills its silo can be named.
/// </summary>
internal interface IExampleGrain : IWorkerGrain
{
    /// <summary>Proposes steps for some of its examples, and proves them with the model of the epoch before.</summary>
    [ResponseTimeout(SiloServices.LongCall)]
    Task<Observation> Observe(int epoch, int[] examples, int[] newcomers, Guessing guessing, bool careful);

    /// <summary>Shows how the epoch's rules compete for some of its examples.</summary>
    [ResponseTimeout(SiloServices.LongCall)]
    Task<Contests> Compare(int epoch, int[] examples, bool careful);

    /// <summary>Does a stored pass of a grammar's epoch on this grain's share of the examples.</summary>
    [ResponseTimeout(SiloServices.LongCall)]
    Task<PassResult> RunPass(int epoch, string name);

    /// <summary>Scores the epoch's model on all of its examples.</summary>
    [ResponseTimeout(SiloServices.LongCall)]
    Task<BlockVerdict> Check(int epoch, Part part, bool careful);

    /// <summary>Finds the suspect ones among all of its examples.</summary>
    [ResponseTimeout(SiloServices.LongCall)]
    Task<Review> Review(int epoch, bool careful);

    /// <summary>Holds all of its examples against the claims of the suspect ones.</summary>
    [ResponseTimeout(SiloServices.LongCall)]
    Task<Rivalries> FindRivals(int epoch);
}

internal sealed record Contests(Contest[] All);

internal sealed record Rivalries(Rivalry[] All);
