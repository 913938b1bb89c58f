using System.Text.Json.Nodes;
using MetaQnl.Grains;
using MetaQnl.Hosting;
using MetaQnl.Language;
using MetaQnl.Learning;
using MetaQnl.Proving;

namespace MetaQnl.Cli;

/// <summary>What is printed at the end of a run.</summary>
/// <param name="test">The score on the test file or on a built-in task's test, if there was one.</param>
internal sealed class TrainingSummary(RunResult run, Diagnosis diagnosis, IAnswerer answerer, string modelPath, Score? test, double seconds)
{
    private const int MaxLimitsNamed = 4;

    private Model Model => run.Model;

    private Checkpoint End => run.Status.Checkpoint;

    private ProgressReport Report => run.Status.Report;

    public void Print(Terminal terminal, bool withTimes)
    {
        terminal.Print(answerer.Describe());
        if (run.Notes.Length > 0)
        {
            terminal.Print(run.Notes.Prepend(""));
        }

        if (SampleProof() is { } proof)
        {
            terminal.Print("\nA proof:");
            terminal.Print(ProofText.Lines(proof));
        }

        PrintScores(terminal);
        DiagnosisText.Print(diagnosis, terminal);
        if (ProgressText.Describe(run.ReachedLimits, MaxLimitsNamed) is { } limits)
        {
            terminal.Print(limits);
        }

        if (withTimes)
        {
            IEnumerable<string> times = run.Status.SecondsByPhase.Select(phase => $"{phase.Name} {phase.Seconds:0.00}");
            terminal.Print($"Seconds by phase: {string.Join(", ", times)}");
        }

        int bestEpoch = Report.Best?.Epoch ?? 0;
        string origin = bestEpoch == End.Epoch ? "" : $", from epoch {bestEpoch},";
        terminal.Print(
            $"Stopped {ProgressText.Describe(End.StopReason!.Value)} after {Plural.Of(Report.Epochs.Count, "epoch")} and {seconds:0.0} s. "
                + $"The model{origin} is in {modelPath}."
        );
    }

    public JsonObject ToJson()
    {
        EpochSummary? best = Report.Best;
        var json = new JsonObject
        {
            ["rules"] = best?.Rules ?? Model.Rules.Count,
            ["symbols"] = Model.Symbols,
            ["epochs"] = Report.Epochs.Count,
            ["bestEpoch"] = best?.Epoch ?? 0,
            ["stopReason"] = End.StopReason!.Value.Spell(),
            ["seconds"] = Math.Round(seconds, 3),
            ["secondsByPhase"] = new JsonObject(
                run.Status.SecondsByPhase.Select(phase => KeyValuePair.Create(phase.Name, (JsonNode?)Math.Round(phase.Seconds, 3)))
            ),
            ["loss"] = best?.Loss is { } loss && double.IsFinite(loss) ? Math.Round(loss, 3) : null,
            ["lossKind"] = null,
            ["inputText"] = Model.Text.FamilyName,
            ["outputText"] = Model.Task.HasOutputs ? Model.Tokenisation.Output.FamilyName : null,
            ["weights"] = Model.Strings?.WeightCount ?? Model.Weights?.Values.Length,
            ["chosenWeight"] = null,
            ["solver"] = null,
            ["optimal"] = false,
            ["learner"] = run.Status.Spec.Learner,
            ["notes"] = ProofJson.List(run.Notes),
            ["limitsReached"] = new JsonObject(
                run.ReachedLimits.Select(limit => KeyValuePair.Create(limit.Option.Name, (JsonNode?)limit.Value))
            ),
            ["trials"] = null,
            ["run"] = run.Status.Spec.Name,
            ["model"] = modelPath,
            ["train"] = ScoreText.ToJson(best?.Training ?? new Score()),
        };

        // Every run has the keys above. Those that are null there are for the learners that have something to put in them.
        StatusJson.AddDetails(json, Report.ResultDetails);
        if (best?.Validation is { } validation)
        {
            json["validation"] = ScoreText.ToJson(validation);
        }

        if (test is not null)
        {
            json["test"] = ScoreText.ToJson(test);
        }

        HeldOutText.AddTo(json, End.Folds);
        return DiagnosisText.AddTo(json, diagnosis);
    }

    /// <summary>The longest proof for one of the training examples.</summary>
    private Proof? SampleProof()
    {
        if (run.Sample is not { } sample || answerer is not RuleAnswerer rules)
        {
            return null;
        }

        List<Answer> answers = rules.Compiled.WithProver(prover => RuleAnswers.ToAll(Model, sample, prover, withProofs: true));
        return answers.MaxBy(answer => answer.Proof?.Steps.Count)?.Proof;
    }

    private void PrintScores(Terminal terminal)
    {
        terminal.Print();
        if (Report.Best is not { } best)
        {
            terminal.Print("No epoch was finished in time, so the model is empty.");
        }
        else
        {
            if (best.Training.Total > 0)
            {
                terminal.Print(
                    $"Training: {ScoreText.Line(best.Training)}{(best.Share < 1 ? ", on the part that there was time for" : "")}"
                );
            }

            if (best.Validation is { } validation)
            {
                terminal.Print($"Validation: {ScoreText.Line(validation)}");
            }
        }

        if (End.Folds is { } folds && run.Status.Run.Training is IRuleTraining training)
        {
            HeldOutText.Print(folds, training.SearchLimits, terminal);
        }

        if (test is not null)
        {
            terminal.Print(ScoreText.Lines("Test", test, answerer.Limits));
        }

        if (Report.Remark is { } remark)
        {
            terminal.Print(remark);
        }
    }
}
