using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>A table with an input and an output in each row.</summary>
internal sealed class PairTableFormat : DataFormat
{
    private readonly Head _head;
    private readonly TableLayout _layout;
    private readonly int _input;
    private readonly int _output;

    /// <summary>Whether nothing has said which columns to read, so that any third one would be lost.</summary>
    private readonly bool _takesWholeRow;

    public PairTableFormat(Head head, TableLayout layout)
    {
        _head = head;
        _layout = layout;
        ReadingOptions options = head.Options;
        (_input, _output) = (Columns.Input(layout.Header, options), Columns.Output(layout.Header, options));
        string[] first = layout.Header ?? layout.Sample.FirstOrDefault().Fields ?? [];
        string names = string.Join(", ", first.Take(Math.Min(12, Rows.Width(first))).Select(Spelling.Quote));
        bool needsOutput = head.Purpose != Purpose.Answering;
        if (
            (
                _input < 0 ? options.InputColumn
                : _output < 0 && needsOutput ? options.OutputColumn
                : null
            ) is
            { } missing
        )
        {
            throw new InputException($"there is no column {Spelling.Quote(missing)} among {names}");
        }

        _takesWholeRow = _input < 0 || (_output < 0 && needsOutput);
        if (_takesWholeRow && Rows.Width(first) > 2)
        {
            throw new InputException(
                $"the table has {Rows.Width(first)} columns, {names}; choose two by name or number with --input-column and --output-column"
                    + (
                        head.Purpose == Purpose.Training
                            ? ", or give --learner lf1t if each row is a state, "
                                + "or --learner reasoner if it is a subject, a relation and an object"
                            : ""
                    )
            );
        }

        _input =
            _input >= 0 ? _input
            : _output == 0 ? 1
            : 0;
        _output =
            _output >= 0 ? _output
            : _input == 0 ? 1
            : 0;
        if (_input == _output && needsOutput)
        {
            throw new InputException("the input and the output are the same column");
        }

        Report(head, first);
    }

    public override IEnumerable<Record> Cut(Head head) => _layout.Body(head, keepsSpaces: true);

    public override Example Parse(Record record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        string[] fields = record.Fields!;
        int needed = purpose == Purpose.Answering ? _input + 1 : Math.Max(_input, _output) + 1;
        if (_layout.Header is not null && fields.Length < needed && fields.Length > _input)
        {
            throw new InputException($"the output is missing; an empty one still needs {Rows.Describe(_layout.Delimiter)} before it");
        }

        if (purpose == Purpose.Training && fields.Length >= needed && Spaces.Trim(fields[_output]).IsEmpty)
        {
            _head.Notice(
                place.Line,
                "an output is empty. It is learned like any other, so remove the rows whose output is just not known."
            );
        }

        return (_takesWholeRow && Rows.Width(fields) > 2) || (fields.Length < needed && _layout.Header is null)
            ? throw new InputException(
                $"expected {Math.Max(2, needed)} columns{(_takesWholeRow ? ", input and output," : "")} with "
                    + $"{Rows.Describe(_layout.Delimiter)} between them, but found {Rows.Width(fields)}"
            )
            : Pair(fields.ElementAtOrDefault(_input), fields.ElementAtOrDefault(_output), place, tokeniser, purpose);
    }

    private void Report(Head head, string[] first)
    {
        int line = head.Lines[0].Number;
        if (_layout.Header is null)
        {
            if (head.Options.HasHeader is null && StandsApart())
            {
                head.Notice(line, $"{Spelling.Quote(head.Lines[0].Text)} is read as an example. If it is a header, give --header.");
            }
        }
        else if (
            head.Options is { InputColumn: null, HasHeader: null }
            && head.Purpose != Purpose.Answering
            && (Rows.Width(first) > 2 || Columns.Find(first, "input") < 0)
        )
        {
            head.Notice(
                line,
                $"the columns {Spelling.Quote(first.ElementAtOrDefault(_input) ?? "")} and "
                    + $"{Spelling.Quote(first.ElementAtOrDefault(_output) ?? "")} are read. "
                    + "See --input-column, --output-column and --no-header."
            );
        }
    }

    /// <summary>Whether the first row has no word in common with any other, where nearly all others do.</summary>
    private bool StandsApart()
    {
        string[][] words =
        [
            .. _layout.Sample.Select(row =>
                row.Fields!.SelectMany(field => field.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Distinct().ToArray()
            ),
        ];
        Dictionary<string, int> rowsWith = words.SelectMany(row => row).CountBy(word => word).ToDictionary();
        bool[] isAlone = [.. words.Select(row => row.All(word => rowsWith[word] == 1))];
        return isAlone is [true, _, _, ..] && isAlone.Count(alone => alone) <= 1 + (words.Length / 10);
    }
}
