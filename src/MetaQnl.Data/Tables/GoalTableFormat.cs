using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>A table with a goal in each row, whether it is provable, and its assumptions: one a column, or one a line of a cell.</summary>
internal sealed class GoalTableFormat : DataFormat
{
    private static readonly string[] Labels = ["provable", "label"];
    private static readonly string[] AssumptionStems = ["assumption", "premise"];

    private readonly TableLayout _layout;
    private readonly int _goal;
    private readonly int _label;
    private readonly int[] _assumptions;

    public GoalTableFormat(Head head, TableLayout layout)
    {
        string[] header = layout.Header!;
        (_layout, _goal, _label) = (layout, Columns.Find(header, "goal"), Columns.Find(header, Labels));
        _assumptions = [.. Enumerable.Range(0, header.Length).Where(column => IsAssumption(header[column]))];
        if (_label < 0 && head.Purpose != Purpose.Answering)
        {
            throw new InputException("a table of goals needs a column 'provable'");
        }

        string[] unread =
        [
            .. header.Where((name, column) => column != _goal && column != _label && !IsAssumption(name) && name.Length > 0),
        ];
        if (unread.Length > 0)
        {
            head.Notice(head.Lines[0].Number, $"these columns are not read: {string.Join(", ", unread.Take(12).Select(Spelling.Quote))}.");
        }
    }

    public override TaskKind Task => TaskKind.Entailment;

    public static bool Fits(string[]? header) =>
        Columns.Find(header, "goal") >= 0 && (Columns.Find(header, Labels) >= 0 || header!.Any(IsAssumption));

    public override IEnumerable<Record> Cut(Head head) => _layout.Body(head);

    public override Example Parse(Record record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        string Cell(int column) => record.Fields!.ElementAtOrDefault(column) ?? "";
        Sentence[] assumptions =
        [
            .. _assumptions
                .SelectMany(column => Cell(column).Split('\n'))
                .Where(line => !Spaces.Trim(line).IsEmpty)
                .Select(line => tokeniser.Read(line, "an assumption")),
        ];
        bool provable =
            purpose == Purpose.Answering
            || (
                TruthWords.Read(Cell(_label))
                ?? throw new InputException($"'provable' must be {TruthWords.Expected}, not {Spelling.Quote(Cell(_label))}")
            );
        return new(assumptions, [new Question([new Goal(tokeniser.Read(Cell(_goal), "the goal"), provable, [])])], place);
    }

    private static bool IsAssumption(string name) =>
        Array.Exists(AssumptionStems, stem => Columns.KeyOf(name).StartsWith(stem, StringComparison.Ordinal));
}
