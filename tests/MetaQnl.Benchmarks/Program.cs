using MetaQnl.Benchmarks;

var all = new Dictionary<string, Func<Bench, Task>>
{
    ["pairs"] = PairBenchmarks.Splits,
    ["weights"] = PairBenchmarks.Weights,
    ["theories"] = TheoryBenchmarks.Accuracy,
    ["prolog"] = TheoryBenchmarks.Prolog,
    ["scale"] = TheoryBenchmarks.Scale,
    ["abstraction"] = TheoryBenchmarks.Abstraction,
    ["micro"] = MicroBenchmarks.Run,
};
if (args.Except(all.Keys).Any())
{
    Console.Error.WriteLine($"Name any of {string.Join(", ", all.Keys)}, or none for all.");
    return 2;
}

foreach (string name in args.Length == 0 ? [.. all.Keys] : args)
{
    Console.WriteLine($"\n## {name}");
    using var bench = new Bench();
    await all[name](bench);
}

return 0;
