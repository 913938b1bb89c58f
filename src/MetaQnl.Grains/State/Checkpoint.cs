using MetaQnl.Learning;

namespace MetaQnl.Grains;

internal enum RunState
{
    Running,

    /// <summary>Never stored: a run that should be running is shown so while nothing works on it.</summary>
    Interrupted,
    Completed,
    Failed,
    Cancelled,
}

/// <summary>How far a run may go. Unlike its settings, this can be changed later.</summary>
/// <param name="Seconds">Time spent in its phases, over all attempts.</param>
internal sealed record Budget(int Epochs, double? Seconds = null);

/// <summary>Where a run stands. With the stored results of the finished phases, it is all that is needed to go on.</summary>
/// <param name="Progress">The learner's own part.</param>
/// <param name="Seconds">The time spent in each phase.</param>
/// <param name="ExamplesBySilo">How many examples each silo has scored.</param>
internal sealed record Checkpoint(
    RunState State,
    Budget Budget,
    LearnerProgress Progress,
    Dictionary<Phase, double> Seconds,
    Dictionary<string, long> ExamplesBySilo
)
{
    public long Revision { get; init; }

    public DateTimeOffset SavedAt { get; init; }

    public double SecondsSaving { get; init; }

    /// <summary>How many attempts have started from here.</summary>
    public int Starts { get; init; }

    /// <summary>Null unless the run is completed.</summary>
    public StopReason? StopReason { get; init; }

    public string? Failure { get; init; }

    /// <summary>Whether the failure is a fault in the data.</summary>
    public bool IsBadInput { get; init; }

    /// <summary>Null until the run's own training is over, and in a run without folds.</summary>
    public FoldProgress? Folds { get; init; }

    /// <summary>Where the run's teacher stands, or null if it has none. See <see cref="TeacherRequest"/>.</summary>
    public Checkpoint? Teacher { get; init; }

    public bool IsTrainingTeacher => Teacher?.State == RunState.Running;

    public int Epoch => Progress.Epoch;

    public Phase Phase => Progress.Phase;

    public int FinishedEpochs => Phase == Phase.Finish ? Epoch : Epoch - 1;

    /// <summary>Attempts keep dying here, so it is worth finding out at which example.</summary>
    public bool IsolatesExamples => Starts >= Dispatcher.MaxFailures;

    /// <summary>Whether folds are to be trained next. <see cref="Phase"/> then stays where the run's own training stopped.</summary>
    public bool IsCrossValidating => Folds is { } folds && folds.Budget == Budget && folds.Results.Length < folds.Count;

    private bool IsNextEpochDue => Phase == Phase.Finish && Progress.Converged is null && Epoch < Budget.Epochs;

    public static Checkpoint First(LearnerProgress progress, Budget budget) =>
        new(RunState.Running, budget, progress, Seconds: [], ExamplesBySilo: []) { SavedAt = DateTimeOffset.UtcNow };

    public Checkpoint WithNextEpochIfDue() => IsNextEpochDue ? this with { Progress = Progress.NextEpoch() } : this;

    public Checkpoint Completed(StopReason reason) =>
        this with { State = RunState.Completed, StopReason = reason, Progress = Progress with { IsFinished = true } };

    public Checkpoint Failed(string why) => this with { State = RunState.Failed, Failure = why };

    /// <summary>
    /// The run as it goes on from here, to where it would have come with this budget from the start. It is the same object if nothing
    /// changes.
    /// </summary>
    /// <param name="seconds">More time. Without it, a time limit that was reached is lifted.</param>
    public Checkpoint Reopened(int? epochs, double? seconds)
    {
        bool ranOutOfTime = StopReason == Learning.StopReason.TimeLimit;
        double? limit = (seconds + Seconds.Values.Sum()) ?? (ranOutOfTime ? null : Budget.Seconds);
        Checkpoint reopened = this with
        {
            State = RunState.Running,
            Budget = new Budget(epochs ?? Budget.Epochs, limit),
            Progress = Progress with { IsFinished = false },
            Starts = 0,
            StopReason = null,
            Failure = null,
            IsBadInput = false,
        };
        bool isOver = State == RunState.Completed && !ranOutOfTime && !reopened.IsNextEpochDue;
        bool runsAlready = State == RunState.Running && reopened.Budget == Budget;
        return isOver || runsAlready ? this : reopened.WithNextEpochIfDue();
    }
}
