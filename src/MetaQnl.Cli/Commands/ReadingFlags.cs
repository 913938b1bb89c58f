using System.CommandLine;
using MetaQnl.Data;
using MetaQnl.Language;

namespace MetaQnl.Cli;

/// <summary>The options that settle what a file's content leaves open. They hold for every file of the command.</summary>
internal sealed class ReadingFlags
{
    private readonly Option<string?> _format = Flags.OneOf("--format", "[default: by content]", [.. Recogniser.Names]);
    private readonly Option<string?> _encoding = Flags.Text(
        "--encoding",
        "NAME",
        "Such as windows-1251 or shift_jis. [default: UTF-8, UTF-16 or Windows-1252, by content]"
    );
    private readonly Option<string?> _delimiter = Flags.Text(
        "--delimiter",
        "CHARACTER",
        "What parts a table's columns; 'tab' is a tab. [default: by content]"
    );
    private readonly Option<bool> _header = new("--header") { Description = "A table's first row names its columns." };
    private readonly Option<bool> _noHeader = new("--no-header") { Description = "A table's first row is an example." };
    private readonly Option<int?> _skip = Flags.Number("--skip", "Lines to pass over at the start of each file.", 0, 1_000_000);
    private readonly Option<string[]> _input = new("--input-column")
    {
        Description = "The column or JSON key of the input. Give it again for each further column of the input.",
        HelpName = "NAME|N",
    };
    private readonly Option<string?> _output = Flags.Text("--output-column", "NAME|N", "The column or JSON key of the output.");
    private readonly Option<bool> _noQuotes = new("--no-quotes") { Description = "Quotation marks in a table are just text." };

    public ReadingFlags(Command command) =>
        Help.AddSection(command, "Reading files", _format, _encoding, _delimiter, _header, _noHeader, _skip, _input, _output, _noQuotes);

    public ReadingOptions Read(ParseResult parsed, Terminal terminal) =>
        new()
        {
            Format = parsed.GetValue(_format),
            Encoding =
                parsed.GetValue(_encoding) is not { } name ? null
                : Decoder.Named(name) is not null ? name
                : throw new InputException(
                    $"--encoding must be the name of one, such as utf-8, windows-1251 or shift_jis, not {Spelling.Quote(name)}"
                ),
            Delimiter = parsed.GetValue(_delimiter) switch
            {
                null => null,
                "tab" or "\\t" => '\t',
                "comma" => ',',
                "semicolon" => ';',
                [not ('"' or '\n' or '\r' or '\u00A0') and var one] => one,
                var other => throw new InputException($"--delimiter must be one character, or 'tab', not {Spelling.Quote(other)}"),
            },
            HasHeader = (parsed.GetValue(_header), parsed.GetValue(_noHeader)) switch
            {
                (true, true) => throw new InputException("--header and --no-header cannot go together"),
                (false, false) => null,
                var (has, _) => has,
            },
            Skip = parsed.GetValue(_skip) ?? 0,
            InputColumn = parsed.GetValue(_input)?.FirstOrDefault(),
            InputColumns = parsed.GetValue(_input) switch
            {
                { Length: > Tokenisation.MaxColumns } => throw new InputException(
                    $"an input has at most {Tokenisation.MaxColumns} columns"
                ),
                { Length: > 1 } several => several,
                _ => null,
            },
            OutputColumn = parsed.GetValue(_output),
            IgnoresQuotes = parsed.GetValue(_noQuotes),
            Notify = terminal.Note,
        };
}
