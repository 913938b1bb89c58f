using System.Text.Json.Serialization;
using MetaQnl.Data;
using MetaQnl.Learning;
using MetaQnl.Proving;

namespace MetaQnl.Grains;

/// <summary>The stored names of a run's own state.</summary>
internal static class RunFormat
{
    public static StoredFormat Declared =>
        new(RunJson.Default)
        {
            Shapes =
            {
                [typeof(ReadingOptions)] =
                [
                    ("Format", nameof(ReadingOptions.Format)),
                    ("Encoding", nameof(ReadingOptions.Encoding)),
                    ("Delimiter", nameof(ReadingOptions.Delimiter)),
                    ("HasHeader", nameof(ReadingOptions.HasHeader)),
                    ("Skip", nameof(ReadingOptions.Skip)),
                    ("InputColumn", nameof(ReadingOptions.InputColumn)),
                    ("InputColumns", nameof(ReadingOptions.InputColumns)),
                    ("OutputColumn", nameof(ReadingOptions.OutputColumn)),
                    ("IgnoresQuotes", nameof(ReadingOptions.IgnoresQuotes)),
                    ("Wanted", nameof(ReadingOptions.Wanted)),
                    ("Direction", nameof(ReadingOptions.Direction)),
                ],
                [typeof(Budget)] = [("Epochs", nameof(Budget.Epochs)), ("Seconds", nameof(Budget.Seconds))],
                [typeof(Checkpoint)] =
                [
                    ("State", nameof(Checkpoint.State)),
                    ("Budget", nameof(Checkpoint.Budget)),
                    ("Progress", nameof(Checkpoint.Progress)),
                    ("Seconds", nameof(Checkpoint.Seconds)),
                    ("ExamplesBySilo", nameof(Checkpoint.ExamplesBySilo)),
                    ("Revision", nameof(Checkpoint.Revision)),
                    ("SavedAt", nameof(Checkpoint.SavedAt)),
                    ("SecondsSaving", nameof(Checkpoint.SecondsSaving)),
                    ("Starts", nameof(Checkpoint.Starts)),
                    ("StopReason", nameof(Checkpoint.StopReason)),
                    ("Failure", nameof(Checkpoint.Failure)),
                    ("IsBadInput", nameof(Checkpoint.IsBadInput)),
                    ("Folds", nameof(Checkpoint.Folds)),
                    ("Teacher", nameof(Checkpoint.Teacher)),
                ],
                [typeof(FoldProgress)] =
                [
                    ("Count", nameof(FoldProgress.Count)),
                    ("Budget", nameof(FoldProgress.Budget)),
                    ("Results", nameof(FoldProgress.Results)),
                    ("Seconds", nameof(FoldProgress.Seconds)),
                ],
                [typeof(FoldResult)] = [("Score", nameof(FoldResult.Score)), ("Rules", nameof(FoldResult.Rules))],
                [typeof(RunRequest)] =
                [
                    ("Training", nameof(RunRequest.Training)),
                    ("Validation", nameof(RunRequest.Validation)),
                    ("Directory", nameof(RunRequest.Directory)),
                    ("Learner", nameof(RunRequest.Learner)),
                    ("Settings", nameof(RunRequest.Settings)),
                    ("Budget", nameof(RunRequest.Budget)),
                    ("Reading", nameof(RunRequest.Reading)),
                    ("Limit", nameof(RunRequest.Limit)),
                    ("Shortest", nameof(RunRequest.Shortest)),
                    ("Background", nameof(RunRequest.Background)),
                    ("Folds", nameof(RunRequest.Folds)),
                ],
                [typeof(RunState)] =
                [
                    ("Running", nameof(RunState.Running)),
                    ("Interrupted", nameof(RunState.Interrupted)),
                    ("Completed", nameof(RunState.Completed)),
                    ("Failed", nameof(RunState.Failed)),
                    ("Cancelled", nameof(RunState.Cancelled)),
                ],
            },
        };
}

// A checkpoint's scores hold Cutoffs. Naming the type makes the build fail where the generator would silently leave it out.
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Checkpoint))]
[JsonSerializable(typeof(Cutoffs))]
[JsonSerializable(typeof(RunRequest))]
internal sealed partial class RunJson : JsonSerializerContext;
