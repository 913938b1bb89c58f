using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>A format of JSON objects: one a line, spread over lines, or in one list.</summary>
internal abstract class JsonFormat : DataFormat
{
    /// <summary>Its name for <c>--format</c>.</summary>
    public abstract string Name { get; }

    /// <summary>Whether people write it, who may repeat a key. The check is not free, so published formats go without.</summary>
    protected virtual bool IsHandWritten => false;

    public static JsonDocument ParseLine(Line line, bool refusesRepeatedKeys = false)
    {
        try
        {
            return JsonDocument.Parse(
                line.Bytes,
                JsonFields.Lenient with { AllowDuplicateProperties = !refusesRepeatedKeys }
            );
        }
        catch (JsonException fault)
        {
            throw new InputException(JsonFields.CauseOf(fault)) { Column = (int)(fault.BytePositionInLine ?? -1) + 1 };
        }
        catch (InvalidOperationException)
        {
            throw new InputException("a key has half of a surrogate pair");
        }
    }

    public abstract bool Recognises(JsonElement record);

    /// <summary>Whole lines are cut without being parsed, which leaves all the parsing to the threads.</summary>
    public sealed override IEnumerable<Record> Cut(Head head) =>
        head.HasObjectsByLine() ? base.Cut(head) : JsonValues.Cut(head.AllPieces(), head.Name).Select(line => new Record(line));

    public sealed override Example Parse(Record record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        using JsonDocument document = ParseLine(record.Line, IsHandWritten);
        return JsonFields.Guarded(() => Parse(document.RootElement.AsObject("the line"), place, tokeniser, purpose));
    }

    protected abstract Example Parse(JsonElement record, Place place, Tokeniser tokeniser, Purpose purpose);
}
