using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>RuleTaker's layout: a <c>context</c> of running text, and questions labelled in a closed world.</summary>
internal sealed class RuleTakerFormat : TheoryFormat
{
    public override string Name => "ruletaker";

    public override bool Recognises(JsonElement record) =>
        record.Optional("context") is not null && record.Optional("questions") is not null;

    protected override Example Parse(JsonElement record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        string[] sentences = [.. English.Sentences(record.Required("context").AsText("\"context\""))];
        RefuseNegationAsFailure(sentences);
        return new(
            [.. sentences.Select(sentence => tokeniser.Read(sentence, "a sentence", Token.True))],
            [
                .. record
                    .Required("questions")
                    .AsList("\"questions\"")
                    .Select(question =>
                        ClosedQuestion(
                            question.AsObject("a question").Required("text").AsText("a question"),
                            purpose == Purpose.Answering || question.Required("label").AsTruth("\"label\""),
                            question.Optional("meta")?.Optional("QDep")?.AsCount("\"QDep\""),
                            tokeniser,
                            _ => []
                        )
                    ),
            ],
            place
        );
    }
}
