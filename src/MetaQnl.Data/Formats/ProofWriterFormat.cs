using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>ProofWriter's <c>meta-*.jsonl</c>: named facts and rules, and questions whose proofs refer to those names.</summary>
internal sealed class ProofWriterFormat : TheoryFormat
{
    public override string Name => "proofwriter";

    public override bool Recognises(JsonElement record) =>
        record.Optional("triples") is not null && record.Optional("questions") is not null;

    protected override Example Parse(JsonElement record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        JsonElement questions = record.Required("questions").AsObject("\"questions\"");
        bool isClosed = IsClosedWorld(record, questions);
        var named = new List<(JsonProperty Entry, Sentence Sentence)>(32);
        foreach (JsonElement? section in (ReadOnlySpan<JsonElement?>)[record.Required("triples"), record.Optional("rules")])
        {
            if (section is { } entries && !IsEmptyList(entries))
            {
                foreach (JsonProperty entry in entries.AsObject("\"triples\" and \"rules\"").EnumerateObject())
                {
                    named.Add((entry, tokeniser.Read(entry.Value.Required("text"), "a fact or rule", Token.True)));
                }
            }
        }

        if (isClosed)
        {
            RefuseNegationAsFailure(named.Select(sentence => sentence.Entry.Value.Required("text").AsText("a rule")));
        }

        var read = new List<Question>();
        foreach (JsonProperty entry in questions.EnumerateObject())
        {
            JsonElement question = entry.Value.AsObject("a question");
            string text = question.Required("question").AsText("a question");
            bool? answer = purpose == Purpose.Answering ? true : AnswerOf(question);
            int? depth = question.Optional("QDep") is { } given && given.ToString() != "" ? given.AsCount("\"QDep\"") : null;
            Rule[] Prove(Sentence goal) =>
                purpose == Purpose.Training ? new ProofWriterProofs(named, tokeniser).StepsTo(goal, question) : [];
            read.Add(
                isClosed
                    ? ClosedQuestion(
                        text,
                        answer ?? throw new InputException("an answer cannot be Unknown in a closed world"),
                        depth,
                        tokeniser,
                        Prove
                    )
                    : OpenQuestion(text, answer, depth, tokeniser, Prove)
            );
        }

        return new([.. named.Select(sentence => sentence.Sentence)], [.. read], place);
    }

    private static bool IsEmptyList(JsonElement element) => element.ValueKind == JsonValueKind.Array && element.GetArrayLength() == 0;

    /// <summary>The id says so or, failing that, a question that was made to have no proof is answered all the same.</summary>
    private static bool IsClosedWorld(JsonElement record, JsonElement questions)
    {
        string id = record.Optional("id")?.ToString() ?? "";
        return id.Contains("CWA", StringComparison.Ordinal)
            || (
                !id.Contains("OWA", StringComparison.Ordinal)
                && questions
                    .EnumerateObject()
                    .Any(question =>
                        question.Value.Optional("strategy")?.ToString() is "rconc" or "inv-rconc" or "random" or "inv-random"
                        && question.Value.Optional("answer")?.ValueKind is JsonValueKind.True or JsonValueKind.False
                    )
            );
    }

    private static bool? AnswerOf(JsonElement question) =>
        question.Required("answer") is { ValueKind: JsonValueKind.String } text
        && string.Equals(text.AsText("an answer").Trim(), "Unknown", StringComparison.OrdinalIgnoreCase)
            ? null
            : question.Required("answer").AsTruth("an answer that is not \"Unknown\"");
}
