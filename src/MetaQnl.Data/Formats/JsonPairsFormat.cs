using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>JSON objects with <c>input</c> and <c>output</c>, or the keys that the user names.</summary>
internal sealed class JsonPairsFormat(Head head) : JsonFormat
{
    private readonly string[] _inputs = head.Options.InputColumns ?? [head.Options.InputColumn ?? "input"];
    private readonly string _output = head.Options.OutputColumn ?? "output";

    public override string Name => "pairs";

    public override string[]? InputColumns => head.Options.InputColumns;

    protected override bool IsHandWritten => true;

    public override bool Recognises(JsonElement record) => record.Optional(_inputs[0]) is not null;

    protected override Example Parse(JsonElement record, Place place, Tokeniser tokeniser, Purpose purpose) =>
        Pair(
            string.Join(Characters.ColumnSeparator, _inputs.Select(key => TextOf(record, key))),
            purpose == Purpose.Answering ? "" : TextOf(record, _output),
            place,
            tokeniser,
            purpose
        );

    private static string TextOf(JsonElement record, string key) =>
        record.Required(key) is { ValueKind: JsonValueKind.True or JsonValueKind.False } truth
            ? truth.GetRawText()
            : record.Required(key).AsText($"\"{key}\"");
}
