using MetaQnl.Induction;

namespace MetaQnl.Grains;

/// <summary>Stands between a run's examples and its coordinator, which so sees no proof. The key is the run.</summary>
internal interface IAggregatorGrain : IGrainWithStringKey
{
    /// <summary>Has the working set propose and prove, and stores what is new. Returns how many distinct steps are known.</summary>
    Task<int> Gather(int epoch, int[] workingSet);

    /// <summary>Runs anti-unification over the shards, and stores the new candidates.</summary>
    Task Abstract(int epoch);

    Task<PruningProblem> Encode(int epoch);

    /// <summary>The hard goals that the epoch's model gets wrong, each with those that stand in its way.</summary>
    Task<Conflicts> Explain(int epoch);
}

internal sealed record Conflicts(Conflict[] All);
