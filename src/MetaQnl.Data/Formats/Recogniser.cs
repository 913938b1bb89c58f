using System.Text.Json;
using System.Text.RegularExpressions;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// Chooses a file's format from the <see cref="FormatCatalog"/>, by the user's options, the file's extension and its first lines. It
/// tries the strictest syntax first, since almost any text can be read as a table, and any text at all as lines of inputs.
/// </summary>
internal static partial class Recogniser
{
    /// <summary>The order in which help lists names. Any other name of the catalog comes after these.</summary>
    private const string HelpOrder =
        "scan tsv csv pairs lines examples questions babi proofwriter ruletaker simplelogic unimorph "
        + "transitions series atoms facts triples worlds";

    /// <summary>The values of <c>--format</c>. Of these, tsv and csv say only that the file is a table, and how it is delimited.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. HelpOrder.Split(' ').Union(FormatCatalog.Names)];

    public static DataFormat FormatOf(Head head) =>
        LineParallelFormat.ByFileName(head) ?? AsJson(head) ?? AsText(head) ?? AsTable(head) ?? AsInputLines(head);

    private static JsonFormat? AsJson(Head head)
    {
        JsonFormatEntry? named = FormatCatalog.JsonFormats.FirstOrDefault(entry => entry.IsNamedIn(head.Options));
        bool isJson = head.Options.Format is null ? JsonStart().IsMatch(Spaces.Trim(head.FirstContentLine.Text)) : named is not null;
        if (!isJson)
        {
            return null;
        }

        head.SkipLeadingComments();
        return named?.Create(head) ?? ByKeys(head);
    }

    private static JsonFormat ByKeys(Head head)
    {
        using JsonDocument first = JsonFormat.ParseLine(head.FirstObject());
        IEnumerable<JsonFormat> formats = FormatCatalog.JsonFormats.Select(entry => entry.Create(head));
        return JsonFields.Guarded(() => formats.FirstOrDefault(format => format.Recognises(first.RootElement)))
            ?? throw new InputException(
                "expected the keys \"input\" and \"output\" of a pair (or see --input-column), \"goal\" or \"goals\" of an example, "
                    + "\"assumptions\" and \"question\" of a question, "
                    + "\"questions\" of a theory, or \"before\" and \"after\" of a transition"
            );
    }

    private static DataFormat? AsText(Head head)
    {
        TextFormatEntry? chosen = FormatCatalog.TextFormats.FirstOrDefault(entry =>
            head.Options.Format is null ? entry.Fits(head) : entry.IsNamedIn(head.Options)
        );
        return chosen?.Create(head);
    }

    private static DataFormat? AsTable(Head head)
    {
        if (head.Options.Format == InputLinesFormat.Name || LayoutDetector.Detect(head) is not { } layout)
        {
            return null;
        }

        TableFormatEntry chosen = FormatCatalog.TableFormats.FirstOrDefault(entry =>
            entry.IsNamedIn(head.Options) || entry.IsRequested(head, layout)
        ) ?? FormatCatalog.TableFormats.First(entry => entry.Fits(head, layout));
        return chosen.Create(head, layout);
    }

    private static DataFormat AsInputLines(Head head)
    {
        if (head.Purpose != Purpose.Answering)
        {
            throw new InputException(
                "the format is not recognised: "
                    + "expected an input and an output with a tab, comma or semicolon between (or see --delimiter), "
                    + "'IN: ... OUT: ...', or JSON"
            );
        }

        return head.Options.Wanted is { HasTags: true } ? new UniMorphFormat(layout: null) : new InputLinesFormat();
    }

    /// <summary>A bracket alone is not enough, since a row of a table may start with one: "[1] see above" or "{name} is here".</summary>
    [GeneratedRegex("""^(\{\s*(["'}]|\w+"?:|$)|\[\s*([{\["]|\]?$))""")]
    private static partial Regex JsonStart();
}
