using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>JSON Lines with assumptions, one goal or several, and optionally the steps of their proofs.</summary>
internal sealed class ExamplesFormat(Head head) : JsonFormat
{
    private static readonly string[] Keys = ["assumptions", "goal", "goals", "provable", "steps", "depth", "means", "id"];

    public override string Name => "examples";

    public override TaskKind Task => TaskKind.Entailment;

    protected override bool IsHandWritten => true;

    public override bool Recognises(JsonElement record) =>
        (record.Optional("goal") ?? record.Optional("goals") ?? record.Optional("assumptions")) is not null;

    protected override Example Parse(JsonElement record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        head.NoticeOtherKeys(record, Keys, place);
        JsonElement[] given = [.. record.Optional("assumptions")?.AsList("\"assumptions\"") ?? []];
        Sentence[] assumptions = Array.ConvertAll(given, item =>
            tokeniser.Read(item.ValueKind == JsonValueKind.Object ? item.Required("text") : item, "an assumption")
        );
        List<JsonElement> goals = record.Optional("goals") is { } several ? [.. several.AsList("\"goals\"")] : [];
        if (record.Optional("goal") is not null || goals.Count == 0)
        {
            goals.Insert(0, record);
        }

        Question[] questions = [.. goals.Select(ReadQuestion)];
        Sentence Term(JsonElement entry, string key, Sentence itself) =>
            entry.Optional(key) is { } term ? tokeniser.Read(term, $"\"{key}\"") : itself;
        Reading ReadingOf(JsonElement item, Sentence text) =>
            new(Sentences(item, "if", "a condition", tokeniser), Term(item, "then", text));
        return new(assumptions, questions, place)
        {
            Meaning =
                tokeniser.KeepsMeanings && (given.Length == 0 || given.Any(item => item.ValueKind == JsonValueKind.Object))
                    ? new(
                        [.. given.Zip(assumptions, ReadingOf)],
                        [.. goals.Zip(questions, (entry, question) => Term(entry, "means", question.Goals[0].Sentence))]
                    )
                    : null,
        };

        Question ReadQuestion(JsonElement entry)
        {
            // A goal takes from its record whatever it does not say itself.
            JsonElement? Field(string key) => entry.Optional(key) ?? record.Optional(key);
            Sentence goal = tokeniser.Read(
                (entry.ValueKind == JsonValueKind.Object ? entry.Required("goal") : entry).AsText("a goal"),
                "a goal"
            );
            bool provable = purpose == Purpose.Answering || (Field("provable") ?? entry.Required("provable")).AsTruth("\"provable\"");
            Rule[] steps =
                purpose == Purpose.Training && provable && Field("steps") is { } proof
                    ? [.. proof.AsList("\"steps\"").Select(step => ReadStep(step, tokeniser))]
                    : [];
            RequireProof(steps, assumptions, goal, tokeniser.Vocabulary);
            return new([new Goal(goal, provable, steps)], Field("depth")?.AsCount("\"depth\""));
        }
    }

    private static Sentence[] Sentences(JsonElement record, string key, string what, Tokeniser tokeniser) =>
        record.Optional(key) is { } list ? [.. list.AsList($"\"{key}\"").Select(item => tokeniser.Read(item, what))] : [];

    private static Rule ReadStep(JsonElement step, Tokeniser tokeniser)
    {
        Sentence[] premises = Sentences(step.AsObject("a step"), "premises", "a premise", tokeniser);
        return premises.Length <= Limits.Premises
            ? Rule.Create(premises, tokeniser.Read(step.Required("conclusion").AsText("a conclusion"), "a conclusion"))
            : throw new InputException($"a step has at most {Limits.Premises} premises");
    }

    /// <summary>A slip in one sentence would otherwise leave the goal without a proof, silently.</summary>
    private static void RequireProof(Rule[] steps, Sentence[] assumptions, Sentence goal, Vocabulary vocabulary)
    {
        HashSet<Sentence> known = steps.Length == 0 ? [goal] : [.. assumptions, .. steps.Select(step => Sentence.Of(step.Conclusion))];
        if (steps.SelectMany(step => step.Premises).Append(goal).FirstOrDefault(needed => !known.Contains(needed)) is { } missing)
        {
            throw new InputException(
                $"the steps need '{vocabulary.Write(missing)}', which is neither an assumption nor the conclusion of a step"
            );
        }
    }
}
