using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>Two columns, input and output, or the columns that a header gives those names.</summary>
internal sealed class TableFormat(string name, char delimiter) : DataFormat
{
    public override string Name => name;

    public override IEnumerable<Record> Cut(IEnumerable<Line> lines, string file)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            IgnoreBlankLines = false,
            BadDataFound = null,
            MaxFieldSize = InputFile.MaxLineBytes,
        };
        using var parser = new CsvParser(new LineTextReader(lines), configuration);
        Header? header = null;
        bool isFirst = true;
        for (int line = 1; ReadRow(parser, new Place(file, line)) is { } fields; line = parser.RawRow + 1)
        {
            if (!fields.All(string.IsNullOrWhiteSpace))
            {
                if (!isFirst || (header = Header.Of(fields)) is null)
                {
                    yield return new Record(new Line(line, []), header?.Pick(fields, new Place(file, line)) ?? fields);
                }

                isFirst = false;
            }
        }
    }

    public override Example Parse(Record record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        string[] fields = record.Fields!;
        int columns = Array.FindLastIndex(fields, field => !string.IsNullOrWhiteSpace(field)) + 1;
        return columns > 2 || (fields.Length < 2 && purpose != Purpose.Answering)
            ? throw new InputException(
                $"expected 2 columns, input and output, with {(delimiter == '\t' ? "a tab" : $"'{delimiter}'")} between them, but found {columns}"
            )
            : Pair(fields[0], fields.ElementAtOrDefault(1), place, tokeniser, purpose);
    }

    private static string[]? ReadRow(CsvParser parser, Place place)
    {
        try
        {
            return !parser.Read() ? null
                : parser.RawRecord.Count('"') % 2 == 1 && parser.Record!.Any(field => field.Contains('\n', StringComparison.Ordinal))
                    ? throw new InputException("a quotation mark opens a field and is never closed", place)
                : parser.Record;
        }
        catch (MaxFieldSizeException)
        {
            throw new InputException("a field is too long; is a closing quotation mark missing?", place);
        }
    }

    /// <param name="Output">-1 in a table of inputs alone.</param>
    private sealed record Header(int Input, int Output, int Width)
    {
        public static Header? Of(string[] fields)
        {
            int Column(string name) => Array.FindIndex(fields, field => field.Trim().Equals(name, StringComparison.OrdinalIgnoreCase));
            return Column("input") >= 0 && (Column("output") >= 0 || fields.Length == 1)
                ? new(Column("input"), Column("output"), fields.Length)
                : null;
        }

        public string[] Pick(string[] fields, Place place) =>
            fields.Skip(Width).All(string.IsNullOrWhiteSpace)
                ? [fields.ElementAtOrDefault(Input) ?? "", fields.ElementAtOrDefault(Output) ?? ""]
                : throw new InputException($"the header has {Width} columns, but this row has {fields.Length}", place);
    }

    private sealed class LineTextReader(IEnumerable<Line> lines) : TextReader
    {
        private readonly IEnumerator<Line> _lines = lines.GetEnumerator();
        private ReadOnlyMemory<char> _rest;

        public override int Read(char[] buffer, int index, int count)
        {
            if (_rest.IsEmpty && _lines.MoveNext())
            {
                _rest = (_lines.Current.Text + "\n").AsMemory();
            }

            count = Math.Min(count, _rest.Length);
            _rest.Span[..count].CopyTo(buffer.AsSpan(index));
            _rest = _rest[count..];
            return count;
        }

        protected override void Dispose(bool disposing)
        {
            _lines.Dispose();
            base.Dispose(disposing);
        }
    }
}
