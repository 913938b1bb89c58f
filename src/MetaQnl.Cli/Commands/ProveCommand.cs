using System.CommandLine;
using MetaQnl.Data;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Cli;

internal sealed class ProveCommand : Command
{
    private readonly Argument<string> _goal = new("GOAL")
    {
        Description = "An input, a statement or a question. ___ is a blank, [X] a variable, and \\[X] the word.",
    };
    private readonly Flag<string[]> _assume = Flags.List("--assume", "SENTENCE", "A sentence to assume. It can be given many times.");
    private readonly Flag<string?> _theory = Flags.Text("--theory", "FILE", "Sentences to assume, one a line.");
    private readonly Flag<ProofForm?> _as = Flags.OneOf<ProofForm>("--as", "The form of the proof. [default: text]");
    private readonly Flag<bool> _json = Flags.Json();
    private readonly ModelFlags _model;
    private readonly Terminal _terminal;

    public ProveCommand(Terminal terminal, LearnerList learners)
        : base("prove", "Answer one goal with its proof. The exit status is 1 if it has none.")
    {
        _terminal = terminal;
        _model = new ModelFlags(this, learners);
        Add(_goal);
        this.AddOptions(_assume, _theory, _as, _json);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        IAnswerer answerer = _model.Load(parsed, _terminal);
        var goal = new TypedGoal(parsed.GetRequiredValue(_goal), reader => ReadAssumptions(parsed, answerer.Model.Task, reader));
        Answer answer = answerer.Prove(goal);

        ProofForm defaultForm = parsed.GetValue(_json) ? ProofForm.Json : ProofForm.Text;
        new ProofView(_terminal, parsed.GetValue(_as) ?? defaultForm, answerer.Limits).Print(answer);
        if (answer.RivalNotice is { } notice)
        {
            _terminal.Note(notice);
        }

        return answer.IsProved ? Exit.Done : Exit.Negative;
    }

    private List<Sentence> ReadAssumptions(ParseResult parsed, TaskKind task, GoalReader reader)
    {
        var assumptions = new List<Sentence>();
        if (parsed.GetValue(_theory) is { } path)
        {
            assumptions.AddRange(ReadTheory(path, task, reader));
        }

        foreach (string text in parsed.GetValue(_assume) ?? [])
        {
            assumptions.Add(reader.Assumption(text));
        }

        return assumptions;
    }

    private Sentence[] ReadTheory(string path, TaskKind task, GoalReader reader)
    {
        if (task.HasObjects)
        {
            using DataFile facts = _terminal.Open(path, Purpose.Answering, new ReadingOptions { Wanted = task });
            return reader.Facts(facts);
        }

        using InputFile file = InputFile.Open(path, _terminal.Input, new ReadingOptions { Notify = _terminal.Note });
        IEnumerable<Line> lines = file.Lines().Where(line => !line.IsBlank);
        return [.. lines.SelectMany(line => reader.Assumptions(line.Text, new Place(file.Name, line.Number)))];
    }
}
