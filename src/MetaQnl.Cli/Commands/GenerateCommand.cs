using System.CommandLine;
using MetaQnl.Data;
using MetaQnl.Language;

namespace MetaQnl.Cli;

internal sealed class GenerateCommand : Command
{
    private const int DefaultCount = 1000;

    private static readonly ProofWriterGenerator Usual = new();

    private readonly Argument<string> _kind = new Argument<string>("KIND") { Description = "The kind of data." }.AcceptOnlyFromAmong(
        "scan",
        "proofwriter"
    );
    private readonly Option<int?> _count = Flags.Number("--count", $"How many questions. [default: {DefaultCount}]", 1, int.MaxValue);
    private readonly Option<int?> _seed = Flags.Seed();
    private readonly Option<string?> _out = Flags.Text("--out", "FILE", "Where to write. [default: standard output]");
    private readonly Option<int?> _depth = Flags.Number(
        "--depth",
        $"proofwriter: the greatest depth of a proof. [default: {Usual.Depth}]",
        0,
        Limits.ProofDepth - 1
    );
    private readonly Option<int?> _size = Flags.Number(
        "--size",
        $"proofwriter: the sentences of a theory, unless its depth needs more. [default: {Usual.Size}]",
        1,
        10_000
    );
    private readonly Option<int?> _questions = Flags.Number(
        "--questions",
        $"proofwriter: the questions about each theory. [default: {Usual.QuestionsPerTheory}]",
        1,
        100
    );
    private readonly Terminal _terminal;

    public GenerateCommand(Terminal terminal)
        : base("generate", "Write synthetic examples. The same seed gives the same file.")
    {
        _terminal = terminal;
        _depth.Aliases.Add("--max-depth");
        Add(_kind);
        Array.ForEach<Option>([_count, _seed, _out, _depth, _size, _questions], Add);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        (string kind, int count, int seed) = (
            parsed.GetRequiredValue(_kind),
            parsed.GetValue(_count) ?? DefaultCount,
            parsed.GetValue(_seed) ?? 0
        );
        if (kind == "scan" && Array.Find([_depth, _size, _questions], option => parsed.GetValue(option) is not null) is { } unused)
        {
            throw new InputException($"{unused.Name} does not apply to {kind}");
        }

        var theories = new ProofWriterGenerator(
            parsed.GetValue(_depth) ?? Usual.Depth,
            parsed.GetValue(_size) ?? Usual.Size,
            parsed.GetValue(_questions) ?? Usual.QuestionsPerTheory
        );
        _terminal.WriteTo(
            parsed.GetValue(_out),
            kind == "scan"
                ? output => ScanGenerator.Write(count, seed, output)
                : output => theories.Write(count, seed, Environment.ProcessorCount, output)
        );
        return Exit.Done;
    }
}
