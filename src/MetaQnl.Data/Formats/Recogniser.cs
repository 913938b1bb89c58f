using System.Text.Json;
using System.Text.RegularExpressions;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>Tells a file's format from its head or its extension, unless the user has named it.</summary>
internal static partial class Recogniser
{
    /// <summary>The values of <c>--format</c>.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        "scan",
        "tsv",
        "csv",
        "pairs",
        "lines",
        "examples",
        "proofwriter",
        "ruletaker",
        "simplelogic",
        "unimorph",
        "transitions",
        "series",
        "atoms",
        "facts",
        "triples",
        "worlds",
    ];

    public static DataFormat FormatOf(Head head)
    {
        if (LineParallelFormat.ByName(head) is { } lineParallel)
        {
            return lineParallel;
        }

        string? named = head.Options.Format;
        Line first = head.Lines.FirstOrDefault(line => !IsComment(line), head.Lines[0]);
        string text = Spaces.Trim(first.Text).ToString();
        JsonFormat[] json =
        [
            new JsonPairsFormat(head),
            new ExamplesFormat(head),
            new ProofWriterFormat(),
            new RuleTakerFormat(),
            new SimpleLogicFormat(),
            new TransitionsFormat(),
            new WorldsFormat(head),
        ];
        if (named is null ? JsonStart().IsMatch(text) : Array.Exists(json, format => format.Name == named))
        {
            head.StartAt(first.Number, "a comment");
            return Array.Find(json, format => format.Name == named) ?? ByKeys(head, json);
        }

        if (named == "facts" || (named is null && head.Options.Wanted is null or TaskKind.Relations && IsProlog(head)))
        {
            return new FactsFormat();
        }

        if (named == "scan" || (named is null && text.StartsWith(ScanFormat.InputMark, StringComparison.Ordinal)))
        {
            head.StartAt(first.Number, "a comment");
            return new ScanFormat();
        }

        return named != "lines" && TableLayout.Of(head) is { } layout ? TableOf(head, layout)
            : head.Purpose == Purpose.Answering
                ? (head.Options.Wanted == TaskKind.Analysis ? new UniMorphFormat(null) : new InputLinesFormat())
            : throw new InputException(
                "the format is not recognised: "
                    + "expected an input and an output with a tab, comma or semicolon between (or see --delimiter), "
                    + "'IN: ... OUT: ...', or JSON"
            );
    }

    private static bool IsComment(Line line) => line.Bytes is [(byte)'#', ..] or [(byte)'/', (byte)'/', ..];

    private static bool IsProlog(Head head) =>
        head
            .Lines.Select(line => Spaces.Trim(line.Text).ToString())
            .Where(text => text is not (['%' or '#', ..] or [':', '-', ..]))
            .Take(1)
            .ToArray()
            is var first
        && (
            first.Length == 0
                ? head.Lines[0].Bytes[0] == '%'
                : FactsFormat.Starts(first[0]) || (head.Options.Wanted is not null && first[0].EndsWith(')'))
        );

    private static DataFormat TableOf(Head head, TableLayout layout) =>
        head.Options switch
        {
            { Format: "transitions" or "series" } or { Wanted: TaskKind.Transitions } => new StateTableFormat(head, layout),
            { Direction: FormDirection.Inflect } => new InflectionFormat(layout),
            { Format: "unimorph" } or { Wanted: TaskKind.Analysis } => new UniMorphFormat(layout),
            { Format: "triples" } or { Wanted: TaskKind.Relations } => new TripleFormat(layout),
            { InputColumns: not null } => new ColumnsFormat(head, layout),
            { InputColumn: not null } => new PairTableFormat(head, layout),
            _ when Columns.NamesPair(layout.Header, head.Options) => new PairTableFormat(head, layout),
            _ when StateTableFormat.Fits(layout.Header, head.Purpose) => new StateTableFormat(head, layout),
            _ when GoalTableFormat.Fits(layout.Header) => new GoalTableFormat(head, layout),
            _ when TripleFormat.Named(layout.Header) is not null => new TripleFormat(layout),
            _ when UniMorphFormat.Fits(layout) => new UniMorphFormat(layout),
            _ => new PairTableFormat(head, layout),
        };

    private static JsonFormat ByKeys(Head head, JsonFormat[] formats)
    {
        using JsonDocument document = JsonFormat.ParseLine(head.FirstObject());
        return JsonFields.Guarded(() => Array.Find(formats, format => format.Recognises(document.RootElement)))
            ?? throw new InputException(
                "expected the keys \"input\" and \"output\" of a pair (or see --input-column), \"goal\" or \"goals\" of an example, "
                    + "\"questions\" of a theory, or \"before\" and \"after\" of a transition"
            );
    }

    /// <summary>A row of a table may also start with a bracket, as in "[1] see above" or "{name} is here".</summary>
    [GeneratedRegex("""^(\{\s*(["'}]|\w+"?:|$)|\[\s*([{\["]|\]?$))""")]
    private static partial Regex JsonStart();
}
