using System.CommandLine;
using System.Text.Json.Nodes;
using MetaQnl.Data;
using MetaQnl.Hosting;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Cli;

internal sealed class EvalCommand : Command
{
    private readonly Argument<string[]> _data = Flags.Paths("Files of examples with their answers.");
    private readonly Option<bool> _wrong = new("--wrong") { Description = "List the questions that are answered wrongly." };
    private readonly Option<int?> _threads = Flags.Threads();
    private readonly Option<bool> _json = Flags.Json();
    private readonly ModelOptions _model;
    private readonly ReadingFlags _reading;
    private readonly Terminal _terminal;

    public EvalCommand(Terminal terminal)
        : base("eval", "Score a model. Where an input has several outputs, only the first counts.")
    {
        (_terminal, _model) = (terminal, new(this));
        Add(_data);
        Array.ForEach<Option>([_wrong, _threads, _json], Add);
        _reading = new(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        Answerer answerer = _model.Load(parsed, _terminal);
        (bool listsWrong, bool asJson) = (parsed.GetValue(_wrong), parsed.GetValue(_json));
        JsonArray wrong = [];
        var score = new Score();
        foreach (string path in parsed.GetRequiredValue(_data))
        {
            using DataFile file = _terminal.Open(
                path,
                Purpose.Scoring,
                _reading.Read(parsed, _terminal) with
                {
                    Wanted = answerer.Model.Task,
                }
            );
            score.Add(
                answerer.Score(
                    file,
                    parsed.GetValue(_threads),
                    !listsWrong ? null
                        : asJson ? AddWrong
                        : PrintWrong
                )
            );
        }

        if (!asJson)
        {
            ScoreText.Print("Accuracy", score, answerer.Compiled.Limits, _terminal);
            return Exit.Done;
        }

        JsonObject json = ScoreText.ToJson(score);
        if (listsWrong)
        {
            json["wrong"] = wrong;
        }

        _terminal.Print(json);
        return Exit.Done;

        void AddWrong(Place place, Answer given, Answer expected)
        {
            JsonObject entry = given.ToJson();
            (entry["expected"], entry["file"], entry["line"]) = (expected.Text, place.File, place.Line);
            wrong.Add((JsonNode)entry);
        }
    }

    private void PrintWrong(Place place, Answer given, Answer expected) =>
        _terminal.Print($"{place}: {given.Asked ?? given.Question}\n  expected  {expected.Text}\n  answered  {given.Text ?? "(nothing)"}");
}
