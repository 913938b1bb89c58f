using System.Diagnostics;
using System.Text.Json;
using MetaQnl.Data;
using MetaQnl.Language;
using MetaQnl.Neural;
using static MetaQnl.Benchmarks.Bench;

namespace MetaQnl.Benchmarks;

/// <summary>Soft proof search. Except in <see cref="Labels"/>, each row is one run of one trial, on one thread.</summary>
internal static class PsalmBenchmarks
{
    private static readonly string[] OneTrial = ["--learner", "psalm", "--trials", "1", "--threads", "1"];

    public static async Task Objectives(Bench bench)
    {
        (string training, string[] tests) = (
            await Training(bench),
            [await bench.Generate("simplelogic", 1000, "--seed", "3"), await Deep(bench, 5), Repository.Data("simplelogic/examples.jsonl")]
        );
        Table("System", "In distribution", "Sound", "Depth 5 and 6", "Sound", "The authors' examples", "Time");
        string[][] runs =
        [
            [.. OneTrial, "--objective", "rules"],
            [.. OneTrial, "--objective", "relaxed"],
            [.. OneTrial, "--objective", "end-to-end", "--steps", "10000"],
            [.. OneTrial, "--objective", "demonstrations", "--steps", "5000"],
            [.. OneTrial, "--objective", "demonstrations", "--plus", "end-to-end", "--steps", "5000", "--from", bench.Run],
            ["--learner", "metainduce", "--threads", "1"],
        ];
        foreach (string[] options in runs)
        {
            Measured run = await bench.Train([training, .. options]);
            Measured[] scores = [await bench.Eval(tests[0]), await bench.Eval(tests[1]), await bench.Eval(tests[2])];
            Row(
                string.Join(' ', options.Except(OneTrial)),
                scores[0].Accuracy(),
                Soundness(scores[0]),
                scores[1].Accuracy(),
                Soundness(scores[1]),
                scores[2].Accuracy(),
                run.Time
            );
        }

        var words = new Vocabulary();
        Example[][] sets = [.. tests.Prepend(training).Select(path => Read(path, words, TextMode.English))];
        (PlainClassifier plain, Stopwatch clock) = (new(words), Stopwatch.StartNew());
        plain.Train(sets[0], 10_000);
        clock.Stop();
        Row(
            "A plain transformer",
            plain.Accuracy(sets[1]),
            "",
            plain.Accuracy(sets[2]),
            "",
            plain.Accuracy(sets[3]),
            $"{clock.Elapsed.TotalSeconds:0.0} s"
        );
    }

    /// <summary>The default settings, with the meanings withheld.</summary>
    public static async Task Labels(Bench bench)
    {
        const int Seeds = 3;
        string training = await Training(bench);
        string deep = await Deep(bench, 5);
        Table("Seed", "Epochs", "Depth 5 and 6", "Sound", "The authors' examples", "Sound", "Time", "CPU time", "Memory");
        for (int seed = 0; seed < Seeds; seed++)
        {
            Measured run = await bench.Train(training, "--learner", "psalm", "--ignore-proofs", "--seed", $"{seed}");
            Measured ofDeep = await bench.Eval(deep);
            Measured ofAuthors = await bench.Eval(Repository.Data("simplelogic/examples.jsonl"));
            Row(
                seed,
                run["epochs"],
                ofDeep.Accuracy(),
                Soundness(ofDeep),
                ofAuthors.Accuracy(),
                Soundness(ofAuthors),
                run.Time,
                $"{run.CpuSeconds:0} s",
                run.Memory
            );
        }
    }

