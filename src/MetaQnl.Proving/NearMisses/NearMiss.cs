namespace MetaQnl.Proving;

/// <summary>An attempt at a goal that failed, with the attempts at its lacking premises below it.</summary>
/// <param name="Below">For each premise that it lacks, the nearest attempt at that, or null if none says more than the premise.</param>
internal sealed record NearMiss(PartialStep Attempt, NearMiss?[] Below)
{
    /// <summary>How many tokens are lacking. A premise counts with its length, or with the cost of its own attempt if less.</summary>
    /// <remarks>A false built-in premise counts with its length. A blocked exception, the likeliest reason, counts as 1.</remarks>
    public int Cost { get; } =
        Attempt.Obstacle switch
        {
            null => Attempt.Lacks.Zip(Below, (premise, deeper) => Math.Min(premise.Length, deeper?.Cost ?? int.MaxValue)).Sum(),
            { Blocker: null } builtIn => builtIn.Premise.Length,
            _ => 1,
        };

    /// <summary>How many tokens the premises that hold have.</summary>
    public int HeldTokens { get; } = Attempt.Has.Sum(premise => premise.Length);
}
