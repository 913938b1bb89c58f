using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>What the examples are read for, which decides what a record must hold.</summary>
internal enum Purpose
{
    Training,

    /// <summary>Proofs are skipped.</summary>
    Scoring,

    /// <summary>Answers may be missing too.</summary>
    Answering,
}

/// <summary>One record as it was cut from a file: a line, or the fields of a table's row.</summary>
internal readonly record struct Record(Line Line, string[]? Fields = null);

/// <summary>A layout of data. Cutting a file into records is sequential and cheap; records are parsed on any thread.</summary>
internal abstract class DataFormat
{
    public static IReadOnlyList<DataFormat> All { get; } =
    [
        new ScanFormat(),
        new TableFormat("tsv", '\t'),
        new TableFormat("csv", ','),
        new JsonPairsFormat(),
        new InputLinesFormat(),
        new ExamplesFormat(),
        new ProofWriterFormat(),
        new RuleTakerFormat(),
    ];

    /// <summary>Its name for <c>--format</c>.</summary>
    public abstract string Name { get; }

    public virtual TaskKind Task => TaskKind.Pairs;

    public virtual TextMode UsualText => TextMode.Verbatim;

    public static DataFormat Named(string name) => All.First(format => format.Name == name);

    /// <summary>The format of a file, from its first line that is not blank.</summary>
    public static DataFormat Recognise(Line first, string file, Purpose purpose)
    {
        string text = first.Text.Trim();
        if (text.StartsWith('{'))
        {
            using JsonDocument document = JsonFormat.ParseLine(first);
            return All.OfType<JsonFormat>().FirstOrDefault(format => format.Recognises(document.RootElement))
                ?? throw new InputException(
                    "expected the keys \"input\" and \"output\" of a pair, \"goal\" or \"goals\" of an example, or \"questions\" of a theory"
                );
        }

        return Named(
            text.StartsWith(ScanFormat.InputMark, StringComparison.Ordinal) ? "scan"
            : first.Text.Contains('\t', StringComparison.Ordinal) ? "tsv"
            : purpose == Purpose.Answering && !file.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) ? "lines"
            : text.Contains(',', StringComparison.Ordinal) || purpose == Purpose.Answering ? "csv"
            : throw new InputException(
                "the format is not recognised: expected an input and an output with a tab or comma between, 'IN: ... OUT: ...', or JSON Lines"
            )
        );
    }

    public virtual IEnumerable<Record> Cut(IEnumerable<Line> lines, string file) =>
        lines.Where(line => !line.IsBlank).Select(line => new Record(line));

    public abstract Example Parse(Record record, Place place, Tokeniser tokeniser, Purpose purpose);

    protected static Example Pair(ReadOnlySpan<char> input, ReadOnlySpan<char> output, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        Sentence words = tokeniser.Read(input, "the input");
        Sentence pair = purpose == Purpose.Answering ? Pairs.Query(words) : Pairs.Join(words, tokeniser.Read(output, "the output"));
        return pair.Length <= Limits.SentenceTokens
            ? new([], [new Question([new Goal(pair, Provable: true, [])])], place)
            : throw new InputException($"the input and the output together must have fewer than {Limits.SentenceTokens} words");
    }
}
