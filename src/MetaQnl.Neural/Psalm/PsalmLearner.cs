using MetaQnl.Data;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Neural;

/// <summary>PSALM: a transformer reads each sentence as a soft rule, and a search finds the best proof with those.</summary>
/// <param name="teacher">A learner of rules. Where the data has no meanings, its proofs stand in for them.</param>
internal sealed class PsalmLearner(ILearner teacher) : ILearner
{
    public const string OwnName = "psalm";

    private static readonly ChoiceOption<EncoderKind> Encoder = new(
        "--encoder",
        "Word vectors that are trained here, or pretrained and frozen. [default: own]"
    );

    private static readonly ChoiceOption<Objective> FirstObjective = new(
        "--objective",
        "The loss. [default: relaxed with --from; otherwise rules where the data has meanings, or else a teacher's demonstrations]"
    );

    private static readonly ChoiceOption<Objective> SecondObjective = new("--plus", "A second loss, added to --objective.");
    private static readonly TextOption From = new("--from", "MODEL", "A model to fine-tune.");
    private static readonly SwitchOption IgnoreProofs = new("--ignore-proofs", "Pass over the data's meanings and proofs.");

    public string Name => OwnName;

    public IReadOnlyList<TaskKind> Tasks => [TaskKind.Entailment];

    public StoredFormat Format => NeuralFormat.Declared;

    public IReadOnlyList<OptionGroup> Options =>
        [
            .. TrialOptions.Groups,
            new OptionGroup(Title: null, [CommonOptions.Text, CommonOptions.MaxDepth]),
            new OptionGroup("PSALM", [TrialOptions.Width, Encoder, FirstObjective, SecondObjective, From, IgnoreProofs]),
            new OptionGroup("The limits of PSALM", new PsalmLimits(new LimitSet()).Set.Options),
        ];

    public int DefaultEpochs => TrialSettings.DefaultEpochs;

    public bool IsImpliedBy(TrainingInput input) => input.Options.Has(From);

    public ILearnerSettings Configure(TrainingInput input)
    {
        OptionValues options = input.Options;
        Model? start = ReadStart(input);

        // Text stays as it was written unless the user says otherwise, so that soft proofs show the user's sentences.
        TextMode text = options.Get(CommonOptions.Text) ?? start?.Text ?? TextMode.Verbatim;
        if (start?.Text == TextMode.LegacyEnglish)
        {
            text = text.Legacy;
        }

        int? maxDepth = options.Get(CommonOptions.MaxDepth);
        if (text == TextMode.Terms || maxDepth > PsalmSettings.MaxSoftDepth)
        {
            throw new InputException($"psalm takes no --text terms, and a --max-depth of at most {PsalmSettings.MaxSoftDepth}");
        }

        Objective[]? objectives = ReadObjectives(options);
        var own = new PsalmSettings(text, maxDepth ?? start?.MaxDepth ?? PsalmSettings.DefaultSoftDepth)
        {
            Trials = TrialSettings.DefaultAtOnce,
            Width = options.Get(TrialOptions.Width),
            Encoder = options.Get(Encoder),
            Objectives = objectives,
            IgnoresProofs = options.Get(IgnoreProofs),
            Teacher = objectives is null && start is null ? ConfigureTeacher(input, text) : null,
            Start = start is null ? null : ModelFile.Write(start),
            ChosenLimits = new PsalmLimits(new LimitSet()).Set.ChosenIn(options),
        };
        return TrialOptions.AddTo(own, options);
    }

    public SettledSettings Settle(ILearnerSettings settings, SettlingInput input)
    {
        var own = (PsalmSettings)settings;
        var stored = input.Stored as PsalmSettings;
        if (stored?.Text == TextMode.LegacyEnglish)
        {
            own = own with { Text = own.Text.Legacy };
        }

        // A run may have been stored before there were teachers.
        if (own.Teacher is null || stored is { Teacher: null })
        {
            return new SettledSettings(own with { Teacher = null });
        }

        return new SettledSettings(own with { Teacher = teacher.Settle(own.Teacher, input with { Stored = stored?.Teacher }).Settings });
    }

    public ITraining TrainingFor(ILearnerSettings settings)
    {
        var own = (PsalmSettings)settings;
        var limits = new PsalmLimits(new LimitSet(own.ChosenLimits));
        return new TrialTraining(own, data => new PsalmTrials(own, limits, data, new MiniLmProcess().Encode))
        {
            Limits = limits.Set,
            ChooseTeacher = run => TeacherData.RequestFor(run, teacher.Name, own, limits),
        };
    }

    public IAnswerer AnswererFor(Model model, AnswerOptions options) => new SoftAnswerer(options.ApplyTo(model));

    public IAnswerChecker CheckerFor(Model model) => new SoftProofChecker(model);

    /// <summary>The teacher has its own defaults. Only where the run keeps its text verbatim can it read that in another mode.</summary>
    private ILearnerSettings ConfigureTeacher(TrainingInput input, TextMode text)
    {
        var options = new OptionValues();
        options.Set(CommonOptions.Seed, input.Options.Get(CommonOptions.Seed));
        options.Set(CommonOptions.Text, text == TextMode.Verbatim ? null : text.Spell());
        return teacher.Configure(input with { Options = options, Notify = null });
    }

    /// <summary>The model that is to be fine-tuned, if any.</summary>
    private static Model? ReadStart(TrainingInput input)
    {
        if (input.Options.Get(From) is not { } path)
        {
            return null;
        }

        Model model = input.ReadModel(path);
        if (!model.IsFrom(OwnName))
        {
            throw new InputException("--from takes a model of psalm; for rules, see --background", new Place(path));
        }

        input.Options.Refuse("--from, whose model has its own", Encoder, TrialOptions.Depth, TrialOptions.Width);
        return model;
    }

    private static Objective[]? ReadObjectives(OptionValues options)
    {
        if (options.Get(FirstObjective) is not { } first)
        {
            options.Refuse("a run without --objective", SecondObjective);
            return null;
        }

        Objective[] objectives = options.Get(SecondObjective) is { } second && second != first ? [first, second] : [first];
        if (objectives.Any(Objectives.NeedsMeanings))
        {
            options.Refuse("an --objective that needs meanings", IgnoreProofs);
        }

        return objectives;
    }
}
