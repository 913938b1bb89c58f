using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using MetaQnl.Language;

namespace MetaQnl.Grains;

/// <summary>
/// Writes a table of plain numbers as the Base64 of its rows' bytes, which is many times smaller and faster than a JSON object for each
/// row. The fields of the row's type, and their order, are therefore part of the stored format.
/// </summary>
internal sealed class PackedConverter<TRow> : JsonConverter<TRow[]>
    where TRow : unmanaged
{
    public override TRow[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        MemoryMarshal.Cast<byte, TRow>(reader.GetBytesFromBase64()).ToArray();

    public override void Write(Utf8JsonWriter writer, TRow[] value, JsonSerializerOptions options) =>
        writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
}

/// <summary>Writes a production as one list of numbers: its class, the lengths of its input and output, those two, and its slots.</summary>
internal sealed class ProductionConverter : JsonConverter<Production>
{
    private const int HeaderLength = 3;

    public override Production Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        Token[] numbers = [.. Wire.ReadSentence(ref reader).Tokens];
        int inputEnd = HeaderLength + (int)numbers[1];
        int outputEnd = inputEnd + (int)numbers[2];
        return new Production(numbers[0], numbers[HeaderLength..inputEnd], numbers[inputEnd..outputEnd], numbers[outputEnd..]);
    }

    public override void Write(Utf8JsonWriter writer, Production value, JsonSerializerOptions options) =>
        Wire.WriteSentence(
            writer,
            [value.Class, (Token)value.Input.Length, (Token)value.Output.Length, .. value.Input, .. value.Output, .. value.Slots]
        );
}
