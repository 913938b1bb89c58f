using System.Text.Json;
using MetaQnl.Cli;

namespace MetaQnl.Cluster.Tests;

/// <summary>The arguments of a training run, and the model that an undisturbed local run gives.</summary>
public sealed record Workload(string[] Arguments, string Model)
{
    /// <summary>What that run printed with <c>--json</c>.</summary>
    public JsonElement Result { get; init; }
}

/// <summary>Runs that last long enough to be disturbed, made once for all tests.</summary>
public sealed class Workloads : IDisposable
{
    private readonly Scratch _files = new();
    private readonly Lazy<Task<Workload>> _theories;
    private readonly Lazy<Task<Workload>> _oneEpoch;
    private readonly Lazy<Task<Workload>> _pairs;
    private readonly Lazy<Task<Workload>> _grammar;
    private readonly Lazy<Task<Workload>> _long;
    private readonly Lazy<Task<Workload>> _stories;
    private readonly Lazy<Task<Workload>> _folds;

    public Workloads()
    {
        _theories = new(async () =>
            await Train("theories", await Generate("proofwriter", 30_000, 0), "--validation", await Generate("proofwriter", 3000, 1))
        );
        _oneEpoch = new(async () => await Train("one-epoch", (await Theories).Arguments[0], "--epochs", "1"));
        _long = new(async () =>
            await Train(
                "long",
                await Generate("proofwriter", 6000, 3),
                "--validation",
                await Generate("proofwriter", 40_000, 4, "--size", "60")
            )
        );
        _pairs = new(async () => await Train("pairs", await Generate("scan", 3000, 2), "--loss", "rules"));
        _grammar = new(async () =>
        {
            List<InventedPair> pairs = new InventedGrammar(new() { Seed = 26, LexiconSize = 1000 }).Split(2100, 0).Training;
            return await Train("grammar", _files.Write("grammar.tsv", pairs.Select(pair => pair.Line).Prepend("input\toutput")));
        });
        _stories = new(async () => await Train("stories", _files.Write("stories.txt", StoryLines(count: 300))));
        _folds = new(async () => await Train("folds", await Generate("proofwriter", 500, 5), "--folds", "7"));
    }

    /// <summary>Whether every fault is tried, and not only a quick selection.</summary>
    public static bool TriesAllFaults => Environment.GetEnvironmentVariable("METAQNL_FAULTS") == "all";

    public Task<Workload> Theories => _theories.Value;

    /// <summary>It stops before its model has met all the data, so its last phase is a long one.</summary>
    public Task<Workload> OneEpoch => _oneEpoch.Value;

    public Task<Workload> Pairs => _pairs.Value;

    /// <summary>Its second epoch learns from several slices of the examples.</summary>
    public Task<Workload> Grammar => _grammar.Value;

    public Task<Workload> Lengthy => _long.Value;

    /// <summary>Only the latest move answers a question, so the run revises from its first epoch and must search for clauses.</summary>
    public Task<Workload> Stories => _stories.Value;

    /// <summary>Two silos with a thread each need four rounds for its folds.</summary>
    public Task<Workload> Folds => _folds.Value;

    public void Dispose() => _files.Dispose();

    private static IEnumerable<string> StoryLines(int count)
    {
        string[] people = ["Oda", "Pim", "Rue", "Sam"];
        string[] moves = ["went to", "hid in", "ran into"];
        string[] places = ["loft", "barn", "shed", "yard", "mill", "well"];
        var random = new Random(1);
        string Any(string[] words) => words[random.Next(words.Length)];
        for (int story = 0; story < count; story++)
        {
            var placeOf = new Dictionary<string, string>();
            for (int line = 1; line <= 12; line++)
            {
                if (line % 4 == 0)
                {
                    string sought = Any([.. people.Where(placeOf.ContainsKey)]);
                    yield return $"{line} Where is {sought}?\t{placeOf[sought]}";
                }
                else
                {
                    string mover = Any(people);
                    placeOf[mover] = Any(places);
                    yield return $"{line} {mover} {Any(moves)} the {placeOf[mover]}.";
                }
            }
        }
    }

    private static async Task<string> Run(params string[] arguments)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        Assert.True(await Task.Run(() => Program.Run(arguments, new Terminal(Stream.Null, output, error))) == 0, error.ToString());
        return output.ToString();
    }

    private async Task<string> Generate(string kind, int count, int seed, params string[] options)
    {
        await Run(["generate", kind, "--count", $"{count}", "--seed", $"{seed}", "--out", _files[$"{kind}-{seed}"], .. options]);
        return _files[$"{kind}-{seed}"];
    }

    private async Task<Workload> Train(string name, params string[] arguments)
    {
        string result = await Run(["train", .. arguments, "--out", _files[name], "--json"]);
        return new(arguments, await File.ReadAllTextAsync(_files[$"{name}/model.qnl"])) { Result = JsonElement.Parse(result) };
    }
}

[CollectionDefinition(nameof(Workloads))]
public sealed class SharedWorkloads : ICollectionFixture<Workloads>;
