using System.CommandLine;
using MetaQnl.Language;
using MetaQnl.Neural;
using MetaQnl.Synthetic;

namespace MetaQnl.Cli;

internal sealed class GenerateCommand : Command
{
    private const int DefaultCount = 1000;
    private const int DefaultVariables = 8;
    private const int DefaultInputs = 4;
    private const int DefaultSimpleLogicDepth = 4;

    private static readonly ProofWriterGenerator ProofWriterDefaults = new();
    private static readonly ConditionsGenerator ConditionsDefaults = new();
    private static readonly string[] Kinds =
    [
        "scan",
        "proofwriter",
        "simplelogic",
        "conditions",
        "network",
        .. BuiltInTasks.Catalogue.All.OfType<WorldTask>().Select(task => task.Name),
    ];

    private readonly Argument<string> _kind = new Argument<string>("KIND")
    {
        Description = $"One of {string.Join(", ", Kinds)}.",
    }.AcceptOnlyFromAmong(Kinds);
    private readonly Flag<int?> _count = Flags.Number(
        "--count",
        $"How many questions, transitions or worlds. [default: {DefaultCount}]",
        min: 1
    );
    private readonly Flag<int?> _seed = Flags.Seed();
    private readonly Flag<string?> _out = Flags.OutFile();
    private readonly Flag<int?> _depth = Flags.Number(
        "--depth",
        $"The greatest depth of a proof. [default: {ProofWriterDefaults.Depth} for proofwriter, {DefaultSimpleLogicDepth} for simplelogic, "
            + $"{ConditionsDefaults.Depth} for conditions]",
        min: 0,
        max: InputLimits.MaxProofDepth - 1
    );
    private readonly Flag<int?> _size = Flags.Number(
        "--size",
        $"proofwriter: the sentences of a theory, unless its depth needs more. [default: {ProofWriterDefaults.Size}]",
        min: 1,
        max: 10_000
    );
    private readonly Flag<int?> _questions = Flags.Number(
        "--questions",
        $"proofwriter: the questions about each theory. [default: {ProofWriterDefaults.QuestionsPerTheory}]",
        min: 1,
        max: 100
    );
    private readonly Flag<int?> _minDepth = Flags.Number(
        "--min-depth",
        "simplelogic: the least depth. [default: 0]",
        min: 0,
        max: SimpleLogicGenerator.MaxDepth
    );
    private readonly Flag<Sampler?> _sampler = Flags.OneOf<Sampler>(
        "--sampler",
        "simplelogic: what is drawn first. [default: rule-priority]"
    );
    private readonly Flag<bool> _paraphrase = Flags.Switch(
        "--paraphrase",
        "simplelogic: write sentences in several wordings, with their meanings."
    );
    private readonly Flag<int?> _minConditions = Flags.Number(
        "--min-conditions",
        $"conditions: the fewest that a rule has. [default: {ConditionsDefaults.Min}]",
        min: 1,
        max: ConditionsGenerator.MaxConditions
    );
    private readonly Flag<int?> _maxConditions = Flags.Number(
        "--max-conditions",
        $"conditions: the most that a rule has. [default: {ConditionsDefaults.Max}]",
        min: 1,
        max: ConditionsGenerator.MaxConditions
    );
    private readonly Flag<int?> _vocabulary = Flags.Number(
        "--vocabulary",
        "conditions: which names and attributes to use. No two numbers share one. [default: 0]",
        min: 0,
        max: ConditionsGenerator.MaxVocabulary
    );
    private readonly Flag<int?> _variables = Flags.Number(
        "--variables",
        $"network: how many. [default: {DefaultVariables}]",
        min: 1,
        max: NetworkGenerator.MaxVariables
    );
    private readonly Flag<int?> _inputs = Flags.Number(
        "--inputs",
        $"network: how many each depends on. [default: {DefaultInputs}]",
        min: 1,
        max: NetworkGenerator.MaxInputs
    );
    private readonly Flag<int?> _objects = Flags.Objects("a relational task");
    private readonly Terminal _terminal;

