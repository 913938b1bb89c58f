using System.Diagnostics;
using System.Text.Json;

namespace MetaQnl.Benchmarks;

/// <summary>One run of the whole process.</summary>
internal sealed record Measured(double Seconds, long PeakBytes, string Out)
{
    public JsonElement Json => JsonElement.Parse(Out);

    public double CpuSeconds { get; init; }

    public string Time => $"{Seconds:0.0} s";

    public string Memory => $"{PeakBytes >> 20} MB";

    public string Trials =>
        Json.GetProperty("trials") is var trials ? $"{trials.GetProperty("succeeded")} of {trials.GetProperty("started")}" : null;

    public double this[string key] => Json.GetProperty(key).GetDouble();

    public string Accuracy(string key = null) =>
        (key is null ? Json : Json.GetProperty(key)) is var score
            ? new Learning.Tally(score.GetProperty("total").GetInt64(), score.GetProperty("correct").GetInt64()).Percent
            : null;
}

/// <summary>Runs the program as a user would, and prints Markdown tables.</summary>
internal sealed class Bench : IDisposable
{
    public Scratch Files { get; } = new();

    public string Run => Files["run"];

    public static void Table(params string[] columns)
    {
        Console.WriteLine();
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>How long a benchmark that may not end is given. METAQNL_TIME_CAP, in seconds, replaces its own cap.</summary>
    public static TimeSpan TimeCap(TimeSpan byDefault) =>
        double.TryParse(Environment.GetEnvironmentVariable("METAQNL_TIME_CAP"), out double seconds)
            ? TimeSpan.FromSeconds(seconds)
            : byDefault;

    /// <summary>The middle one, by time, of some runs.</summary>
    public static async Task<Measured> Median(Func<Task<Measured>> run, int times = 3)
    {
        var runs = new List<Measured>();
        while (runs.Count < times)
        {
            runs.Add(await run());
        }

        return runs.OrderBy(measured => measured.Seconds).ElementAt(times / 2);
    }

    /// <param name="cores">The cores to keep it to, as taskset takes them.</param>
    /// <returns>Null if it was stopped for taking too long.</returns>
    public static async Task<Measured> Measure(
        string[] arguments,
        string cores = null,
        TimeSpan? limit = null,
        Dictionary<string, string> environment = null
    )
    {
        var clock = Stopwatch.StartNew();
        using var process = cores is null
            ? new ChildProcess(ChildProcess.Metaqnl, arguments, environment)
            : new ChildProcess("taskset", ["-c", cores, ChildProcess.Metaqnl, .. arguments]);
        Task<int> exit = process.Exit(TimeSpan.FromDays(1));
        long peak = 0;
        double cpuSeconds = 0;
        while (await Task.WhenAny(exit, Task.Delay(100)) != exit)
        {
            peak = Math.Max(peak, process.PeakBytes());
            cpuSeconds = Math.Max(cpuSeconds, process.CpuSeconds());
            if (clock.Elapsed > limit)
            {
                return null;
            }
        }

        return await exit == 0
            ? new(clock.Elapsed.TotalSeconds, peak, process.Out) { CpuSeconds = cpuSeconds }
            : throw new InvalidOperationException(process.Error);
    }

    public string[] Training(params string[] arguments) => ["train", .. arguments, "--out", Run, "--overwrite", "--json"];

    public Task<Measured> Train(params string[] arguments) => Measure(Training(arguments));

    public Task<Measured> Eval(params string[] arguments) => Measure(["eval", Run, .. arguments, "--json"]);

    public Task<string> Theories(int questions, params string[] options) => Generate("proofwriter", questions, options);

    public async Task<string> Generate(string kind, int count, params string[] options)
    {
        string path = Files[$"{kind}-{count}{string.Concat(options)}.jsonl"];
        await Measure(["generate", kind, "--count", $"{count}", "--out", path, .. options]);
        return path;
    }

    public void Dispose() => Files.Dispose();
}
