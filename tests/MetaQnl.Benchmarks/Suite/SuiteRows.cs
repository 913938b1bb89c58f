using MetaQnl.Synthetic;
using static MetaQnl.Benchmarks.SuiteRow;

namespace MetaQnl.Benchmarks;

/// <summary>
/// The public data sets that the program can read. A new one is one line of <see cref="All"/>. Neighbours that have the same
/// training file and options share one training.
/// </summary>
internal static class SuiteRows
{
    private static readonly TimeSpan LongCap = TimeSpan.FromMinutes(10);

    private static readonly TimeSpan BabiCap = TimeSpan.FromMinutes(2);

    private static readonly string[] Languages = ["arabic", "english", "german", "spanish", "swahili", "turkish"];

    public static SuiteRow[] All =>
        [
            Folded("geoquery-en", "geoquery/en-train.csv") with { Cap = LongCap },
            Folded("geoquery-de", "geoquery/de-train.csv") with { Cap = LongCap },
            Cogs("dev"),
            Cogs("gen-dev") with { Notes = CogsNotes.Measure },
            Scan("simple"),
            Scan("length"),
            Scan("addprim_jump"),
            Scan("addprim_turn_left"),
            Scan("template_around_right"),
            Scan("mcd1"),
            Split("miniscan", "miniscan/train.tsv", "miniscan/test.tsv"),
            Split("pcfg", "pcfg/train.src", "pcfg/dev.src") with { Cap = LongCap },
            Pronunciation("bul"),
            Pronunciation("fre"),
            Pronunciation("geo"),
            Pronunciation("hun"),
            .. new[] { "Android", "BGL", "HDFS", "Hadoop", "Linux", "OpenSSH", "Spark", "Windows" }.Select(Logs),
            EachIn("strings"),
            Split("proofwriter-dev", "proofwriter/depth-5/meta-train.jsonl", "proofwriter/depth-5/meta-dev.jsonl"),
            Split("proofwriter-noneg", "proofwriter/depth-5/meta-train.jsonl", "proofwriter/depth-5/meta-dev-noneg.jsonl"),
            Folded("proofwriter-natlang", "proofwriter/natlang/meta-dev.jsonl"),
            Split("prontoqa", "prontoqa/train.jsonl", "prontoqa/dev.jsonl"),
            Split("prontoqa-answers", "prontoqa/train.jsonl", "prontoqa/dev.jsonl") with { IgnoresProofs = true },
            Split("ruletaker", "proofwriter/ruletaker/depth-3-dev.jsonl", "proofwriter/ruletaker/depth-5-dev.jsonl"),
            .. Babi(respells: false),
            Clutrr("steps"),
            Clutrr("answers") with { IgnoresProofs = true },
            .. Enumerable.Range(1, ConditionsGenerator.MaxConditions).Select(count => Conditions($"{count}", count, count)),
            Conditions("mixed", min: 1, ConditionsGenerator.MaxConditions),
            new("simplelogic-metainduce", SimpleLogic),
            new("simplelogic-psalm", SimpleLogic) { Learner = "psalm", AlsoGiven = "what each sentence means", Cap = LongCap },
            new("simplelogic-psalm-labels", SimpleLogic) { Learner = "psalm", IgnoresProofs = true, Cap = LongCap },
            .. Languages.Select(Morphology),
            .. Languages.Select(language => Morphology(language) with { Name = $"inflection-{language}", Inflects = true }),
            Folded("network-mammalian", "boolean-networks/mammalian.csv"),
            Folded("network-fission", "boolean-networks/fission.csv"),
            Folded("network-budding", "boolean-networks/budding.csv"),
            Countries("S1"),
            Countries("S2"),
            Countries("S3"),
            Facts("kinship"),
            Facts("nations"),
            Facts("umls"),
            Triples("WN18RR_v1"),
            Triples("WN18RR"),
            Triples("codex-s"),
            Triples("codex-m"),
        ];

    /// <summary>Every task with its supporting facts, and then from the answers alone.</summary>
    public static SuiteRow[] Babi(bool respells)
    {
        SuiteRow RowOf(string given, int task) =>
            new($"babi-{given}-{task}", bench => Task.FromResult<SuiteFiles[]>([BabiFiles.Split(bench, task, respells)])) { Cap = BabiCap };

        IEnumerable<int> tasks = Enumerable.Range(1, BabiFiles.Tasks);
        return
        [
            .. tasks.Select(task => RowOf("support", task)),
            .. tasks.Select(task => RowOf("answers", task) with { IgnoresProofs = true }),
        ];
    }

    private static SuiteRow Clutrr(string given) =>
        Split($"clutrr-{given}", "clutrr/train.jsonl", "clutrr/dev.jsonl") with
        {
            Notes = (_, _, test) => Task.FromResult(SuiteText.ByDepth("chain length", test.Json)),
        };

    /// <summary>The test file has other theories, names and attributes.</summary>
    private static SuiteRow Conditions(string name, int min, int max)
    {
        return new($"conditions-{name}", Generate);

        async Task<SuiteFiles[]> Generate(Bench bench)
        {
            var files = new SuiteFiles(bench.Files[$"conditions-{name}-train.jsonl"], bench.Files[$"conditions-{name}-test.jsonl"]);
            string[] command = ["generate", "conditions", "--min-conditions", $"{min}", "--max-conditions", $"{max}"];
            await Bench.Measure([.. command, "--count", "3000", "--out", files.Training]);
            await Bench.Measure([.. command, "--count", "2000", "--seed", "1", "--vocabulary", "1", "--out", files.Test]);
            return [files];
        }
    }

    private static SuiteRow Cogs(string test) =>
        Split($"cogs-{test}", "cogs/train.tsv", $"cogs/{test}.tsv") with { Columns = ("1", "2"), Cap = LongCap };

    private static SuiteRow Scan(string split) => Split($"scan-{split}", $"scan/tasks_train_{split}.txt", $"scan/tasks_test_{split}.txt");

    private static SuiteRow Pronunciation(string language) =>
        Split($"pronunciation-{language}", $"pronunciation/{language}_train.tsv", $"pronunciation/{language}_dev.tsv");

    private static SuiteRow Logs(string system) =>
        Split($"logs-{system}", $"logs/{system}-train.csv", $"logs/{system}-test.csv") with { Baseline = TemplateLookup.Describe };

    private static SuiteRow Morphology(string language) =>
        Split($"morphology-{language}", $"morphology/{language}-train-medium", $"morphology/{language}-dev");

    private static SuiteRow Facts(string name) => Split(name, $"knowledge-bases/{name}/train.nl", $"knowledge-bases/{name}/dev.nl");

    /// <summary>Three columns without a header are read as triples only for a learner of relations.</summary>
    private static SuiteRow Triples(string name) =>
        Split(name, $"knowledge-bases/{name}/train.txt", $"knowledge-bases/{name}/valid.txt") with { Learner = "reasoner" };

    private static SuiteRow Countries(string split)
    {
        string training = Repository.Data($"knowledge-bases/countries/countries_{split}.nl");
        return new(
            $"countries-{split}",
            bench => Task.FromResult<SuiteFiles[]>([new(training, ReasonerBenchmarks.CountryQuestions(bench, "dev"))])
        );
    }

    /// <summary>Only test examples are published, so the training examples are generated.</summary>
    private static async Task<SuiteFiles[]> SimpleLogic(Bench bench) =>
        [new(await bench.Generate("simplelogic", 10_000), Repository.Data("simplelogic/examples.jsonl"))];
}
