using System.Text.Json.Nodes;
using MetaQnl.Grains;
using MetaQnl.Hosting;
using MetaQnl.Induction;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Cli;

/// <summary>What is printed at the end of a run.</summary>
internal sealed class TrainingSummary(RunResult run, Answerer answerer, string modelPath, Score? test, double seconds)
{
    private const int MostRulesShown = 60;

    private Model Model => run.Model;

    private Checkpoint End => run.Checkpoint;

    private EpochRecord Best => End.Best!;

    public static string Why(StopReason reason) =>
        reason switch
        {
            StopReason.FixedPoint => "at a fixed point",
            StopReason.Stalled => "as more examples changed nothing",
            StopReason.TimeLimit => "at the time limit",
            _ => "at the limit of epochs",
        };

    public void Print(Terminal terminal, bool withTimes)
    {
        terminal.Print($"{Model.Rules.Count} rules, {Model.Symbols} symbols:");
        foreach (Rule rule in Model.Rules.Take(MostRulesShown))
        {
            terminal.Print($"  {Model.Vocabulary.Write(rule)}");
        }

        if (Model.Rules.Count > MostRulesShown)
        {
            terminal.Print($"  ... and {Model.Rules.Count - MostRulesShown} more");
        }

        if (
            answerer
                .Compiled.With(reasoner => answerer.AnswersTo(run.Sample, reasoner, Model.Vocabulary, withProofs: true))
                .MaxBy(answer => answer.Proof?.Steps.Count)
                ?.Proof is
            { } proof
        )
        {
            terminal.Print("\nA proof:");
            ProofText.Print(proof, terminal);
        }

        terminal.Print(
            Best.Epoch == 0
                ? "\nNo epoch was finished in time, so the model is empty."
                : $"\nTraining: {ScoreText.Line(Best.Training.Score)}{(Best.Share < 1 ? ", on the part that there was time for" : "")}"
        );
        if (Best.Validation is { } validation)
        {
            terminal.Print($"Validation: {ScoreText.Line(validation)}");
        }

        if (test is not null)
        {
            ScoreText.Print("Test", test, answerer.Compiled.Limits, terminal);
        }

        if (withTimes)
        {
            terminal.Print(
                $"Seconds by phase: {string.Join(", ", SecondsByPhase().Select(phase => $"{phase.Name} {phase.Seconds:0.00}"))}"
            );
        }

        terminal.Print(
            $"Stopped {Why(End.StopReason!.Value)} after {End.History.Length} epochs and {seconds:0.0} s. "
                + $"The model{(Best.Epoch == End.Epoch ? "" : $", from epoch {Best.Epoch},")} is in {modelPath}."
        );
    }

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["rules"] = Model.Rules.Count,
            ["symbols"] = Model.Symbols,
            ["epochs"] = End.History.Length,
            ["bestEpoch"] = Best.Epoch,
            ["stopReason"] = Flags.Spell(End.StopReason!.Value),
            ["seconds"] = Math.Round(seconds, 3),
            ["secondsByPhase"] = new JsonObject(
                SecondsByPhase().Select(phase => KeyValuePair.Create(phase.Name, (JsonNode?)Math.Round(phase.Seconds, 3)))
            ),
            ["loss"] = Best.Loss(run.Spec.Settings) is var loss && double.IsFinite(loss) ? Math.Round(loss, 3) : null,
            ["solver"] = Flags.Spell(run.Spec.Settings.Solver),
            ["optimal"] = Best.Solve.IsOptimal,
            ["run"] = run.Spec.Name,
            ["model"] = modelPath,
            ["train"] = ScoreText.ToJson(Best.Training.Score),
        };
        foreach ((string name, Score? score) in new[] { ("validation", Best.Validation), ("test", test) })
        {
            if (score is not null)
            {
                json[name] = ScoreText.ToJson(score);
            }
        }

        return json;
    }

    private IEnumerable<(string Name, double Seconds)> SecondsByPhase() =>
        End
            .Seconds.OrderBy(phase => phase.Key)
            .Select(phase => (Flags.Spell(phase.Key), phase.Value))
            .Prepend(("read", run.Spec.SecondsReading));
}
