using MetaQnl.Learning;

namespace MetaQnl.Neural;

/// <summary>The stored names of the differentiable learners' values.</summary>
internal static class NeuralFormat
{
    public static StoredFormat Declared =>
        new(NeuralJson.Default)
        {
            Tags =
            {
                ["reasoner-settings"] = typeof(ReasonerSettings),
                ["nlm-settings"] = typeof(MachineSettings),
                ["psalm-settings"] = typeof(PsalmSettings),
                ["trials"] = typeof(TrialProgress),
            },
            Shapes =
            {
                [typeof(Chaining)] = [("All", nameof(Chaining.All)), ("TopK", nameof(Chaining.TopK))],
                [typeof(EncoderKind)] = [("Own", nameof(EncoderKind.Own)), ("Minilm", nameof(EncoderKind.Minilm))],
                [typeof(MachineSettings)] =
                [
                    ("Breadth", nameof(MachineSettings.Breadth)),
                    ("Width", nameof(MachineSettings.Width)),
                    ("IsResidual", nameof(MachineSettings.IsResidual)),
                    ("Task", nameof(MachineSettings.Task)),
                    ("Objects", nameof(MachineSettings.Objects)),
                    ("Noise", nameof(MachineSettings.Noise)),
                    ("Targets", nameof(MachineSettings.Targets)),
                    ("Seed", nameof(MachineSettings.Seed)),
                    ("Trials", nameof(MachineSettings.Trials)),
                    ("AtOnce", nameof(MachineSettings.AtOnce)),
                    ("RunsAll", nameof(MachineSettings.RunsAll)),
                    ("Steps", nameof(MachineSettings.Steps)),
                    ("Rate", nameof(MachineSettings.Rate)),
                    ("Depth", nameof(MachineSettings.Depth)),
                ],
                [typeof(Objective)] =
                [
                    ("EndToEnd", nameof(Objective.EndToEnd)),
                    ("Relaxed", nameof(Objective.Relaxed)),
                    ("Demonstrations", nameof(Objective.Demonstrations)),
                    ("Rules", nameof(Objective.Rules)),
                ],
                [typeof(PsalmSettings)] =
                [
                    ("Text", nameof(PsalmSettings.Text)),
                    ("MaxDepth", nameof(PsalmSettings.MaxDepth)),
                    ("Width", nameof(PsalmSettings.Width)),
                    ("Encoder", nameof(PsalmSettings.Encoder)),
                    ("Objectives", nameof(PsalmSettings.Objectives)),
                    ("Start", nameof(PsalmSettings.Start)),
                    ("IgnoresProofs", nameof(PsalmSettings.IgnoresProofs)),
                    ("Teacher", nameof(PsalmSettings.Teacher)),
                    ("ChosenLimits", nameof(PsalmSettings.ChosenLimits)),
                    ("Seed", nameof(PsalmSettings.Seed)),
                    ("Trials", nameof(PsalmSettings.Trials)),
                    ("AtOnce", nameof(PsalmSettings.AtOnce)),
                    ("RunsAll", nameof(PsalmSettings.RunsAll)),
                    ("Steps", nameof(PsalmSettings.Steps)),
                    ("Rate", nameof(PsalmSettings.Rate)),
                    ("Depth", nameof(PsalmSettings.Depth)),
                ],
                [typeof(ReasonerSettings)] =
                [
                    ("Templates", nameof(ReasonerSettings.Templates)),
                    ("Invented", nameof(ReasonerSettings.Invented)),
                    ("Chaining", nameof(ReasonerSettings.Chaining)),
                    ("TopK", nameof(ReasonerSettings.TopK)),
                    ("LearnsCore", nameof(ReasonerSettings.LearnsCore)),
                    ("ChosenLimits", nameof(ReasonerSettings.ChosenLimits)),
                    ("Task", nameof(ReasonerSettings.Task)),
                    ("Objects", nameof(ReasonerSettings.Objects)),
                    ("Noise", nameof(ReasonerSettings.Noise)),
                    ("Targets", nameof(ReasonerSettings.Targets)),
                    ("Seed", nameof(ReasonerSettings.Seed)),
                    ("Trials", nameof(ReasonerSettings.Trials)),
                    ("AtOnce", nameof(ReasonerSettings.AtOnce)),
                    ("RunsAll", nameof(ReasonerSettings.RunsAll)),
                    ("Steps", nameof(ReasonerSettings.Steps)),
                    ("Rate", nameof(ReasonerSettings.Rate)),
                    ("Depth", nameof(ReasonerSettings.Depth)),
                ],
                [typeof(Trial)] =
                [
                    ("Number", nameof(Trial.Number)),
                    ("Epoch", nameof(Trial.Epoch)),
                    ("Steps", nameof(Trial.Steps)),
                    ("IsOver", nameof(Trial.IsOver)),
                    ("Memory", nameof(Trial.Memory)),
                    ("Last", nameof(Trial.Last)),
                    ("Best", nameof(Trial.Best)),
                    ("Model", nameof(Trial.Model)),
                    ("Lesson", nameof(Trial.Lesson)),
                    ("Mistakes", nameof(Trial.Mistakes)),
                    ("Stale", nameof(Trial.EpochsSinceBest)),
                ],
                [typeof(TrialCount)] =
                [
                    ("Started", nameof(TrialCount.Started)),
                    ("Succeeded", nameof(TrialCount.Succeeded)),
                    ("Failed", nameof(TrialCount.Failed)),
                    ("Leader", nameof(TrialCount.Leader)),
                    ("LeaderEpoch", nameof(TrialCount.LeaderEpoch)),
                    ("Note", nameof(TrialCount.Note)),
                ],
                [typeof(TrialEpoch)] =
                [
                    ("Epoch", nameof(TrialEpoch.Epoch)),
                    ("Rules", nameof(TrialEpoch.Rules)),
                    ("Loss", nameof(TrialEpoch.Loss)),
                    ("Training", nameof(TrialEpoch.Training)),
                    ("Validation", nameof(TrialEpoch.Validation)),
                    ("Trials", nameof(TrialEpoch.Trials)),
                ],
                [typeof(TrialProgress)] =
                [
                    ("Trials", nameof(TrialProgress.Trials)),
                    ("History", nameof(TrialProgress.History)),
                    ("Epoch", nameof(TrialProgress.Epoch)),
                    ("Phase", nameof(TrialProgress.Phase)),
                    ("Converged", nameof(TrialProgress.Converged)),
                    ("IsFinished", nameof(TrialProgress.IsFinished)),
                ],
                [typeof(TrialResult)] =
                [
                    ("Loss", nameof(TrialResult.Loss)),
                    ("Training", nameof(TrialResult.Training)),
                    ("Validation", nameof(TrialResult.Validation)),
                    ("Merit", nameof(TrialResult.Merit)),
                    ("Rules", nameof(TrialResult.Rules)),
                    ("Succeeded", nameof(TrialResult.Succeeded)),
                    ("Note", nameof(TrialResult.Note)),
                ],
                [typeof(TrialStanding)] =
                [
                    ("Number", nameof(TrialStanding.Number)),
                    ("Epoch", nameof(TrialStanding.Epoch)),
                    ("Steps", nameof(TrialStanding.Steps)),
                    ("IsOver", nameof(TrialStanding.IsOver)),
                    ("Last", nameof(TrialStanding.Last)),
                    ("Best", nameof(TrialStanding.Best)),
                ],
            },
        };
}
