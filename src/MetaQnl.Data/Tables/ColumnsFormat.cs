using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>A table with several input columns and an output in each row. The input is its cells, with tabs between them.</summary>
internal sealed class ColumnsFormat : DataFormat
{
    private readonly TableLayout _layout;
    private readonly int[] _inputs;
    private readonly int _output;

    public ColumnsFormat(Head head, TableLayout layout)
    {
        _layout = layout;
        InputColumns = head.Options.InputColumns!;
        string[] first = layout.Header ?? layout.Sample.FirstOrDefault().Fields ?? [];
        bool needsOutput = head.Purpose != Purpose.Answering;
        _inputs = Array.ConvertAll(InputColumns, name => Columns.Named(layout.Header, name));

        // Rows without a header may hold just what is needed, in order.
        bool isInOrder = layout.Header is null && (_inputs.Contains(-1) || (!needsOutput && first.Length == _inputs.Length));
        if (isInOrder && head.Purpose != Purpose.Training)
        {
            _inputs = [.. Enumerable.Range(0, _inputs.Length)];
        }

        int[] others = [.. Enumerable.Range(0, first.Length).Except(_inputs)];
        _output = Columns.Output(layout.Header, head.Options);
        _output = head.Options.OutputColumn is null && others is [var only] ? only : _output;
        string names = string.Join(", ", first.Take(12).Select(Spelling.Quote));
        if (Array.IndexOf(_inputs, -1) is >= 0 and var missing)
        {
            throw new InputException($"there is no column {Spelling.Quote(InputColumns[missing])} among {names}");
        }

        if (needsOutput && _output < 0)
        {
            throw new InputException($"name the output with --output-column, among {names}");
        }

        if (_inputs.Distinct().Count() < _inputs.Length || (needsOutput && _inputs.Contains(_output)))
        {
            throw new InputException("a column is named twice");
        }
    }

    public override string[] InputColumns { get; }

    public override IEnumerable<Record> Cut(Head head) => _layout.Body(head, keepsSpaces: true);

    public override Example Parse(Record record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        string[] fields = record.Fields!;
        int needed = Math.Max(_inputs.Max(), purpose == Purpose.Answering ? 0 : _output) + 1;
        if (fields.Length < needed)
        {
            throw new InputException(
                $"expected {needed} columns with {Rows.Describe(_layout.Delimiter)} between them, but found {fields.Length}"
            );
        }

        string input = string.Join(Characters.ColumnSeparator, _inputs.Select(column => fields[column]));
        return Pair(input, purpose == Purpose.Answering ? "" : fields[_output], place, tokeniser, purpose);
    }
}
