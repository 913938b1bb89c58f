using MetaQnl.Language;
using MetaQnl.Learning;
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

    /// <summary>Description length: the bits of the rules, and of the answers that they get wrong. For pairs it learns a grammar.</summary>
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
) : ILearnerSettings
{
    public const double DefaultLambda = RuleLoss.DefaultLambda;
    public const double DefaultSolverBudget = 5;

    /// <summary>With fewer examples, nothing can be held back, and guessing freely costs little.</summary>
    public const int SmallData = 128;

    /// <summary>Whether the weights are only a start, as the user gave none.</summary>
    public bool TunesWeights { get; init; }

    public bool IgnoresProofs { get; init; }

    public LossKind Loss { get; init; }

    /// <summary>Whether text is kept exactly, and the grammar is one of string rules.</summary>
    public bool LearnsStrings { get; init; }

    /// <summary>Null unless outputs are read in another way than inputs.</summary>
    public TextMode? OutputText { get; init; }

    /// <summary>The names of the input columns, if there are several.</summary>
    public string[]? Columns { get; init; }

    public FormDirection Direction { get; init; }

    /// <summary>The <see cref="InductionLimits"/> that the user set, by the name of their option. Null if there are none.</summary>
    public Dictionary<string, int>? ChosenLimits { get; init; }

    public DataSettings Data =>
        new(Task, Tokenisation)
        {
            Columns = Columns,
            Direction = Direction,
            Seed = Seed,
            IgnoresProofs = IgnoresProofs,
            KnownRules = this switch
            {
                { LearnsStrings: true } => RuleForm.Strings,
                { LearnsGrammar: true } => RuleForm.Grammar,
                _ => RuleForm.Plain,
            },
        };

    /// <summary>Whether it learns a grammar, of words or of strings.</summary>
    public bool LearnsGrammar => Loss == LossKind.Length && Task.HasTextInput;

    /// <summary>Whether it learns about assumptions under description length.</summary>
    public bool RevisesRules => Loss == LossKind.Length && !Task.HasTextInput;

    public Tokenisation Tokenisation => new(Text, OutputText ?? Text, LearnsStrings, Columns?.Length ?? 1);

    public bool HasHardWeights => double.IsInfinity(LambdaProvable) || double.IsInfinity(LambdaUnprovable);

    public static InductionSettings For(TaskKind task, TextMode text, SolverKind solver) =>
        task.HasOutputs
            ? new(task, text, ProposerKind.Compositional, solver, MaxFreeVariables: 0)
            : new(task, text, ProposerKind.Given, solver);

    /// <summary>The bounds of one proof during training.</summary>
    public SearchLimits SearchLimitsWithin(InductionLimits limits)
    {
        if (Task.HasSets || LearnsStrings)
        {
            return new SearchLimits(MaxDepth);
        }

        int work = limits.TrainingWork.Value;
        return LearnsGrammar
            ? new SearchLimits(MaxDepth, Work: Chart.MaxWork)
            : new SearchLimits(MaxDepth, limits.TrainingSentences.Value, Work: work) { WorkPerAssumption = work / 20 };
    }

    public InductionLimits CreateLimits() => new(new LimitSet(ChosenLimits));

    public InductionSettings WithWeights(double? provable, double? unprovable) =>
        this with
        {
            LambdaProvable = provable ?? LambdaProvable,
            LambdaUnprovable = unprovable ?? LambdaUnprovable,
            TunesWeights = provable is null && unprovable is null,
        };

    public InductionSettings With(Tokenisation text) =>
        this with
        {
            Text = text.Input,
            OutputText = text.Output == text.Input ? null : text.Output,
            LearnsStrings = text.IsExact,
        };

    public InductionSettings WithEnglishOf(Tokenisation older) => With(Tokenisation.WithEnglishOf(older));

    /// <summary>These settings with description length as the loss, and with its depth unless the user gave one.</summary>
    public InductionSettings ForGrammar(Tokenisation text, int? maxDepth) =>
        With(text) with
        {
            Loss = LossKind.Length,
            MaxDepth = maxDepth ?? Model.DefaultGrammarDepth,
            TunesWeights = false,
        };

    public CompiledModel Compile(RuleSet model, InductionLimits limits)
    {
        SearchLimits bounds = SearchLimitsWithin(limits);
        Declarations declarations = model.Declarations ?? Declarations.None;
        return LearnsStrings
            ? CompiledModel.OfStrings(
                Task,
                new StringModel(model.Rules, model.Strings ?? new(), declarations, Task, Tokenisation),
                bounds
            )
            : CompiledModel.Of(Task, Text, model.Rules, model.Precedence, declarations, bounds, Prover);
    }
}
