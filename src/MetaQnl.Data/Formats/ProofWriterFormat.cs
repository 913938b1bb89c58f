using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>ProofWriter's <c>meta-*.jsonl</c>: named facts and rules, and questions whose proofs refer to those names.</summary>
internal sealed class ProofWriterFormat : TheoryFormat
{
    private const int InitialTheoryCapacity = 32;

    public override bool Recognises(JsonElement record) =>
        record.Optional("triples") is not null
        && (record.Optional("questions") ?? record.Optional("allInferences") ?? record.Optional("abductions")) is not null;

    protected override Example Parse(JsonElement record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        JsonElement[] entries = QuestionEntriesOf(record);
        bool isClosed = IsClosedWorld(record, entries);
        List<NamedSentence> theory = ReadTheory(record, tokeniser);
        Question[] questions =
            record.Optional("questions") is null
                ? Array.ConvertAll(entries, entry => ReadInference(entry, theory, isClosed, tokeniser, purpose))
                : Array.ConvertAll(entries, entry => ReadQuestion(entry, theory, isClosed, tokeniser, purpose));
        return new Example([.. theory.Select(named => named.Sentence)], questions, place);
    }

    /// <summary>The questions or, in a staged file, all that follows in one step.</summary>
    private static JsonElement[] QuestionEntriesOf(JsonElement record)
    {
        if (record.Optional("questions") is null && record.Optional("allInferences") is { } inferences)
        {
            return [.. inferences.AsList("\"allInferences\"").Select(entry => entry.AsObject("an inference"))];
        }

        if (record.Optional("questions") is null && record.Optional("abductions") is not null)
        {
            throw new InputException(
                "this record asks which facts are missing, and has no statements to prove; "
                    + "the same theories have questions in the file whose name lacks '-abduct'"
            );
        }

        JsonElement questions = record.Required("questions");
        return IsEmptyList(questions)
            ? []
            : [.. questions.AsObject("\"questions\"").EnumerateObject().Select(entry => entry.Value.AsObject("a question"))];
    }

    private static List<NamedSentence> ReadTheory(JsonElement record, Tokeniser tokeniser)
    {
        var theory = new List<NamedSentence>(InitialTheoryCapacity);
        ReadOnlySpan<JsonElement?> sections = [record.Required("triples"), record.Optional("rules")];
        foreach (JsonElement? section in sections)
        {
            if (section is not { } entries || IsEmptyList(entries))
            {
                continue;
            }

            foreach (JsonProperty entry in entries.AsObject("\"triples\" and \"rules\"").EnumerateObject())
            {
                theory.Add(new NamedSentence(entry, tokeniser.Read(entry.Value.Required("text"), "a fact or rule", Token.True)));
            }
        }

        return theory;
    }

    private static Question ReadQuestion(
        JsonElement question,
        List<NamedSentence> theory,
        bool isClosed,
        Tokeniser tokeniser,
        Purpose purpose
    )
    {
        Rule[] StepsTo(Sentence goal) =>
            purpose == Purpose.Training ? new ProofWriterProofs(theory, tokeniser).StepsTo(goal, question) : [];

        string text = question.Required("question").AsText("a question");
        bool? answer = purpose == Purpose.Answering ? true : AnswerOf(question);
        int? depth = DepthIn(question);
        if (!isClosed)
        {
            return OpenQuestion(text, answer, depth, tokeniser, StepsTo);
        }

        if (answer is null)
        {
            throw new InputException("an answer cannot be Unknown in a closed world");
        }

        return ClosedQuestion(text, answer.Value, depth, tokeniser, StepsTo);
    }

    private static Question ReadInference(
        JsonElement inference,
        List<NamedSentence> theory,
        bool isClosed,
        Tokeniser tokeniser,
        Purpose purpose
    )
    {
        Rule[] StepsTo(Sentence goal) =>
            purpose == Purpose.Training ? ProofWriterStages.StepsTo(goal, inference, new ProofWriterProofs(theory, tokeniser)) : [];

        string text = inference.Required("text").AsText("an inference");
        return isClosed
            ? ClosedQuestion(text, answer: true, depth: 1, tokeniser, StepsTo)
            : OpenQuestion(text, answer: true, depth: 1, tokeniser, StepsTo);
    }

    private static bool IsEmptyList(JsonElement element) => element.ValueKind == JsonValueKind.Array && element.GetArrayLength() == 0;

    /// <summary>The id usually says CWA for a closed world or OWA for an open one. If it says neither, the questions tell.</summary>
    private static bool IsClosedWorld(JsonElement record, JsonElement[] questions)
    {
        string id = record.Optional("id")?.ToString() ?? "";
        if (id.Contains("CWA", StringComparison.Ordinal))
        {
            return true;
        }

        return !id.Contains("OWA", StringComparison.Ordinal) && questions.Any(IsSettledWithoutProof);
    }

    /// <summary>Whether a question that was made to have no proof is true or false. In an open world, it would be unknown.</summary>
    private static bool IsSettledWithoutProof(JsonElement question) =>
        question.Optional("strategy")?.ToString() is "rconc" or "inv-rconc" or "random" or "inv-random"
        && question.Optional("answer")?.ValueKind is JsonValueKind.True or JsonValueKind.False;

    /// <summary>Null stands for "Unknown".</summary>
    private static bool? AnswerOf(JsonElement question)
    {
        JsonElement answer = question.Required("answer");
        bool isUnknown =
            answer.ValueKind == JsonValueKind.String
            && string.Equals(answer.AsText("an answer").Trim(), "Unknown", StringComparison.OrdinalIgnoreCase);
        return isUnknown ? null : answer.AsTruth("an answer that is not \"Unknown\"");
    }
}
