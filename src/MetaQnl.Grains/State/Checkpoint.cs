using MetaQnl.Induction;

namespace MetaQnl.Grains;

internal enum RunState
{
    Running,
    Interrupted,
    Completed,
    Failed,
}

/// <summary>The phases of an epoch, in order, and the one that ends a run.</summary>
internal enum Phase
{
    Propose,
    Abstract,
    Prune,
    Rank,
    Check,
    Validate,
    Finish,
}

internal enum StopReason
{
    /// <summary>The model stayed the same, and every example that it gets wrong has been taken into account.</summary>
    FixedPoint,

    /// <summary>The model stayed the same for several epochs, however many of its mistakes were added.</summary>
    Stalled,
    EpochLimit,
}

/// <summary>Where a run stands. With the stored results of the finished phases, it is all that is needed to go on.</summary>
/// <param name="Phase">The phase that is to be done next.</param>
internal sealed record Checkpoint(RunState State, int Epoch, Phase Phase, int EpochLimit, int[] WorkingSet, Sweep Sweep, EpochRecord[] History)
{
    public const int DefaultEpochLimit = 50;

    public long Revision { get; init; }

    public int Steps { get; init; }

    /// <summary>For how many epochs the model has stayed the same.</summary>
    public int Unchanged { get; init; }

    public SolveSummary? Solve { get; init; }

    public IReadOnlyDictionary<Phase, double> Seconds { get; init; } = new Dictionary<Phase, double>();

    public StopReason? StopReason { get; init; }

    /// <summary>The epoch whose model is the result, with its score on all the training data.</summary>
    public EpochRecord? Best { get; init; }

    public string? Failure { get; init; }

    /// <summary>The goals that made the run fail under hard weights.</summary>
    public Conflict[]? Conflicts { get; init; }

    public static Checkpoint First(int[] sample, int epochLimit) => new(RunState.Running, 1, Phase.Propose, epochLimit, sample, Sweep.From(0), []);
}
