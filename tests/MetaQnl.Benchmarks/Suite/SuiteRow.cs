namespace MetaQnl.Benchmarks;

/// <summary>The paths of the files for one training and its test.</summary>
/// <param name="Test">Null if the training file is cross-validated.</param>
internal sealed record SuiteFiles(string Training, string Test);

/// <summary>One row of the suite.</summary>
/// <param name="Files">Finds or writes the files. With several trainings, the row adds up their scores, rules and times.</param>
internal sealed record SuiteRow(string Name, Func<Bench, Task<SuiteFiles[]>> Files)
{
    public const int Folds = 10;

    /// <summary>The time for all of the row's trainings and tests together.</summary>
    public TimeSpan Cap { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>Named only where the data does not pick it.</summary>
    public string Learner { get; init; }

    /// <summary>What the learner takes from the training file besides examples and their proofs.</summary>
    public string AlsoGiven { get; init; }

    /// <summary>The input's and the output's, in a table that has more.</summary>
    public (string Input, string Output)? Columns { get; init; }

    /// <summary>Measures more, given the run directory's model and the run of <c>eval</c>. It returns null at the time cap.</summary>
    public Func<SuiteRun, SuiteFiles, Measured, Task<string>> Notes { get; init; }

    /// <summary>Whether forms are learned from lemmas and tags.</summary>
    public bool Inflects { get; init; }

    /// <summary>Whether the proofs and supporting facts of the training file are kept from the learner.</summary>
    public bool IgnoresProofs { get; init; }

    /// <summary>Scores a baseline that suits the data better than <see cref="PlainBaseline"/>.</summary>
    public Func<SuiteData, string> Baseline { get; init; }

    public string[] ReadingArguments => Columns is var (input, output) ? ["--input-column", input, "--output-column", output] : [];

    public string[] TrainingArguments =>
        [
            .. ReadingArguments,
            .. Learner is null ? [] : new[] { "--learner", Learner },
            .. Inflects ? new[] { "--direction", "inflect" } : [],
            .. IgnoresProofs ? new[] { "--ignore-proofs" } : [],
        ];

    /// <summary>Trains on one file of the public data, and scores on another.</summary>
    public static SuiteRow Split(string name, string training, string test) =>
        new(name, _ => Task.FromResult<SuiteFiles[]>([new(Repository.Data(training), Repository.Data(test))]));

    public static SuiteRow Folded(string name, string training) =>
        new(name, _ => Task.FromResult<SuiteFiles[]>([new(Repository.Data(training), Test: null)]));

    /// <summary>Trains on each <c>NAME-train.csv</c> of a directory by itself, and scores on its <c>NAME-test.csv</c>.</summary>
    public static SuiteRow EachIn(string directory) => new(directory, _ => Task.FromResult(SplitsIn(Repository.Data(directory))));

    /// <summary>A name selects its own row, and those that go on from it with a hyphen: <c>scan</c> selects <c>scan-length</c>.</summary>
    public bool IsSelectedBy(string name) => Name == name || Name.StartsWith($"{name}-", StringComparison.Ordinal);

    private static SuiteFiles[] SplitsIn(string directory)
    {
        const string Ending = "-train.csv";
        IEnumerable<string> paths = Directory.GetFiles(directory, $"*{Ending}").Order(StringComparer.Ordinal);
        return [.. paths.Select(path => new SuiteFiles(path, $"{path[..^Ending.Length]}-test.csv"))];
    }
}
