using System.CommandLine;
using MetaQnl.Data;
using MetaQnl.Grains;
using MetaQnl.Hosting;
using MetaQnl.Language;
using MetaQnl.MaxSat;

namespace MetaQnl.Cli;

internal sealed class TrainCommand : TrainingCommand
{
    private readonly Argument<string[]> _data = new("DATA")
    {
        Description = "Files of examples; - is standard input.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string?> _validation = Flags.Text("--validation", "FILE", "Examples that pick the best epoch.");
    private readonly Option<string?> _learner = Flags.OneOf("--learner", "The learning method.", ["metainduce"]);
    private readonly Option<int?> _limit = Flags.Number("--limit", "Use only the first N examples.", 1, int.MaxValue);
    private readonly Option<int?> _shortest = Flags.Number("--shortest", "Use only the N shortest distinct examples.", 1, int.MaxValue);
    private readonly Option<string?> _runId = Flags.Text(
        "--run-id",
        "ID",
        "The run's id in the cluster. The same command again attaches to that run. [default: a new one]"
    );
    private readonly InductionOptions _induction;

    public TrainCommand(Terminal terminal)
        : base("train", "Learn a model from examples, and print its rules and scores.", terminal)
    {
        _data.Validators.Add(Flags.RefuseOptions);
        Add(_data);
        Array.ForEach<Option>([_validation, _learner, _limit, _shortest], Add);
        _induction = new(this);
        AddSharedOptions();
        Add(_runId);
    }

    protected override async Task<(StoredRun Run, RunDirectory Directory)> StartLocally(ParseResult parsed, Workbench bench)
    {
        if (parsed.GetValue(_runId) is not null)
        {
            throw new InputException("--run-id needs --redis; a local run is named by --out");
        }

        RunDirectory directory = bench.Directory(parsed.GetValue(Out) ?? RunDirectory.FreshPath(NameOfData(parsed)));
        Submission submission = Prepare(parsed, bench, directory.Name, () => Z3Library.IsAvailable);
        await directory.Claim(parsed.GetValue(Overwrite));
        WayBack = $"To go on: metaqnl resume {Quoted(directory.Path)}";
        return (await directory.Submit(submission), directory);
    }

    protected override async Task<StoredRun> StartInCluster(ParseResult parsed, ClusterClient cluster, Workbench bench)
    {
        string stem = string.Concat(NameOfData(parsed).Where(char.IsAsciiLetterOrDigit).Take(24).DefaultIfEmpty('r'));
        string id = ClusterOptions.CheckName(parsed.GetValue(_runId) ?? $"{stem}-{Guid.NewGuid().ToString("N")[..8]}", "a run's id");
        Submission submission = Prepare(parsed, bench, id, () =>
            cluster.BestSolver(bench.Cancellation).GetAwaiter().GetResult() == SolverKind.Z3
        );
        await cluster.Grains(bench.Cancellation);

        // A job that is restarted finds the model that it wrote before.
        if (
            parsed.GetValue(Out) is { } target
            && !parsed.GetValue(Overwrite)
            && (RunDirectory.IsOne(target) || (File.Exists(RunDirectory.ModelIn(target)) && await cluster.Find(id) is null))
        )
        {
            throw RunDirectory.Taken(target);
        }

        (StoredRun run, bool isNew) = await cluster.Submit(id, submission);
        Terminal.Note(isNew ? $"Submitted run {id}." : $"Attached to run {id}.");
        return run;
    }

    private string NameOfData(ParseResult parsed) =>
        parsed.GetRequiredValue(_data)[0] is not InputFile.StandardInput and var path
        && Path.GetFileNameWithoutExtension(path) is { Length: > 0 } name
            ? name
            : "input";

    private Submission Prepare(ParseResult parsed, Workbench bench, string name, Func<bool> hasZ3)
    {
        (string[] paths, string? validationPath) = (parsed.GetRequiredValue(_data), parsed.GetValue(_validation));
        DataFile[] training = [.. paths.Select(path => bench.Open(path, Purpose.Training))];
        DataFile? validation = validationPath is null ? null : bench.Open(validationPath, Purpose.Scoring);
        var request = new RunRequest(
            paths,
            validationPath,
            parsed.GetValue(Format),
            Environment.CurrentDirectory,
            _induction.Read(parsed, training[0].Format, hasZ3, Terminal),
            new Budget(parsed.GetValue(Epochs) ?? Budget.DefaultEpochs, parsed.GetValue(TimeLimit)),
            parsed.GetValue(_limit),
            parsed.GetValue(_shortest)
        );
        return new(name, request, training, validation, bench.Silo.Threads, bench.Cancellation);
    }
}
