using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>RuleTaker's layout: a <c>context</c> of running text, and questions labelled in a closed world.</summary>
internal sealed class RuleTakerFormat : TheoryFormat
{
    public override bool Recognises(JsonElement record) =>
        record.Optional("context") is not null && record.Optional("questions") is not null;

    protected override Example Parse(JsonElement record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        string[] sentences = [.. English.Sentences(record.Required("context").AsText("\"context\""))];
        Sentence[] assumptions = Array.ConvertAll(sentences, sentence => tokeniser.Read(sentence, "a sentence", Token.True));
        JsonElement.ArrayEnumerator questions = record.Required("questions").AsList("\"questions\"");
        return new Example(assumptions, [.. questions.Select(question => ReadQuestion(question, tokeniser, purpose))], place);
    }

    private static Question ReadQuestion(JsonElement question, Tokeniser tokeniser, Purpose purpose)
    {
        string text = question.AsObject("a question").Required("text").AsText("a question");
        bool answer = purpose == Purpose.Answering || question.Required("label").AsTruth("\"label\"");
        return ClosedQuestion(text, answer, DepthIn(question.Optional("meta")), tokeniser, stepsTo: _ => []);
    }
}
