using MetaQnl.Grains;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Hosting;

/// <summary>A run at one moment.</summary>
/// <param name="State">That of the checkpoint, unless nothing works on a run that should be running.</param>
internal sealed record RunStatus(RunData Run, Checkpoint Checkpoint, RunState State)
{
    public RunSpec Spec => Run.Spec;

    public ProgressReport Report { get; } = Run.Report(Checkpoint);

    /// <summary>The result of a completed run, and otherwise the last epoch that is finished.</summary>
    public EpochSummary? Latest => Report.Latest(Checkpoint.Progress);

    public string PhaseName =>
        Checkpoint switch
        {
            { IsCrossValidating: true } => "folds",
            { IsTrainingTeacher: true } => "teacher",
            _ => Checkpoint.Phase.Spell(),
        };

    /// <summary>How much of the folds, or of the present pass over the data, is done.</summary>
    public double? ShareDone =>
        Checkpoint is { IsCrossValidating: true, Folds: { } folds } ? (double)folds.Results.Length / folds.Count : Report.ShareDone;

    /// <summary>Where the run stands, such as "epoch 2, check 40%".</summary>
    public string Position
    {
        get
        {
            string percent = ShareDone is { } share ? $" {(int)(100 * share)}%" : "";
            return $"epoch {Checkpoint.Epoch}, {PhaseName}{percent}";
        }
    }

    /// <summary>The seconds of each phase in order, with the reading of the data first.</summary>
    public IEnumerable<(string Name, double Seconds)> SecondsByPhase =>
        Checkpoint
            .Seconds.OrderBy(phase => phase.Key)
            .Select(phase => (phase.Key.Spell(), phase.Value))
            .Prepend(("read", Spec.SecondsReading));
}

/// <summary>A completed run.</summary>
/// <param name="Sample">One of the longer training examples, if the model is one of rules.</param>
internal sealed record RunResult(Model Model, RunStatus Status, Example? Sample, string[] Notes, Limit[] ReachedLimits);
