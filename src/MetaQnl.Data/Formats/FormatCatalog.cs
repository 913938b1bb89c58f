using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// Every format, with its task and its names for <c>--format</c>. A new format is one class and one line here. Where a file fits
/// several formats of one kind, the <see cref="Recogniser"/> takes the first.
/// </summary>
internal static class FormatCatalog
{
    private static readonly FormatEntry[] Entries =
    [
        Json(TaskKind.Questions, "questions", head => new QuestionsFormat(head)),
        Json(TaskKind.Pairs, "pairs", head => new JsonPairsFormat(head)),
        Json(TaskKind.Entailment, "examples", head => new ExamplesFormat(head)),
        Json(TaskKind.Truth, "proofwriter", _ => new ProofWriterFormat()),
        Json(TaskKind.Truth, "ruletaker", _ => new RuleTakerFormat()),
        Json(TaskKind.Entailment, "simplelogic", _ => new SimpleLogicFormat()),
        Json(TaskKind.Transitions, "atoms", _ => new TransitionsFormat()),
        Json(TaskKind.Relations, "worlds", head => new WorldsFormat(head)),
        Text(TaskKind.Relations, "facts", FactsFormat.Fits, _ => new FactsFormat()),
        Text(TaskKind.Pairs, "scan", ScanFormat.Fits, ScanFormat.Create),
        Text(TaskKind.Questions, "babi", BabiFormat.Fits, BabiFormat.Create),
        Table<StateTableFormat>(TaskKind.Transitions, StateColumns.TransitionsFormatName, StateColumns.SeriesFormatName),
        Table<GoalTableFormat>(TaskKind.Entailment),
        Table<InflectionFormat>(TaskKind.Pairs),
        Table<UniMorphFormat>(TaskKind.Analysis, "unimorph"),
        Table<TripleFormat>(TaskKind.Relations, "triples"),
        Table<ColumnsFormat>(TaskKind.Pairs),
        Table<PairTableFormat>(TaskKind.Pairs),
        Special<LineParallelFormat>(TaskKind.Pairs),
        Special<InputLinesFormat>(TaskKind.Pairs, InputLinesFormat.Name),
    ];

    public static IEnumerable<string> Names => Entries.SelectMany(entry => entry.Names);

    public static IEnumerable<JsonFormatEntry> JsonFormats => Entries.OfType<JsonFormatEntry>();

    public static IEnumerable<TextFormatEntry> TextFormats => Entries.OfType<TextFormatEntry>();

    public static IEnumerable<TableFormatEntry> TableFormats => Entries.OfType<TableFormatEntry>();

    public static TaskKind TaskOf(Type format) => Entries.First(entry => entry.Type == format).Task;

    private static JsonFormatEntry Json<T>(TaskKind task, string name, Func<Head, T> create)
        where T : JsonFormat => new(typeof(T), task, [name], create);

    private static TextFormatEntry Text<T>(TaskKind task, string name, Func<Head, bool> fits, Func<Head, T> create)
        where T : DataFormat => new(typeof(T), task, [name], fits, create);

    private static TableFormatEntry Table<T>(TaskKind task, params string[] names)
        where T : DataFormat, ITableFormat => new(typeof(T), task, names, T.IsRequested, T.Fits, T.IsHeader, T.Create);

    /// <summary>A format for which the <see cref="Recogniser"/> has a step of its own.</summary>
    private static FormatEntry Special<T>(TaskKind task, params string[] names)
        where T : DataFormat => new(typeof(T), task, names);
}
