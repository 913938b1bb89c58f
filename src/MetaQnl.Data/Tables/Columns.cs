using System.Globalization;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>Finds columns by the names in a header, in any letter case and with any spacing.</summary>
internal static class Columns
{
    private static readonly string[] Inputs =
    [
        "input",
        "inputs",
        "inputtext",
        "source",
        "sourcetext",
        "src",
        "question",
        "prompt",
        "command",
        "commands",
        "phrase",
        "utterance",
    ];
    private static readonly string[] Outputs =
    [
        "output",
        "outputs",
        "outputtext",
        "target",
        "targettext",
        "tgt",
        "answer",
        "completion",
        "response",
        "action",
        "actions",
        "translation",
        "result",
    ];

    public static string KeyOf(string name) =>
        string.Concat(Composition.Compose(name).Where(character => !Spaces.IsOne(character) && character is not ('_' or '-')))
            .ToLowerInvariant();

    /// <summary>The column that has the earliest of the names, or -1.</summary>
    public static int Find(string[]? header, params string[] names) =>
        names.Select(name => Array.FindIndex(header ?? [], cell => KeyOf(cell) == KeyOf(name))).FirstOrDefault(index => index >= 0, -1);

    public static int Input(string[]? header, ReadingOptions options) => Chosen(header, options.InputColumn, Inputs);

    /// <summary>The column with this name or number, or -1.</summary>
    public static int Named(string[]? header, string name) => Chosen(header, name, []);

    public static int Output(string[]? header, ReadingOptions options) => Chosen(header, options.OutputColumn, Outputs);

    public static bool NamesPair(string[]? header, ReadingOptions options) =>
        header is not null && Input(header, options) >= 0 && Output(header, options) >= 0;

    /// <summary>Whether a row is a header. Words that could also be data count only at the top of the file.</summary>
    public static bool AreNamedBy(string[] row, Head head, bool isFirst, bool isTable)
    {
        string[] chosen =
        [
            .. new[] { head.Options.InputColumn, head.Options.OutputColumn }.OfType<string>().Where(name => NumberIn(name) is null),
        ];
        return chosen.Length > 0
            ? Array.Exists(chosen, name => Find(row, name) >= 0) && (row.Length > 1 || head.Purpose == Purpose.Answering)
            : (Find(row, Inputs[0]) >= 0 && Find(row, Outputs[0]) >= 0)
                || (
                    row.Length > 1
                    && (
                        GoalTableFormat.Fits(row)
                        || (head.Options.Direction == FormDirection.Inflect && InflectionFormat.Named(row) is not null)
                        || (UniMorphFormat.Named(row) ?? TripleFormat.Named(row)) is not null
                        || StateTableFormat.Fits(row, head.Purpose)
                    )
                )
                || (
                    isFirst
                    && Rows.Width(row) > 1
                    && head.Options is { Format: "series" } or { Wanted: TaskKind.Transitions }
                    && row.Any(IsName)
                )
                || (isFirst && Find(row, Inputs) >= 0 && Find(row, Outputs) >= 0)
                || (isFirst && head.Purpose == Purpose.Answering && Find(row, Inputs[0]) >= 0 && (isTable || row.Length > 1));
    }

    private static bool IsName(string cell) => cell.Any(char.IsLetter) && (cell.Length == 1 || TruthWords.Read(cell) is null);

    private static int Chosen(string[]? header, string? given, string[] usual) =>
        given is null ? Find(header, usual)
        : Find(header, given) is >= 0 and var named ? named
        : NumberIn(given) - 1 ?? -1;

    private static int? NumberIn(string name) =>
        int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number > 0 ? number : null;
}
