using System.CommandLine;
using System.Diagnostics;
using MetaQnl.Data;
using MetaQnl.Grains;
using MetaQnl.Hosting;
using MetaQnl.Proving;

namespace MetaQnl.Cli;

internal sealed class TrainCommand : Command
{
    private readonly Argument<string[]> _data = new("DATA") { Description = "Files of examples; - is standard input.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string?> _out = Flags.Text("--out", "DIR", "The run directory. [default: a new one under runs/]");
    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Replace the run that is in the directory." };
    private readonly Option<string?> _test = Flags.Text("--test", "FILE", "Examples to score the finished model on.");
    private readonly Option<string?> _validation = Flags.Text("--validation", "FILE", "Examples that pick the best epoch.");
    private readonly Option<string?> _format = Flags.Format();
    private readonly Option<string?> _learner = Flags.OneOf("--learner", "The learning method.", ["metainduce"]);
    private readonly Option<int?> _limit = Flags.Number("--limit", "Use only the first N examples.", 1, int.MaxValue);
    private readonly Option<int?> _shortest = Flags.Number("--shortest", "Use only the N shortest distinct examples.", 1, int.MaxValue);
    private readonly Option<int?> _epochs = Flags.Number("--epochs", $"The most epochs, if no fixed point comes first. [default: {Checkpoint.DefaultEpochLimit}]", 1, 10_000);
    private readonly Option<int?> _threads = Flags.Threads();
    private readonly Option<bool> _times = new("--times") { Description = "Print the time spent in each phase." };
    private readonly Option<bool> _json = Flags.Json();
    private readonly InductionOptions _induction;
    private readonly Terminal _terminal;

    public TrainCommand(Terminal terminal)
        : base("train", "Learn a model from examples, and print its rules and scores.")
    {
        _terminal = terminal;
        _data.Validators.Add(Flags.RefuseOptions);
        Add(_data);
        Array.ForEach<Option>([_out, _overwrite, _test, _validation, _format, _learner, _limit, _shortest, _epochs], Add);
        _induction = new(this);
        Array.ForEach<Option>([_threads, _times, _json], Add);
        SetAction((parsed, _) => Run(parsed));
    }

    private async Task<int> Run(ParseResult parsed)
    {
        long started = Stopwatch.GetTimestamp();
        using var files = new OpenFiles(_terminal, parsed.GetValue(_format));
        string[] paths = parsed.GetRequiredValue(_data);
        DataFile[] training = [.. paths.Select(path => files.Open(path, Purpose.Training))];
        DataFile? validation = parsed.GetValue(_validation) is { } validationPath ? files.Open(validationPath, Purpose.Scoring) : null;
        DataFile? test = parsed.GetValue(_test) is { } testPath ? files.Open(testPath, Purpose.Scoring) : null;
        var request = new RunRequest(
            training,
            validation,
            _induction.Read(parsed, training[0].Format, _terminal),
            parsed.GetValue(_epochs) ?? Checkpoint.DefaultEpochLimit,
            parsed.GetValue(_limit),
            parsed.GetValue(_shortest));

        int threads = parsed.GetValue(_threads) ?? Environment.ProcessorCount;
        using RunDirectory directory = RunDirectory.Create(parsed.GetValue(_out) ?? RunDirectory.FreshPath(NameOf(paths[0])), parsed.GetValue(_overwrite));
        RunResult result = await _terminal.Interruptible(cancellation =>
            ProgressView.Show(_terminal, watcher => LocalRun.Train(request, directory, threads, watcher, cancellation)));

        var answerer = new Answerer(result.Model);
        string modelPath = RunDirectory.ModelIn(directory.Path);
        Score? score = test is null ? null : ScoreOn(test, answerer, threads, modelPath);
        var summary = new TrainingSummary(result, answerer, modelPath, score, Stopwatch.GetElapsedTime(started).TotalSeconds);
        if (parsed.GetValue(_json))
        {
            _terminal.Print(summary.ToJson());
        }
        else
        {
            summary.Print(_terminal, parsed.GetValue(_times));
        }

        return Exit.Done;
    }

    private static string NameOf(string path) => path == InputFile.StandardInput ? "input" : Path.GetFileNameWithoutExtension(path);

    private Score ScoreOn(DataFile test, Answerer answerer, int threads, string modelPath)
    {
        try
        {
            return answerer.Score(test, threads);
        }
        catch (Language.InputException)
        {
            _terminal.Note($"The model is in {modelPath}, but the test file could not be scored.");
            throw;
        }
    }

    /// <summary>A run's files. They are opened before any work is done, and must all hold the same kind of task.</summary>
    private sealed class OpenFiles(Terminal terminal, string? format) : IDisposable
    {
        private readonly List<DataFile> _files = [];

        public DataFile Open(string path, Purpose purpose)
        {
            _files.Add(DataFile.Open(path, purpose, format, terminal.Input));
            _files[^1].Require(_files[0].Format.Task, $"{_files[0].Name} holds");
            return _files[^1];
        }

        public void Dispose() => _files.ForEach(file => file.Dispose());
    }
}
