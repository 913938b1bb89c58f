using System.Text.Json.Serialization;
using MetaQnl.Language;
using MetaQnl.MaxSat;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

internal enum ProposerKind
{
    /// <summary>The steps that the data gives, with linking for goals that have none.</summary>
    Given,
    Compositional,
    Exhaustive,
    Linking,
}

internal enum AbstractionKind
{
    Frontier,
    Exhaustive,
}

internal enum LossKind
{
    /// <summary>The paper's: the number of rules, and a weight for each goal that comes out wrong.</summary>
    Rules,

    /// <summary>Description length: the bits of the rules, and of the outputs that are not the first answer. It learns a grammar.</summary>
    Length,
}

/// <summary>Everything besides the data that decides what MetaInduce learns.</summary>
internal sealed record InductionSettings(
    TaskKind Task,
    TextMode Text,
    ProposerKind Proposer,
    SolverKind Solver,
    double LambdaProvable = InductionSettings.DefaultLambda,
    double LambdaUnprovable = InductionSettings.DefaultLambda,
    int MaxDepth = Model.DefaultMaxDepth,
    int MaxFreeVariables = 1,
    ProverKind? Prover = null,
    AbstractionKind Abstraction = AbstractionKind.Frontier,
    double SolverBudget = InductionSettings.DefaultSolverBudget,
    int Seed = 0
)
{
    public const double DefaultLambda = 10.24;
    public const double MostWeight = 1e6;
    public const double DefaultSolverBudget = 5;

    /// <summary>With fewer examples, nothing can be held back, and guessing freely costs little.</summary>
    public const int SmallData = 128;

    /// <summary>Whether the weights are only a start, as the user gave none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool TunesWeights { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IgnoresProofs { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public LossKind Loss { get; init; }

    public bool LearnsGrammar => Loss == LossKind.Length;

    public bool HasHardWeights => double.IsInfinity(LambdaProvable) || double.IsInfinity(LambdaUnprovable);

    public static InductionSettings For(TaskKind task, TextMode text, SolverKind solver) =>
        task == TaskKind.Pairs
            ? new(task, text, ProposerKind.Compositional, solver, MaxFreeVariables: 0)
            : new(task, text, ProposerKind.Given, solver);

    /// <summary>Candidate models are often too general and derive without end, so training searches far less than answering does.</summary>
    public SearchLimits SearchLimits =>
        Task.HasSets ? new(MaxDepth)
        : LearnsGrammar ? new(MaxDepth, Work: Chart.MaxWork)
        : new(MaxDepth, Sentences: 20_000, Work: 200_000) { WorkPerAssumption = 10_000 };

    public InductionSettings WithWeights(double? provable, double? unprovable) =>
        this with
        {
            LambdaProvable = provable ?? LambdaProvable,
            LambdaUnprovable = unprovable ?? LambdaUnprovable,
            TunesWeights = provable is null && unprovable is null,
        };

    /// <summary>These settings with description length as the loss, and with its defaults for what the user left open.</summary>
    public InductionSettings ForGrammar(TextMode? text, int? maxDepth) =>
        this with
        {
            Loss = LossKind.Length,
            Text = text ?? (Text == TextMode.Verbatim ? TextMode.Punctuation : Text),
            MaxDepth = maxDepth ?? Model.DefaultGrammarDepth,
            TunesWeights = false,
        };

    public CompiledModel Compile(RuleSet model) =>
        CompiledModel.Of(Task, Text, model.Rules, model.Precedence, model.Declarations ?? Declarations.None, SearchLimits, Prover);
}
