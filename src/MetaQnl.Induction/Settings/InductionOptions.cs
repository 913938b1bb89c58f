using MetaQnl.Language;
using MetaQnl.Learning;
using MetaQnl.MaxSat;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>The options of <c>train</c> that set up MetaInduce. What is left out follows from the data's format.</summary>
internal static class InductionOptions
{
    public static ChoiceOption<LossKind> Loss { get; } =
        new(
            "--loss",
            "What is made small: the number of rules, or the description length of the rules and their mistakes. [default: length]"
        );

    public static AmountOption LambdaProvable { get; } = Lambda("--lambda-provable", "a provable goal with no proof");

    public static AmountOption LambdaUnprovable { get; } = Lambda("--lambda-unprovable", "an unprovable goal with a proof");

    private static ChoiceOption<TextMode> InputText { get; } = new("--input-text", "--text for the inputs of pairs alone.");

    private static ChoiceOption<TextMode> OutputText { get; } = new("--output-text", "--text for their outputs alone.");

    private static ChoiceOption<ProposerKind> Proposer { get; } =
        new("--proposer", "Where steps come from. [default: compositional for pairs, otherwise given]");

    private static SwitchOption IgnoreProofs { get; } =
        new("--ignore-proofs", "Learn from the answers alone, even where the data has proofs or support.");

    private static ChoiceOption<ProverKind> Prover { get; } =
        new("--prover", "How goals are proved. [default: backward for pairs, otherwise forward]");

    private static ChoiceOption<AbstractionKind> Abstraction { get; } =
        new("--abstraction", "Generalise around the model, or everything with everything. [default: frontier]");

    private static NumberOption FreeVariables { get; } =
        new("--max-free-variables", "Variables that may occur only once in a rule. [default: 0 for pairs, otherwise 1]", Min: 0, Max: 3);

    private static ChoiceOption<SolverKind> Solver { get; } = new("--solver", "The MAX-SAT solver. [default: z3 where its library loads]");

    private static AmountOption SolverBudget { get; } =
        new("--solver-budget", $"Work for each solve, in units of roughly a second. [default: {InductionSettings.DefaultSolverBudget}]");

    /// <summary>Those that forms with their lemmas and tags have no use for.</summary>
    private static LearnerOption[] OfSearch =>
        [LambdaUnprovable, Proposer, IgnoreProofs, Prover, Abstraction, FreeVariables, Solver, SolverBudget];

    /// <summary>Those that only the paper's loss has a use for, and that therefore imply it.</summary>
    private static LearnerOption[] OfRuleLoss => [LambdaProvable, LambdaUnprovable, Proposer, Prover, Abstraction, FreeVariables];

    public static OptionGroup[] Groups() =>
        [
            new(
                Title: null,
                [
                    CommonOptions.Background,
                    CommonOptions.Shortest,
                    CommonOptions.Text,
                    InputText,
                    OutputText,
                    CommonOptions.MaxDepth,
                    CommonOptions.Seed,
                ]
            ),
            new("MetaInduce", [Loss, LambdaProvable, .. OfSearch]),
            new("The limits of MetaInduce's search", new InductionLimits(new LimitSet()).Set.Options),
        ];

    public static InductionRequest Read(TrainingInput input, Func<bool> hasZ3)
    {
        OptionValues options = input.Options;
        RefuseMisfits(input.Task, options);
        TextMode? text = options.Get(CommonOptions.Text);
        SolverKind solver = input.Task.HasSets ? SolverKind.CpSat : ChooseSolver(input, hasZ3);
        InductionSettings defaults = InductionSettings.For(input.Task, text ?? input.DefaultText, solver);
        InductionSettings settings = defaults.WithWeights(options.Get(LambdaProvable), options.Get(LambdaUnprovable)) with
        {
            MaxDepth = options.Get(CommonOptions.MaxDepth) ?? defaults.MaxDepth,
            Proposer = options.Get(Proposer) ?? defaults.Proposer,
            IgnoresProofs = options.Get(IgnoreProofs) || options.Get(Proposer) == ProposerKind.Linking,
            Prover = options.Get(Prover),
            Abstraction = options.Get(Abstraction) ?? defaults.Abstraction,
            MaxFreeVariables = options.Get(FreeVariables) ?? defaults.MaxFreeVariables,
            SolverBudget = options.Get(SolverBudget) ?? defaults.SolverBudget,
            Seed = options.Get(CommonOptions.Seed) ?? defaults.Seed,
            Columns = input.Columns,
            Direction = input.Direction,
            ChosenLimits = new InductionLimits(new LimitSet()).Set.ChosenIn(options),
        };
        LossKind? loss = OfRuleLoss.Any(options.Has) ? LossKind.Rules : options.Get(Loss);
        var wishes = new TextWishes(options.Get(InputText) ?? text, options.Get(OutputText) ?? text);
        InductionRequest request = LossChoice.Apply(settings, input, loss, wishes);
        bool isOpen = text is null && !input.Task.HasTextInput && input.DefaultText == TextMode.Verbatim;
        return WithTextOfKnown(request with { HasOpenSentences = isOpen }, input);
    }

    /// <summary>Known rules that name their text mode settle that of sentences, and say which <c>english</c> is meant.</summary>
    private static InductionRequest WithTextOfKnown(InductionRequest request, TrainingInput input)
    {
        if (input.Options.Get(CommonOptions.Background) is not { } path || input.TextOfKnown(path) is not { } known)
        {
            return request;
        }

        bool takesMode = request.HasOpenSentences && known.Input is not (TextMode.Terms or TextMode.Runs);
        InductionSettings settings = takesMode ? request.Settings with { Text = known.Input } : request.Settings.WithEnglishOf(known);
        return request with { Settings = settings, HasOpenSentences = false };
    }

    private static void RefuseMisfits(TaskKind task, OptionValues options)
    {
        if (task.HasTags)
        {
            string forms = TaskDefinition.Of(task).DescribeData(TextMode.Characters);
            options.Refuse(forms, OfSearch);
            if (options.Get(CommonOptions.Text) != TextMode.Characters)
            {
                options.Refuse(forms, CommonOptions.Text);
            }
        }

        if (new[] { CommonOptions.Text, InputText, OutputText }.Any(option => options.Get(option) == TextMode.Terms))
        {
            throw new InputException("--text terms is for transitions, which have it anyway");
        }

        if (!task.HasOutputs)
        {
            options.Refuse("data without inputs and outputs", InputText, OutputText);
            if (options.Get(Proposer) == ProposerKind.Compositional)
            {
                throw new InputException("--proposer compositional needs inputs and outputs");
            }
        }

        if (options.Get(Loss) == LossKind.Length)
        {
            options.Refuse("--loss length", OfRuleLoss);
        }
    }

    private static SolverKind ChooseSolver(TrainingInput input, Func<bool> hasZ3)
    {
        SolverKind? wanted = input.Options.Get(Solver);
        if (wanted == SolverKind.CpSat || hasZ3())
        {
            return wanted ?? SolverKind.Z3;
        }

        if (wanted == SolverKind.Z3)
        {
            throw new InputException(Z3Library.UnavailableReason);
        }

        input.Notify?.Invoke("Z3 cannot be loaded, so CP-SAT is the solver.");
        return SolverKind.CpSat;
    }

    private static AmountOption Lambda(string name, string what) =>
        new(
            name,
            $"The cost of {what}, where a rule costs 1; inf forbids it. "
                + $"[default: {InductionSettings.DefaultLambda}, or chosen where the data conflicts]",
            MayBeInfinite: true
        );
}
