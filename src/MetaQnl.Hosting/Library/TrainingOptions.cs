using MetaQnl.Data;
using MetaQnl.Grains;
using MetaQnl.Hosting;
using MetaQnl.Induction;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl;

/// <summary>The settings of one run. What is left out follows from the data, as on the command line.</summary>
public sealed class TrainingOptions
{
    /// <summary>Examples that pick the best epoch, from one file or text.</summary>
    public ExampleSet? Validation { get; init; }

    /// <summary>The path of rules that are known already.</summary>
    public string? Background { get; init; }

    /// <summary>How text becomes words. The model keeps it.</summary>
    public Tokenising Tokenising { get; init; }

    /// <summary>The maximum number of epochs, if no fixed point comes first.</summary>
    public int? Epochs { get; init; }

    /// <summary>What learning makes as small as it can.</summary>
    public Loss Loss { get; init; }

    /// <summary>The cost of a provable goal with no proof, where a rule costs 1. Infinity forbids it.</summary>
    public double? LambdaProvable { get; init; }

    /// <summary>The cost of an unprovable goal with a proof. Infinity forbids it.</summary>
    public double? LambdaUnprovable { get; init; }

    /// <summary>
    /// Cross-validates in so many folds, from 2 to 100, and gives the score in <see cref="RuleModel.HeldOutAccuracy"/>. The model is
    /// still trained on all the examples. The default, 0, is no cross-validation.
    /// </summary>
    public int Folds { get; init; }

    /// <summary>The seed of random choices.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// Keeps the run under this name: a run directory in process, and an id on a silo. The same call again then goes on with it.
    /// Without it, nothing of the run is left.
    /// </summary>
    public string? Run { get; init; }

    /// <summary>Is told what was guessed about the files, and of each finished epoch and fold.</summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>Whether UniMorph data teaches the form of a lemma and tags, and not the lemma and tags of a form.</summary>
    public bool Inflects { get; init; }

    internal FormDirection Direction => Inflects ? FormDirection.Inflect : FormDirection.Analyse;

    internal RunRequest ToRequest(ExampleSet data, DataFormat format, Action<string>? notify)
    {
        Validate(format.Task);
        TrainingInput input = TrainingInputs.Of(format, ToOptionValues(format.Task)) with { Notify = notify };
        ILearner learner = Learners.BuiltIn.Choose(name: null, input);
        var budget = new Budget(Epochs ?? learner.DefaultEpochs);
        return new RunRequest(
            data.Names,
            Validation?.Names[0],
            Environment.CurrentDirectory,
            learner.Name,
            learner.Configure(input),
            budget
        )
        {
            Background = Background,
            Folds = Folds,
            Reading = new ReadingOptions { Direction = Direction },
        };
    }

    private static void ValidateLambda(double? value, string name)
    {
        if (value is not (null or double.PositiveInfinity) && value is not (>= 0 and <= AmountOption.Max))
        {
            throw new ArgumentException($"{name} must be from 0 to {AmountOption.Max}, or infinity.");
        }
    }

    private void Validate(TaskKind task)
    {
        if (Folds is < 0 or 1 or > RunRequest.MaxFolds)
        {
            throw new ArgumentException($"{nameof(Folds)} must be 0, or from 2 to {RunRequest.MaxFolds}.");
        }

        ValidateLambda(LambdaProvable, nameof(LambdaProvable));
        ValidateLambda(LambdaUnprovable, nameof(LambdaUnprovable));
        if (Loss == Loss.Length && (task.HasStates || task.HasObjects || LambdaProvable is not null || LambdaUnprovable is not null))
        {
            throw new ArgumentException($"{nameof(Loss)}.{nameof(Loss.Length)} is for MetaInduce, and takes no lambda.");
        }

        if (Validation?.Names.Length > 1)
        {
            throw new ArgumentException($"{nameof(Validation)} must be one file.");
        }

        if (Epochs < 1)
        {
            throw new ArgumentException($"{nameof(Epochs)} must be at least 1.");
        }
    }

    private OptionValues ToOptionValues(TaskKind task)
    {
        TextMode? text = Tokenising switch
        {
            _ when task.HasFixedTokens => null,
            Tokenising.Words => TextMode.Verbatim,
            Tokenising.English => TextMode.English,
            Tokenising.Characters => TextMode.Characters,
            Tokenising.Punctuation => TextMode.Punctuation,
            Tokenising.Runs => TextMode.Runs,
            Tokenising.CasedSentences => TextMode.CasedSentences,
            Tokenising.Sentences => TextMode.Sentences,
            _ => null,
        };
        LossKind? loss = Loss switch
        {
            Loss.Length => LossKind.Length,
            Loss.Rules => LossKind.Rules,
            _ => null,
        };

        var values = new OptionValues { IgnoresUnused = true };
        values.Set(CommonOptions.Text, text?.Spell());
        values.Set(CommonOptions.Seed, Seed);
        values.Set(CommonOptions.Background, Background);
        values.Set(InductionOptions.Loss, loss?.Spell());
        values.Set(InductionOptions.LambdaProvable, LambdaProvable);
        values.Set(InductionOptions.LambdaUnprovable, LambdaUnprovable);
        return values;
    }
}
