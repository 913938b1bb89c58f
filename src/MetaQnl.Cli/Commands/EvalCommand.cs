using System.CommandLine;
using System.Text.Json.Nodes;
using MetaQnl.Data;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Cli;

internal sealed class EvalCommand : Command
{
    private readonly Argument<string> _data = Flags.Path("DATA", "Examples with their answers; - is standard input.");
    private readonly Option<bool> _wrong = new("--wrong") { Description = "List the questions that are answered wrongly." };
    private readonly Option<string?> _format = Flags.Format();
    private readonly Option<int?> _threads = Flags.Threads();
    private readonly Option<bool> _json = Flags.Json();
    private readonly ModelOptions _model;
    private readonly Terminal _terminal;

    public EvalCommand(Terminal terminal)
        : base("eval", "Score a model. Where an input has several outputs, only the first counts.")
    {
        (_terminal, _model) = (terminal, new(this));
        Add(_data);
        Array.ForEach<Option>([_wrong, _format, _threads, _json], Add);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        Answerer answerer = _model.Load(parsed);
        using DataFile file = DataFile.Open(parsed.GetRequiredValue(_data), Purpose.Scoring, parsed.GetValue(_format), _terminal.Input);
        bool listsWrong = parsed.GetValue(_wrong);
        if (!parsed.GetValue(_json))
        {
            ScoreText.Print(
                "Accuracy",
                answerer.Score(file, parsed.GetValue(_threads), listsWrong ? PrintWrong : null),
                answerer.Compiled.Limits,
                _terminal
            );
            return Exit.Done;
        }

        JsonArray wrong = [];
        Score score = answerer.Score(
            file,
            parsed.GetValue(_threads),
            !listsWrong
                ? null
                : (place, given, expected) =>
                {
                    JsonObject entry = given.ToJson();
                    (entry["expected"], entry["line"]) = (expected.Text, place.Line);
                    wrong.Add((JsonNode)entry);
                }
        );
        JsonObject json = ScoreText.ToJson(score);
        if (listsWrong)
        {
            json["wrong"] = wrong;
        }

        _terminal.Print(json);
        return Exit.Done;
    }

    private void PrintWrong(Place place, Answer given, Answer expected) =>
        _terminal.Print($"{place}: {given.Asked ?? given.Question}\n  expected  {expected.Text}\n  answered  {given.Text ?? "(nothing)"}");
}
