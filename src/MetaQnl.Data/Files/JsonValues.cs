using System.Buffers;
using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>Streams the JSON objects of a file, whether they stand one a line, spread over lines, or in one list.</summary>
internal sealed class JsonValues(string file)
{
    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly ArrayBufferWriter<byte> _object = new();
    private JsonReaderState _state = new(Lenient);
    private byte[] _unread = [];
    private int _openDepth = -1;
    private int _openLine;

    /// <summary>Each object with the place where it starts.</summary>
    public static IEnumerable<(Place Place, JsonElement Value)> In(InputFile file) =>
        Cut(file.Pieces(), file.Name)
            .Select(line => (new Place(file.Name, line.Number), JsonElement.Parse(line.Bytes, JsonFields.Lenient)));

    public static bool IsOneObject(Line line)
    {
        var reader = new Utf8JsonReader(line.Bytes, Lenient);
        try
        {
            return !line.GoesOn && reader.Read() && reader.TokenType == JsonTokenType.StartObject && reader.TrySkip() && !reader.Read();
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>Each object's bytes, under the number of the line where it starts.</summary>
    public static IEnumerable<Line> Cut(IEnumerable<Line> lines, string file)
    {
        var values = new JsonValues(file);
        int last = 0;
        foreach (Line line in lines)
        {
            last = line.Number;
            foreach (Line value in values.Feed(line.GoesOn ? line.Bytes : [.. line.Bytes, (byte)'\n'], last, isFinal: false))
            {
                yield return value;
            }
        }

        if (values._openDepth >= 0)
        {
            throw new InputException("invalid JSON: the file ends inside this object", new Place(file, values._openLine));
        }

        values.Feed([], last, isFinal: true);
    }

    private List<Line> Feed(byte[] bytes, int number, bool isFinal)
    {
        bytes = _unread.Length == 0 ? bytes : [.. _unread, .. bytes];
        var reader = new Utf8JsonReader(bytes, isFinal, _state);
        var complete = new List<Line>();
        int start = 0;
        try
        {
            while (reader.Read())
            {
                if (_openDepth < 0 && reader.TokenType == JsonTokenType.StartObject)
                {
                    (_openDepth, _openLine, start) = (reader.CurrentDepth, number, (int)reader.TokenStartIndex);
                }
                else if (
                    _openDepth < 0
                    && (reader.CurrentDepth > 0 || reader.TokenType is not (JsonTokenType.StartArray or JsonTokenType.EndArray))
                )
                {
                    throw new InputException("expected a JSON object", new Place(file, number));
                }
                else if (reader.TokenType == JsonTokenType.EndObject && reader.CurrentDepth == _openDepth)
                {
                    complete.Add(new(_openLine, [.. _object.WrittenSpan, .. bytes.AsSpan(start..(int)reader.BytesConsumed)]));
                    _object.ResetWrittenCount();
                    _openDepth = -1;
                }
            }
        }
        catch (JsonException fault)
        {
            throw new InputException(JsonFields.CauseOf(fault), new Place(file, number));
        }

        _object.Write(_openDepth < 0 ? [] : bytes.AsSpan(start..(int)reader.BytesConsumed));
        (_state, _unread) = (reader.CurrentState, bytes[(int)reader.BytesConsumed..]);
        return _object.WrittenCount + _unread.Length <= InputFile.MaxLineBytes
            ? complete
            : throw new InputException(
                $"a JSON object has at most {InputFile.MaxLineBytes >> 20} MiB",
                new Place(file, _openDepth < 0 ? number : _openLine)
            );
    }
}
