using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>JSON objects with assumptions, one goal or several, and optionally the steps of their proofs.</summary>
internal sealed class ExamplesFormat(Head head) : JsonFormat
{
    private static readonly string[] Keys = ["assumptions", "goal", "goals", "provable", "steps", "depth", "means", "id"];

    protected override bool RefusesRepeatedKeys => true;

    public override bool Recognises(JsonElement record) =>
        (record.Optional("goal") ?? record.Optional("goals") ?? record.Optional("assumptions")) is not null;

    protected override Example Parse(JsonElement record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        head.NoticeOtherKeys(record, Keys, place);
        JsonElement[] assumptionItems = record.Optional("assumptions") is { } list ? [.. list.AsList("\"assumptions\"")] : [];
        Sentence[] assumptions = Array.ConvertAll(assumptionItems, item => ReadAssumption(item, tokeniser));
        List<JsonElement> goalItems = GoalItemsOf(record);
        Question[] questions = [.. goalItems.Select(item => ReadQuestion(item, record, assumptions, tokeniser, purpose))];

        // Assumptions that are all plain text say nothing of what they mean.
        bool hasMeaning = tokeniser.KeepsMeanings && (assumptionItems.Length == 0 || assumptionItems.Any(IsObject));
        if (!hasMeaning)
        {
            return new Example(assumptions, questions, place);
        }

        Reading[] readings = [.. assumptionItems.Zip(assumptions, (item, text) => ReadingOf(item, text, tokeniser))];
        Sentence[] goalTerms =
        [
            .. goalItems.Zip(questions, (item, question) => ReadOptional(item, "means", tokeniser) ?? question.Goals[0].Sentence),
        ];
        return new Example(assumptions, questions, place) { Meaning = new Meaning(readings, goalTerms) };
    }

    private static bool IsObject(JsonElement item) => item.ValueKind == JsonValueKind.Object;

    private static Sentence ReadAssumption(JsonElement item, Tokeniser tokeniser) =>
        tokeniser.Read(IsObject(item) ? item.Required("text") : item, "an assumption");

    /// <summary>The items of "goals". The record itself comes first if it has a "goal", or if there is no other.</summary>
    private static List<JsonElement> GoalItemsOf(JsonElement record)
    {
        List<JsonElement> items = record.Optional("goals") is { } list ? [.. list.AsList("\"goals\"")] : [];
        if (record.Optional("goal") is not null || items.Count == 0)
        {
            items.Insert(0, record);
        }

        return items;
    }

    private static Question ReadQuestion(JsonElement item, JsonElement record, Sentence[] assumptions, Tokeniser tokeniser, Purpose purpose)
    {
        // A goal takes from its record whatever it does not say itself.
        JsonElement? Field(string key) => item.Optional(key) ?? record.Optional(key);

        JsonElement text = IsObject(item) ? item.Required("goal") : item;
        Sentence goal = tokeniser.Read(text.AsText("a goal"), "a goal");
        bool provable = purpose == Purpose.Answering || (Field("provable") ?? item.Required("provable")).AsTruth("\"provable\"");
        Rule[] steps = [];
        if (purpose == Purpose.Training && provable && Field("steps") is { } proof)
        {
            steps = JsonSteps.Read(proof, tokeniser);
            JsonSteps.Check(steps, assumptions, goal, tokeniser.Vocabulary);
        }

        return new Question([new Goal(goal, provable, steps)], Field("depth")?.AsCount("\"depth\""));
    }

    /// <summary>What an assumption means by its "if" and "then". Without a "then", its text is its own conclusion.</summary>
    private static Reading ReadingOf(JsonElement item, Sentence text, Tokeniser tokeniser) =>
        new(ReadList(item, "if", "a condition", tokeniser), ReadOptional(item, "then", tokeniser) ?? text);

    private static Sentence? ReadOptional(JsonElement owner, string key, Tokeniser tokeniser) =>
        owner.Optional(key) is { } text ? tokeniser.Read(text, $"\"{key}\"") : null;

    private static Sentence[] ReadList(JsonElement owner, string key, string what, Tokeniser tokeniser) =>
        owner.Optional(key) is { } list ? [.. list.AsList($"\"{key}\"").Select(item => tokeniser.Read(item, what))] : [];
}
