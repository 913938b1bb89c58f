using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>JSON Lines with <c>input</c> and <c>output</c>.</summary>
internal sealed class JsonPairsFormat : JsonFormat
{
    public override string Name => "pairs";

    public override bool Recognises(JsonElement record) => record.Optional("input") is not null;

    protected override Example Parse(JsonElement record, Place place, Tokeniser tokeniser, Purpose purpose) =>
        Pair(
            record.Required("input").AsText("\"input\""),
            purpose == Purpose.Answering ? "" : record.Required("output").AsText("\"output\""),
            place,
            tokeniser,
            purpose
        );
}
