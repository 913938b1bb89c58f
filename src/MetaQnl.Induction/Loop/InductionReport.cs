using System.Text.Json.Nodes;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>Tells of MetaInduce's progress.</summary>
internal static class InductionReport
{
    public static ProgressReport Of(RunSpec spec, InductionSettings settings, InductionProgress now)
    {
        EpochRecord? best = now.Best(settings);
        EpochSummary[] epochs = Array.ConvertAll(now.History, epoch => SummaryOf(epoch, settings));
        return new ProgressReport(epochs, best is null ? null : SummaryOf(best, settings))
        {
            ShareDone = ShareDone(spec, now),
            Gauges = GaugesOf(now, settings),
            ResultDetails = new JsonObject
            {
                ["lossKind"] = settings.Loss.Spell(),
                ["chosenWeight"] = best?.Solve.Weight,
                ["solver"] = now.Solve is null ? null : settings.Solver.Spell(),
                ["optimal"] = best?.Solve.IsOptimal ?? false,
            },
        };
    }

    private static double? ShareDone(RunSpec spec, InductionProgress now) =>
        now.Phase switch
        {
            Phase.Check => (double)now.Sweep.BlocksDone / spec.Training.Blocks,
            Phase.Validate => now.Scoring?.ShareOf(spec.Validation!),
            _ => now.Scoring?.ShareOf(spec.Training),
        };

    private static List<GaugeValue> GaugesOf(InductionProgress now, InductionSettings settings)
    {
        List<GaugeValue> gauges = [new(RunGauge.ExamplesDone, now.Sweep.Verdict.Examples), new(RunGauge.Steps, now.Steps)];
        if (now.Solve is { } solve)
        {
            gauges.Add(new GaugeValue(RunGauge.Candidates, solve.Candidates));
            gauges.Add(new GaugeValue(RunGauge.SolverDuration, solve.Seconds));
            gauges.Add(new GaugeValue(RunGauge.SolverOptimal, solve.IsOptimal ? 1 : 0));
            gauges.Add(new GaugeValue(RunGauge.ShardSkew, solve.ShardSkew));
        }

        EpochRecord? latest = now.IsFinished ? now.Result : now.History.LastOrDefault();
        if (latest is not null)
        {
            gauges.AddRange(latest.Loss(settings).ToGauges());
        }

        return gauges;
    }

    private static EpochSummary SummaryOf(EpochRecord epoch, InductionSettings settings)
    {
        double loss = epoch.Loss(settings).Total;
        string rules = $"{Plural.Of(epoch.Rules, "rule")} of {epoch.Solve.Candidates} candidates";
        string solved = settings.Task.HasSets ? "" : Describe(epoch, loss, settings);
        return new EpochSummary(
            epoch.Epoch,
            $"{rules}{solved}, {epoch.Training.Describe(epoch.Share, epoch.Validation)}",
            epoch.Training.Score
        )
        {
            Validation = epoch.Validation,
            Share = epoch.Share,
            Rules = epoch.Rules,
            Symbols = epoch.Symbols,
            Loss = loss,
        };
    }

    private static string Describe(EpochRecord epoch, double loss, InductionSettings settings)
    {
        SolveSummary solve = epoch.Solve;
        string quality = solve.IsOptimal ? "optimal" : "best within the budget";
        if (settings.RevisesRules)
        {
            return $" ({(epoch.IsRevised ? "revised" : quality)}), loss {loss:0}";
        }

        string amount = double.IsFinite(loss) ? $"{loss:0.##}" : "infinite";
        string weight = solve.Weight is null ? "" : $" at weight {solve.Weight}";
        return $" ({quality}), loss {amount}{weight}";
    }
}
