using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>Where MetaInduce stands. With the stored results of the finished phases, it is all that is needed to go on.</summary>
/// <param name="WorkingSet">The ids of the examples that steps are proposed from. For a grammar, those of its first epoch.</param>
/// <param name="Sweep">The present model's pass over the training data.</param>
/// <param name="History">The finished epochs.</param>
internal sealed record InductionProgress(int[] WorkingSet, Sweep Sweep, EpochRecord[] History) : LearnerProgress
{
    /// <summary>How many distinct steps, or proposed rules of a grammar, the epoch has.</summary>
    public int Steps { get; init; }

    /// <summary>For how many epochs the model has stayed the same.</summary>
    public int Unchanged { get; init; }

    /// <summary>The epoch after which looser links between sentences are proposed too, as close ones explained too little.</summary>
    public int? LooseSince { get; init; }

    /// <summary>The first epoch that revises rules under description length. Null until that has begun.</summary>
    public int? RevisesFrom { get; init; }

    /// <summary>Whether no example could refute a rule, because all goals are provable.</summary>
    public bool IsUnlimited { get; init; }

    /// <summary>The latest pruning.</summary>
    public SolveSummary? Solve { get; init; }

    /// <summary>A pass that only scores, over the validation data or, at the end, all the training data.</summary>
    public ScoringPass? Scoring { get; init; }

    /// <summary>Once the run is finished, the epoch whose model is the result. Null if time ran out before there was one.</summary>
    public EpochRecord? Result { get; init; }

    public static InductionProgress First(int[] workingSet) => new(workingSet, Sweep.From(0), []) { Phase = Phase.Propose };

    public override LearnerProgress NextEpoch() => this with { Epoch = Epoch + 1, Phase = Phase.Propose, Scoring = null };

    /// <summary>The result, or the best epoch so far.</summary>
    public EpochRecord? Best(InductionSettings settings) => IsFinished ? Result : EpochRecord.Best(History, settings);
}
