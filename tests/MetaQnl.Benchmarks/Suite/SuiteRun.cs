using System.Diagnostics;

namespace MetaQnl.Benchmarks;

/// <summary>Runs the program for one row after another. A command returns null if the row's time cap stopped it.</summary>
internal sealed class SuiteRun(Bench bench)
{
    private readonly Stopwatch _clock = new();
    private SuiteRow _row;
    private string[] _lastArguments = [];
    private Measured _lastTraining;

    public string Directory => bench.Run;

    public TimeSpan Cap => Bench.TimeCap(_row.Cap);

    public void Start(SuiteRow row)
    {
        _row = row;
        _clock.Restart();
    }

    /// <summary>The same training twice in a row is run once, even if it was stopped.</summary>
    public async Task<Measured> Train(SuiteFiles files)
    {
        string[] folds = files.Test is null ? ["--folds", $"{SuiteRow.Folds}"] : [];
        string[] arguments = bench.Training([files.Training, .. _row.TrainingArguments, .. folds]);
        if (!arguments.SequenceEqual(_lastArguments))
        {
            // If this training fails, the run directory no longer has the model of the last one.
            _lastArguments = [];
            _lastTraining = await Bench.Measure(arguments, limit: Cap - _clock.Elapsed);
            _lastArguments = arguments;
        }

        return _lastTraining;
    }

    public Task<Measured> Eval(string test, params string[] options) =>
        Bench.Measure(["eval", Directory, test, .. _row.ReadingArguments, .. options, "--json"], limit: Cap - _clock.Elapsed);
}
