using System.CommandLine;
using MetaQnl.Data;

namespace MetaQnl.Cli;

internal sealed class GenerateCommand : Command
{
    private const int DefaultCount = 1000;

    private readonly Argument<string> _kind = new Argument<string>("KIND") { Description = "The kind of data." }.AcceptOnlyFromAmong("scan");
    private readonly Option<int?> _count = Flags.Number("--count", $"How many questions. [default: {DefaultCount}]", 1, int.MaxValue);
    private readonly Option<int?> _seed = Flags.Seed();
    private readonly Option<string?> _out = Flags.Text("--out", "FILE", "Where to write. [default: standard output]");
    private readonly Terminal _terminal;

    public GenerateCommand(Terminal terminal)
        : base("generate", "Write synthetic examples. The same seed gives the same file.")
    {
        _terminal = terminal;
        Add(_kind);
        Array.ForEach<Option>([_count, _seed, _out], Add);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        _terminal.WriteTo(parsed.GetValue(_out), output => ScanGenerator.Write(parsed.GetValue(_count) ?? DefaultCount, parsed.GetValue(_seed) ?? 0, output));
        return Exit.Done;
    }
}
