using MetaQnl.Grains;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Hosting;

/// <summary>Tells of a run as it goes, with one line for each epoch and each fold.</summary>
internal sealed class ProgressText(Action<string> writeLine)
{
    private int? _epochsShown;
    private int _foldsShown;

    /// <summary>What a run is trained on.</summary>
    public static string DataOf(RunSpec spec)
    {
        DataSettings data = spec.Settings.Data;
        Dataset training = spec.Training;
        if (data.BuiltInTask is { } task)
        {
            return $"the task {task}";
        }

        if (data.Task.HasObjects)
        {
            return $"{training.Examples:N0} records";
        }

        string questions = training.Questions == training.Examples ? "" : $" with {training.Questions:N0} questions";
        return $"{training.Examples:N0} examples{questions}";
    }

    /// <summary>What follows "Stopped".</summary>
    public static string Describe(StopReason reason) =>
        reason switch
        {
            StopReason.FixedPoint => "at a fixed point",
            StopReason.Stalled => "as more examples changed nothing",
            StopReason.TimeLimit => "at the time limit",
            StopReason.Succeeded => "with a success",
            StopReason.TrialLimit => "at the limit of trials",
            _ => "at the limit of epochs",
        };

    /// <summary>A sentence that names the limits with their values, or null if there are none.</summary>
    public static string? Describe(IReadOnlyList<Limit> reached, int maxNamed = int.MaxValue)
    {
        if (reached.Count == 0)
        {
            return null;
        }

        string named = string.Join(", ", reached.Take(maxNamed).Select(limit => $"{limit.Option.Name} {limit.Value}"));
        string others = reached.Count > maxNamed ? $", and {reached.Count - maxNamed} more that 'metaqnl report' lists" : "";
        return $"Limits reached: {named}{others}.";
    }

    public void Update(RunStatus status)
    {
        if (_epochsShown is null)
        {
            writeLine($"Training on {DataOf(status.Spec)}.");
            if (status.Checkpoint.IsTrainingTeacher)
            {
                writeLine("The teacher learns its rules first.");
            }
        }

        foreach (EpochSummary epoch in status.Report.Epochs.Skip(_epochsShown ?? 0))
        {
            writeLine(epoch.ToString());
        }

        _epochsShown = status.Report.Epochs.Count;
        if (status.Checkpoint.Folds is { } folds && folds.Budget == status.Checkpoint.Budget)
        {
            ShowNewFolds(folds);
        }
    }

    private void ShowNewFolds(FoldProgress folds)
    {
        foreach (FoldResult fold in folds.Results.Skip(_foldsShown))
        {
            _foldsShown++;
            string rules = Plural.Of(fold.Rules, "rule");
            writeLine($"fold {_foldsShown} of {folds.Count}: {rules}, held out {fold.Score.Brief} of {fold.Score.Total:N0}");
        }
    }
}
