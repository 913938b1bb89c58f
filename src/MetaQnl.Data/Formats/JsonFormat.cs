using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>A format with one JSON object a line.</summary>
internal abstract class JsonFormat : DataFormat
{
    public static JsonDocument ParseLine(Line line)
    {
        try
        {
            return JsonDocument.Parse(line.Bytes);
        }
        catch (JsonException fault)
        {
            throw new InputException(JsonFields.CauseOf(fault)) { Column = (int)(fault.BytePositionInLine ?? -1) + 1 };
        }
    }

    public abstract bool Recognises(JsonElement record);

    public sealed override Example Parse(Record record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        using JsonDocument document = ParseLine(record.Line);
        return Parse(document.RootElement.AsObject("the line"), place, tokeniser, purpose);
    }

    protected abstract Example Parse(JsonElement record, Place place, Tokeniser tokeniser, Purpose purpose);
}
