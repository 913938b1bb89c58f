using MetaQnl.Benchmarks;
using MetaQnl.Language;

var all = new Dictionary<string, Func<Bench, Task>>
{
    ["suite"] = SuiteBenchmark.Run,
    ["babi-respelled"] = SuiteBenchmark.RespelledBabi,
    ["grammar-scale"] = GrammarBenchmarks.Scale,
    ["grammar-cluster"] = GrammarBenchmarks.Cluster,
    ["logs-scale"] = StringBenchmarks.Logs,
    ["pairs"] = PairBenchmarks.Splits,
    ["weights"] = PairBenchmarks.Weights,
    ["theories"] = TheoryBenchmarks.Accuracy,
    ["no-proofs"] = WeakDataBenchmarks.WithoutProofs,
    ["simplelogic"] = WeakDataBenchmarks.SimpleLogic,
    ["noise"] = WeakDataBenchmarks.WrongLabels,
    ["noisy-pairs"] = PairBenchmarks.WrongOutputs,
    ["few"] = PairBenchmarks.FewExamples,
    ["morphology"] = WeakDataBenchmarks.Morphology,
    ["networks"] = TransitionBenchmarks.Networks,
    ["plain-lf1t"] = TransitionBenchmarks.AgainstPlain,
    ["programs"] = ReasonerBenchmarks.Programs,
    ["knowledge-bases"] = ReasonerBenchmarks.KnowledgeBases,
    ["gradients"] = ReasonerBenchmarks.Gradients,
    ["machines"] = MachineBenchmarks.Supervised,
    ["policies"] = MachineBenchmarks.Policies,
    ["torch"] = MachineBenchmarks.AgainstTorch,
    ["objectives"] = PsalmBenchmarks.Objectives,
    ["psalm-labels"] = PsalmBenchmarks.Labels,
    ["paraphrases"] = PsalmBenchmarks.Paraphrases,
    ["soft-search"] = PsalmBenchmarks.Search,
    ["prolog"] = TheoryBenchmarks.Prolog,
    ["scale"] = TheoryBenchmarks.Scale,
    ["abstraction"] = TheoryBenchmarks.Abstraction,
    ["cluster"] = ClusterBenchmarks.Scaling,
    ["recovery"] = ClusterBenchmarks.Recovery,
    ["sizes"] = ClusterBenchmarks.Sizes,
    ["telemetry"] = TelemetryBenchmark.Run,
    ["reading"] = ReadingBenchmark.Run,
    ["manual"] = ManualBenchmark.Run,
    ["micro"] = MicroBenchmarks.Run,
};
if (args.Except(all.Keys).Any())
{
    Console.Error.WriteLine($"Name any of {string.Join(", ", all.Keys)}, or none for all.");
    return 2;
}

// What is measured is the program as users install it.
if (Environment.GetEnvironmentVariable("METAQNL_PROGRAM") is null)
{
    await ChildProcess.Run(
        "dotnet",
        "publish",
        Repository.File("src/MetaQnl.Cli"),
        "-o",
        Repository.File("artifacts/metaqnl"),
        "--disable-build-servers"
    );
    Environment.SetEnvironmentVariable("METAQNL_PROGRAM", Repository.File("artifacts/metaqnl"));
}

foreach (string name in args.Length == 0 ? [.. all.Keys] : args)
{
    Console.WriteLine($"\n## {name}");
    using var bench = new Bench();
    try
    {
        await all[name](bench);
    }
    catch (Exception fault) when (fault is UsageException or InputException)
    {
        Console.Error.WriteLine(fault.Message);
        return 2;
    }
}

return 0;