    public static async Task Paraphrases(Bench bench)
    {
        await ChildProcess.Run("dotnet", "build", Repository.File("src/MetaQnl.MiniLM"), "-c", "Release", "--disable-build-servers");
        Environment.SetEnvironmentVariable("METAQNL_MINILM", Repository.File("artifacts/bin/MetaQnl.MiniLM/release/metaqnl-minilm"));
        (string first, string second) = TheoryFiles.NatLangHalves(bench.Files);
        string Write(string half, Func<string, bool> isParaphrased) =>
            bench.Files.Write($"{Guid.NewGuid()}", NatLang.Examples(half, isParaphrased));
        static bool IsEven(string rule) => rule.Sum(letter => letter) % 2 == 0;
        (string Name, string Training, string Test)[] splits =
        [
            ("By theory", Write(first, _ => true), Write(second, _ => true)),
            ("Also by wording", Write(first, IsEven), Write(second, rule => !IsEven(rule))),
        ];
        Table("Encoder", "Split", "Questions", "Majority", "Before", "Fine-tuned", "Sound", "Time");
        foreach (string encoder in new[] { "own", "minilm" })
        {
            await bench.Train([Write(first, _ => false), .. OneTrial, "--encoder", encoder]);
            File.Copy(Path.Join(bench.Run, "model.qnl"), bench.Files[encoder]);
            foreach ((string name, string training, string test) in splits)
            {
                bool[] labels =
                [
                    .. Read(test, new(), TextMode.Verbatim)
                        .SelectMany(example => example.Questions)
                        .Select(question => question.Goals[0].Provable),
                ];
                Measured before = await Measure(["eval", bench.Files[encoder], test, "--json"]);
                Measured run = await bench.Train([training, .. OneTrial, "--from", bench.Files[encoder], "--steps", "8000"]);
                Measured after = await bench.Eval(test);
                Row(
                    encoder,
                    name,
                    labels.Length,
                    new Learning.Tally(labels.Length, labels.CountBy(label => label).Max(group => group.Value)).Percent,
                    before.Accuracy(),
                    after.Accuracy(),
                    Soundness(after),
                    run.Time
                );
            }
        }
    }

    public static async Task Search(Bench bench)
    {
        const int Depth = 6;
        await bench.Train([await Training(bench), .. OneTrial]);
        Model model = ModelSource.Read(bench.Run);
        RuleExtractor extractor = ExtractorFile.Read(model, null);
        Example[] examples =
        [
            .. Read(await Deep(bench, Depth), model.Vocabulary, model.Text)
                .Where(example => example.Questions[0].Goals[0].Provable)
                .Take(100),
        ];
        Func<SoftRules, SoftProof> By(SearchSettings settings) =>
            new SoftSearch(settings) is var search ? rules => search.Run(rules, rules.GoalOf(0))[0] : null;
        SoftProof ByTable(SoftRules rules) => new SoftClosure(rules, Depth).ProofOf(rules.GoalOf(0));
        var batched = new SoftSearch(new(Depth));
        (string, Func<SoftRules, SoftProof>)[] searches =
        [
            ("Naive", By(new(Depth, Batch: 0, Prunes: false))),
            ("Pruned", By(new(Depth, Batch: 0))),
            ("Pruned and batched", By(new(Depth))),
            ("The same, and then the table", rules =>
                batched.Run(rules, rules.GoalOf(0))[0] is var proof && batched.IsCutOff ? ByTable(rules) : proof
            ),
            ("The table alone", ByTable),
        ];
        Table("Search", "Proved, of 100", "Median", "Slowest");
        foreach ((string name, Func<SoftRules, SoftProof> search) in searches)
        {
            (bool Proved, double Milliseconds) Time(Example example)
            {
                (SoftRules rules, long started) = (extractor.Read(example, model.Vocabulary), Stopwatch.GetTimestamp());
                return (search(rules).Score > 0, Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            }

            // The first pass compiles.
            (bool Proved, double Milliseconds)[] runs =
            [
                .. examples.Concat(examples).Select(Time).ToArray()[examples.Length..].OrderBy(run => run.Milliseconds),
            ];
            Row(name, runs.Count(run => run.Proved), $"{runs[runs.Length / 2].Milliseconds:0.00} ms", $"{runs[^1].Milliseconds:0.0} ms");
        }
    }

    private static Task<string> Training(Bench bench) => bench.Generate("simplelogic", 10_000, "--seed", "1");

    private static Task<string> Deep(Bench bench, int least) =>
        bench.Generate("simplelogic", 1000, "--seed", "2", "--sampler", "label-priority", "--min-depth", $"{least}", "--depth", "6");

    private static string Soundness(Measured score) =>
        score.Json.TryGetProperty("soundness", out JsonElement share) ? $"{Math.Floor(1000 * share.GetDouble()) / 10}%" : "";

    private static Example[] Read(string path, Vocabulary words, TextMode text)
    {
        using DataFile file = DataFile.Open(path, Purpose.Scoring);
        return [.. file.Batches(256).SelectMany(batch => batch.Parse(new(words, text)))];
    }
}
