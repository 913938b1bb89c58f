using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>The figures of one epoch's model.</summary>
/// <param name="Steps">The distinct steps that it was chosen to explain or avoid.</param>
/// <param name="Training">Its verdict on the training examples that it was tried on.</param>
/// <param name="Share">The share of the training examples that those are.</param>
internal sealed record EpochRecord(
    int Epoch,
    int Rules,
    int Symbols,
    int WorkingSet,
    int Steps,
    SolveSummary Solve,
    Verdict Training,
    double Share,
    Score? Validation
)
{
    /// <summary>Whether it revised the best model before it, which never lengthens the description of the working set.</summary>
    public bool IsRevised { get; init; }

    /// <summary>
    /// The epoch with the best validation score if there is one, and then the latest revision, the least loss, the best training
    /// score and the latest. Null if there are no epochs.
    /// </summary>
    public static EpochRecord? Best(IReadOnlyList<EpochRecord> epochs, InductionSettings settings) =>
        epochs.MaxBy(epoch =>
            (
                epoch.Validation?.Accuracy ?? 0,
                epoch.IsRevised ? epoch.Epoch : 0,
                -epoch.ComparableLoss(epochs.LastOrDefault(each => !each.IsRevised) ?? epoch, settings),
                epoch.Training.Score.Accuracy,
                epoch.Epoch
            )
        );

    public static int FirstWithLeastLoss(IReadOnlyList<EpochRecord> epochs, InductionSettings settings) =>
        epochs.MinBy(epoch => epoch.ComparableLoss(epochs[^1], settings))!.Epoch;

    /// <summary>The cost of the rules and of the goals that come out wrong, scaled up where the pass was partial.</summary>
    public RuleLoss Loss(InductionSettings settings) => settings.RevisesRules ? DescriptionLength() : LossAt(Solve.Weight, settings);

    /// <summary>The bits of the mistakes are shared between their two kinds by their numbers.</summary>
    private RuleLoss DescriptionLength()
    {
        Score score = Training.Score;
        double mistakes = TheoryLength.OfMistakes((score.Total - score.Correct) / Share, score.Total / Share);
        double wronglyProved = mistakes * Training.WronglyProved / Math.Max(1, Training.Unproved + Training.WronglyProved);
        double cutOff = TheoryLength.OfCutOff(score.CutOff / Share);
        return new RuleLoss(TheoryLength.OfRules(Rules, Symbols), mistakes - wronglyProved + cutOff, wronglyProved);
    }

    /// <param name="weight">That of a wrong goal, where it was chosen on held-back examples.</param>
    private RuleLoss LossAt(double? weight, InductionSettings settings)
    {
        if (settings.LearnsGrammar)
        {
            return new RuleLoss(Solve.Cost, RuleLoss.Penalty(weight: 1, Training.WrongBits, Share), WronglyProved: 0);
        }

        return new RuleLoss(
            Rules,
            RuleLoss.Penalty(weight ?? settings.LambdaProvable, Training.Unproved, Share),
            RuleLoss.Penalty((weight * WeightTuning.UnprovableFactor) ?? settings.LambdaUnprovable, Training.WronglyProved, Share)
        );
    }

    /// <summary>
    /// The loss at the last epoch's weights. A pair whose right output has a proof, but is not the first, counts as unproved.
    /// </summary>
    private double ComparableLoss(EpochRecord last, InductionSettings settings)
    {
        double loss = LossAt(last.Solve.Weight, settings).Total;
        if (settings is not { Task.HasOutputs: true, HasHardWeights: false, LearnsGrammar: false })
        {
            return loss;
        }

        long outranked = Training.Score.Total - Training.Score.Correct - Training.Unproved;
        return loss + RuleLoss.Penalty(last.Solve.Weight ?? settings.LambdaProvable, outranked, Share);
    }
}
