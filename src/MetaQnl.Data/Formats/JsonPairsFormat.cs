using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>JSON objects with <c>input</c> and <c>output</c>, or the keys that the user names.</summary>
internal sealed class JsonPairsFormat(Head head) : JsonFormat
{
    private readonly string _input = head.Options.InputColumn ?? "input";
    private readonly string _output = head.Options.OutputColumn ?? "output";

    public override string Name => "pairs";

    protected override bool IsHandWritten => true;

    public override bool Recognises(JsonElement record) => record.Optional(_input) is not null;

    protected override Example Parse(JsonElement record, Place place, Tokeniser tokeniser, Purpose purpose) =>
        Pair(TextOf(record, _input), purpose == Purpose.Answering ? "" : TextOf(record, _output), place, tokeniser, purpose);

    private static string TextOf(JsonElement record, string key) =>
        record.Required(key) is { ValueKind: JsonValueKind.True or JsonValueKind.False } truth
            ? truth.GetRawText()
            : record.Required(key).AsText($"\"{key}\"");
}
