using System.Text.Json;
using MetaQnl.Language;
using static MetaQnl.Benchmarks.Bench;

namespace MetaQnl.Benchmarks;

/// <summary>
/// Every public data set with default settings, in one table, so that a gain on one set cannot hide a loss on another. Each row is
/// one run. METAQNL_SUITE names the rows to run, with commas between them. Time and memory are those of training.
/// </summary>
internal static class SuiteBenchmark
{
    private static readonly string[] Columns =
    [
        "Set",
        "Given",
        "Scored on",
        "Learner",
        "Score",
        "Plain baseline",
        "Rules",
        "Time",
        "Peak memory",
        "Notes",
    ];

    public static Task Run(Bench bench) => Run(bench, SuiteRows.All);

    /// <summary>The rows of bAbI with every word replaced, which shows whether the learner relies on any word of English.</summary>
    public static Task RespelledBabi(Bench bench) => Run(bench, SuiteRows.Babi(respells: true));

    private static async Task Run(Bench bench, SuiteRow[] all)
    {
        SuiteRow[] rows = Selected(all, Environment.GetEnvironmentVariable("METAQNL_SUITE") ?? "");
        var run = new SuiteRun(bench);
        Table(Columns);
        foreach (SuiteRow row in rows)
        {
            SuiteFiles[] files = await row.Files(bench);
            Outcome outcome = await Measure(run, row, files);
            Print(row, files, outcome);
        }
    }

    private static SuiteRow[] Selected(SuiteRow[] all, string filter)
    {
        string[] names = filter.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (names.FirstOrDefault(name => !all.Any(row => row.IsSelectedBy(name))) is { } unknown)
        {
            string known = string.Join(", ", all.Select(row => row.Name));
            throw new UsageException($"METAQNL_SUITE: there is no row '{unknown}'. There are {known}.");
        }

        if (!Directory.Exists(Repository.Data("")))
        {
            throw new UsageException($"The public data sets are not in {Repository.Data("")}. Name their directory in METAQNL_DATA.");
        }

        return names.Length == 0 ? all : [.. all.Where(row => names.Any(row.IsSelectedBy))];
    }

    private static async Task<Outcome> Measure(SuiteRun run, SuiteRow row, SuiteFiles[] all)
    {
        var outcome = new Outcome();
        run.Start(row);
        try
        {
            foreach (SuiteFiles files in all)
            {
                if (await TrainAndScore(run, row, files, outcome) is { } stoppedIn)
                {
                    outcome.Notes.Add($"stopped in {stoppedIn} at the time cap of {run.Cap.TotalSeconds} s");
                    break;
                }
            }
        }
        catch (InvalidOperationException fault)
        {
            // The program's own message is the last line of its standard error.
            outcome.Notes.Add($"failed: {fault.Message.Trim().Split('\n')[^1]}");
        }

        return outcome;
    }

    /// <returns>What the time cap stopped, or null if all was done.</returns>
    private static async Task<string> TrainAndScore(SuiteRun run, SuiteRow row, SuiteFiles files, Outcome outcome)
    {
        if (await run.Train(files) is not { } training)
        {
            return "training";
        }

        outcome.Trainings.Add(training);
        if (files.Test is null)
        {
            outcome.Scores.Add(training.Json.GetProperty("heldOut"));
            return null;
        }

        if (await run.Eval(files.Test) is not { } test)
        {
            return "scoring";
        }

        outcome.Scores.Add(test.Json);
        if (row.Notes is null)
        {
            return null;
        }

        if (await row.Notes(run, files, test) is not { } notes)
        {
            return "the further measures";
        }

        outcome.Notes.Add(notes);
        return null;
    }

    /// <summary>A figure is left out unless it covers all of the row's files.</summary>
    private static void Print(SuiteRow row, SuiteFiles[] files, Outcome outcome)
    {
        SuiteData[] data = Array.ConvertAll(files, one => new SuiteData(row, one));
        List<Measured> trainings = outcome.Trainings;
        bool isTrained = trainings.Count == files.Length;
        bool isScored = outcome.Scores.Count == files.Length;
        Row(
            row.Name,
            SuiteText.Given(row, files, data),
            SuiteText.ScoredOn(files),
            trainings.FirstOrDefault()?.Json.GetProperty("learner").GetString() ?? row.Learner ?? "",
            isScored ? SuiteText.Of([.. outcome.Scores]) : "none",
            row.Baseline?.Invoke(data[0]) ?? BaselineOf(files, data, outcome),
            isTrained ? trainings.Sum(training => training["rules"]) : "",
            isTrained ? SuiteText.Time(trainings) : "",
            isTrained ? trainings.MaxBy(training => training.PeakBytes).Memory : "",
            string.Join("; ", [.. isScored ? SuiteText.Details(trainings, outcome.Scores) : [], .. outcome.Notes])
        );
    }

    private static string BaselineOf(SuiteFiles[] files, SuiteData[] data, Outcome outcome)
    {
        if (data[0].Task != TaskKind.Relations)
        {
            return PlainBaseline.Describe(data);
        }

        return outcome.Scores is [var score] ? SuiteText.RelationBaseline(score, files[0].Test) : "";
    }

    /// <summary>What was measured of a row before it ended, failed or was stopped.</summary>
    private sealed class Outcome
    {
        public List<Measured> Trainings { get; } = [];

        public List<JsonElement> Scores { get; } = [];

        public List<string> Notes { get; } = [];
    }
}
