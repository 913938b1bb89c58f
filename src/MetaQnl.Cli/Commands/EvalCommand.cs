using System.CommandLine;
using System.Text.Json.Nodes;
using MetaQnl.Data;
using MetaQnl.Language;
using MetaQnl.Learning;
using MetaQnl.Neural;
using MetaQnl.Synthetic;

namespace MetaQnl.Cli;

internal sealed class EvalCommand : Command
{
    private readonly Argument<string[]> _data = Flags.Paths("Files of examples with their answers.", isOptional: true);
    private readonly Flag<string?> _task;
    private readonly Flag<int?> _objects = Flags.Objects("the test");
    private readonly Flag<int?> _count = Flags.Number(
        "--count",
        "The worlds or episodes of a task. [default: 100]",
        min: 1,
        max: 1_000_000
    );
    private readonly Flag<int?> _seed = Flags.Seed();
    private readonly Flag<bool> _show = Flags.Switch("--show", "Print a policy's moves, in one episode unless --count says otherwise.");
    private readonly Flag<bool> _wrong = Flags.Switch("--wrong", "List the questions that are answered wrongly.");
    private readonly Flag<int?> _threads = Flags.Threads();
    private readonly Flag<bool> _json = Flags.Json();
    private readonly ModelFlags _model;
    private readonly ReadingFlags _reading;
    private readonly Terminal _terminal;

    public EvalCommand(Terminal terminal, LearnerList learners)
        : base("eval", "Score a model. Where an input or a question has several answers, only the first counts.")
    {
        _terminal = terminal;
        _model = new ModelFlags(this, learners);
        _task = Flags.Task(learners);
        Add(_data);
        this.AddOptions(_wrong, _task, _objects, _count, _seed, _show, _threads, _json);
        _reading = new ReadingFlags(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        IAnswerer answerer = _model.Load(parsed, _terminal);
        string? task = parsed.GetValue(_task);
        CheckOptions(parsed, task);
        var wrongAnswers = new JsonArray();
        Score score = task is null ? ScoreFiles(parsed, answerer, wrongAnswers) : ScoreTask(parsed, answerer, task);
        if (!parsed.GetValue(_json))
        {
            _terminal.Print(ScoreText.Lines("Accuracy", score, answerer.Limits));
            return Exit.Done;
        }

        JsonObject json = ScoreText.ToJson(score);
        if (parsed.GetValue(_wrong))
        {
            json["wrong"] = wrongAnswers;
        }

        _terminal.Print(json);
        return Exit.Done;
    }

    private void CheckOptions(ParseResult parsed, string? task)
    {
        if (task is null)
        {
            Flags.Refuse(parsed, [_objects, _count, _seed, _show], "files, only to a --task");
        }
        else
        {
            Flags.Refuse(parsed, [_wrong], task);
            if (BuiltInTasks.Catalogue.Find(task) is not PolicyTask)
            {
                Flags.Refuse(parsed, [_show], task);
            }
        }

        bool hasTask = task is not null;
        bool hasFiles = parsed.GetValue(_data) is { Length: > 0 };
        if (hasTask == hasFiles)
        {
            throw new InputException("give either DATA or --task");
        }
    }

    /// <param name="wrongAnswers">Collects the wrong answers if they are wanted as JSON. As text, they are printed at once.</param>
    private Score ScoreFiles(ParseResult parsed, IAnswerer answerer, JsonArray wrongAnswers)
    {
        MistakeHandler? onWrong = null;
        if (parsed.GetValue(_wrong))
        {
            onWrong = parsed.GetValue(_json) ? CollectWrong : PrintWrong;
        }

        var score = new Score();
        foreach (string path in parsed.GetValue(_data) ?? [])
        {
            using DataFile file = _terminal.Open(path, Purpose.Scoring, _reading.Read(parsed, _terminal).For(answerer.Model));
            score.Add(answerer.Score(file, Threads(parsed), onWrong));
        }

        return score;

        void CollectWrong(Place place, Answer given, Answer expected)
        {
            JsonNode entry = given.ToJson();
            entry["expected"] = expected.Text;
            entry["file"] = place.File;
            entry["line"] = place.Line;
            wrongAnswers.Add(entry);
        }
    }

    private Score ScoreTask(ParseResult parsed, IAnswerer answerer, string task)
    {
        Action<string>? showMoves = null;
        if (parsed.GetValue(_show))
        {
            // With --json, standard output must hold nothing but the JSON.
            showMoves = parsed.GetValue(_json) ? _terminal.Note : _terminal.Print;
        }

        var test = new TaskTest(task, parsed.GetValue(_seed) ?? 0, parsed.GetValue(_objects), parsed.GetValue(_count));
        return answerer.Score(test, Threads(parsed), showMoves);
    }

    private int Threads(ParseResult parsed) => parsed.GetValue(_threads) ?? Environment.ProcessorCount;

    private void PrintWrong(Place place, Answer given, Answer expected) =>
        _terminal.Print($"{place}: {given.Asked ?? given.Question}\n  expected  {expected.Text}\n  answered  {given.Text ?? "(nothing)"}");
}