    public GenerateCommand(Terminal terminal)
        : base("generate", "Write synthetic examples. The same seed gives the same file.")
    {
        _terminal = terminal;
        _depth.Aliases.Add("--max-depth");
        Add(_kind);
        this.AddOptions(_count, _seed, _out, _depth, _size, _questions, _minDepth, _sampler, _paraphrase);
        this.AddOptions(_minConditions, _maxConditions, _vocabulary, _variables, _inputs, _objects);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        int count = parsed.GetValue(_count) ?? DefaultCount;
        int seed = parsed.GetValue(_seed) ?? 0;

        // Each of these checks its options and returns what writes the examples, so that a bad option leaves no file behind.
        Action<TextWriter> write = parsed.GetRequiredValue(_kind) switch
        {
            "scan" => Scan(parsed, count, seed),
            "proofwriter" => ProofWriter(parsed, count, seed),
            "simplelogic" => SimpleLogic(parsed, count, seed),
            "conditions" => Conditions(parsed, count, seed),
            "network" => Network(parsed, count, seed),
            _ => Worlds(parsed, count, seed),
        };
        _terminal.WriteTo(parsed.GetValue(_out), write);
        return Exit.Done;
    }

    private Action<TextWriter> Scan(ParseResult parsed, int count, int seed)
    {
        RefuseOtherOptions(parsed, allowed: []);
        return output => ScanGenerator.Write(count, seed, output);
    }

    private Action<TextWriter> ProofWriter(ParseResult parsed, int count, int seed)
    {
        RefuseOtherOptions(parsed, allowed: [_depth, _size, _questions]);
        var generator = new ProofWriterGenerator(
            parsed.GetValue(_depth) ?? ProofWriterDefaults.Depth,
            parsed.GetValue(_size) ?? ProofWriterDefaults.Size,
            parsed.GetValue(_questions) ?? ProofWriterDefaults.QuestionsPerTheory
        );
        return output => generator.Write(count, seed, Environment.ProcessorCount, output);
    }

    private Action<TextWriter> SimpleLogic(ParseResult parsed, int count, int seed)
    {
        RefuseOtherOptions(parsed, allowed: [_depth, _minDepth, _sampler, _paraphrase]);
        int minDepth = parsed.GetValue(_minDepth) ?? 0;
        int depth = parsed.GetValue(_depth) ?? Math.Max(minDepth, DefaultSimpleLogicDepth);
        if (depth < minDepth || depth > SimpleLogicGenerator.MaxDepth)
        {
            throw new InputException($"--depth must be from {minDepth} to {SimpleLogicGenerator.MaxDepth} for simplelogic");
        }

        Sampler sampler = parsed.GetValue(_sampler) ?? Sampler.RulePriority;
        var generator = new SimpleLogicGenerator(sampler, minDepth, depth, parsed.GetValue(_paraphrase));
        return output => generator.Write(count, seed, output);
    }

    private Action<TextWriter> Conditions(ParseResult parsed, int count, int seed)
    {
        RefuseOtherOptions(parsed, allowed: [_depth, _minConditions, _maxConditions, _vocabulary]);
        var generator = new ConditionsGenerator(
            parsed.GetValue(_minConditions) ?? ConditionsDefaults.Min,
            parsed.GetValue(_maxConditions) ?? ConditionsDefaults.Max,
            parsed.GetValue(_depth) ?? ConditionsDefaults.Depth,
            parsed.GetValue(_vocabulary) ?? ConditionsDefaults.Vocabulary
        );
        if (generator.Min > generator.Max)
        {
            throw new InputException("--min-conditions must not be more than --max-conditions");
        }

        if (generator.Depth > ConditionsGenerator.MaxDepth)
        {
            throw new InputException($"--depth must be from 0 to {ConditionsGenerator.MaxDepth} for conditions");
        }

        return output => generator.Write(count, seed, output);
    }

    private Action<TextWriter> Network(ParseResult parsed, int count, int seed)
    {
        RefuseOtherOptions(parsed, allowed: [_variables, _inputs]);
        var generator = new NetworkGenerator(parsed.GetValue(_variables) ?? DefaultVariables, parsed.GetValue(_inputs) ?? DefaultInputs);
        return output => generator.Write(count, seed, output);
    }

    private Action<TextWriter> Worlds(ParseResult parsed, int count, int seed)
    {
        RefuseOtherOptions(parsed, allowed: [_objects]);
        var task = (WorldTask)BuiltInTasks.Catalogue.Find(parsed.GetRequiredValue(_kind))!;
        return output => WorldWriter.Write(task, count, parsed.GetValue(_objects), seed, output);
    }

    /// <param name="allowed">The options of the chosen kind, apart from those that every kind has.</param>
    private void RefuseOtherOptions(ParseResult parsed, Option[] allowed) =>
        Flags.Refuse(parsed, Options.Except([_count, _seed, _out, .. allowed]), parsed.GetRequiredValue(_kind));
}
