using System.CommandLine;
using MetaQnl.Data;
using MetaQnl.Grains;
using MetaQnl.Hosting;
using MetaQnl.Language;
using MetaQnl.MaxSat;

namespace MetaQnl.Cli;

internal sealed class TrainCommand : TrainingCommand
{
    private readonly Argument<string[]> _data = Flags.Paths("Files of examples.");
    private readonly Option<string?> _background = Flags.Text(
        "--background",
        "RULES",
        "A model, or a file of rules, that is known already. Its rules always stay."
    );
    private readonly Option<string?> _validation = Flags.Text("--validation", "FILE", "Examples that pick the best epoch.");
    private readonly Option<LearnerKind?> _learner = Flags.OneOf<LearnerKind>("--learner", "The learning method. [default: by data]");
    private readonly Option<int?> _limit = Flags.Number("--limit", "Use only the first N examples.", 1, int.MaxValue);
    private readonly Option<int?> _shortest = Flags.Number("--shortest", "Use only the N shortest distinct examples.", 1, int.MaxValue);
    private readonly Option<string?> _runId = Flags.Text(
        "--run-id",
        "ID",
        "The run's id in the cluster. The same command again attaches to that run. [default: a new one]"
    );
    private readonly TransitionOptions _transitions = new();
    private readonly InductionOptions _induction;

    public TrainCommand(Terminal terminal)
        : base("train", "Learn a model from examples, and print its rules and scores.", terminal)
    {
        Add(_data);
        Array.ForEach<Option>([_validation, _background, _learner, _limit, _shortest], Add);
        _induction = new(this);
        Array.ForEach(_transitions.All, Add);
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
        && Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path)
            is { Length: > 0 } name
            ? name
            : "input";

    private Submission Prepare(ParseResult parsed, Workbench bench, string name, Func<bool> hasZ3)
    {
        (string[] paths, string? validationPath) = (parsed.GetRequiredValue(_data), parsed.GetValue(_validation));
        bench.Wanted = parsed.GetValue(_learner) == LearnerKind.Lf1t ? TaskKind.Transitions : null;
        DataFile[] training = [.. paths.Select(path => bench.Open(path, Purpose.Training))];
        DataFormat format = training[0].Format;
        LearnerKind learner = format.Task == TaskKind.Transitions ? LearnerKind.Lf1t : LearnerKind.Metainduce;
        if (parsed.GetValue(_learner) is { } named && named != learner)
        {
            throw new InputException($"this data is for --learner {learner.Spell()}, not {named.Spell()}", new Place(training[0].Name));
        }

        Flags.Refuse(parsed, learner == LearnerKind.Lf1t ? [] : _transitions.All, $"--learner {learner.Spell()}");
        DataFile? validation = validationPath is null ? null : bench.Open(validationPath, Purpose.Scoring);
        OpenTest(parsed, bench);
        var request = new RunRequest(
            paths,
            validationPath,
            bench.Reading.Format,
            Environment.CurrentDirectory,
            _induction.Read(parsed, format, hasZ3, Terminal),
            new Budget(parsed.GetValue(Epochs) ?? Budget.DefaultEpochs, parsed.GetValue(TimeLimit)),
            parsed.GetValue(_limit),
            parsed.GetValue(_shortest)
        )
        {
            Reading = bench.Reading,
            Transitions = learner == LearnerKind.Lf1t ? _transitions.Read(parsed, format.UsualText) : null,
            Background = parsed.GetValue(_background),
        };
        return new(name, request, training, validation, bench.Silo.Threads, bench.Cancellation);
    }
}
