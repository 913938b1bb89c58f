using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>
/// The decisions of a run that learns about assumptions under description length: when it generalises the data's own steps, when it
/// revises, from which model, and when it stops. Each is a function of the progress and of the data's size alone.
/// </summary>
internal sealed class RevisionPolicy(InductionSettings settings, Dataset data)
{
    /// <summary>How many examples are drawn for the first epoch of revision.</summary>
    public const int SampleSize = 2048;

    /// <summary>One mistake seldom pays for a rule, so a sweep gathers several.</summary>
    private const int MistakesBeforePause = 32;

    /// <summary>Rules from steps that get less than this share right may be the wrong ones to build on.</summary>
    private const double MinTrustedAccuracy = 0.9;

    /// <summary>
    /// Whether the first epochs generalise steps, which they do if the data gives some for most of its goals. The steps to a question's
    /// answer do not show which other answers are wrong, so they only suggest revisions.
    /// </summary>
    /// <param name="shareToProve">The share of the questions that need a proof.</param>
    public bool StartsWithSteps(double shareToProve) => !settings.Task.HasQueries && 2 * data.Unguided <= shareToProve * data.Questions;

    /// <summary>
    /// Goes on to revise once the steps have given all that they can, unless their rules answer much data without a fault. On little data
    /// even faultless rules may be longer than they need be.
    /// </summary>
    public bool RevisesAfterSteps(InductionProgress now) =>
        now.Converged is not null
        && (IsSmall || EpochRecord.Best(now.History, settings)!.Training.Score is not { IsPerfect: true, CutOff: 0 });

    /// <summary>The epoch whose model is revised.</summary>
    public int StartOf(InductionProgress now) =>
        now.RevisesFrom == now.Epoch ? EpochRecord.Best(now.History, settings)?.Epoch ?? 0 : now.Epoch - 1;

    /// <summary>Whether the epoch also tries to do without the rules that came from steps.</summary>
    public bool AlsoStartsAfresh(InductionProgress now) =>
        now.RevisesFrom == now.Epoch
        && EpochRecord.Best(now.History, settings) is { } best
        && (IsSmall || best.Training.Score.Accuracy < MinTrustedAccuracy);

    /// <summary>Sets up the sweep for the epoch's model. A model that stays the same goes on with the sweep that it has begun.</summary>
    public InductionProgress StartSweep(InductionProgress now, bool isUnchanged)
    {
        bool isSameModel = isUnchanged && now.Epoch > 1 && StartOf(now) == now.Epoch - 1;
        bool hasTooManyMistakes = isUnchanged && (now.Sweep.Overflowed || (now.Unchanged > 0 && now.Sweep.BlocksDone < data.Blocks));
        Sweep sweep = now.Sweep.Next(isSameModel, data.Blocks) with { MistakesBeforePause = MistakesBeforePause };
        now = now with { Sweep = sweep, Unchanged = isSameModel ? now.Unchanged + 1 : 0, Phase = Phase.Check };
        return hasTooManyMistakes ? now with { Converged = StopReason.Stalled } : now;
    }

    /// <summary>Admits the mistakes of the epoch that has just ended to the working set, and decides whether another is of use.</summary>
    public InductionProgress Conclude(InductionProgress now)
    {
        bool isSettled = now.Unchanged > 0 || now.Sweep.Verdict.Score is { IsPerfect: true, CutOff: 0 };
        bool isFixedPoint = isSettled && now.Sweep.BlocksDone == data.Blocks && now.Sweep.Admitted.Length == 0;
        return now with
        {
            WorkingSet = [.. now.WorkingSet.Union(now.Sweep.Admitted)],
            Converged = isFixedPoint ? StopReason.FixedPoint : now.Converged,
        };
    }

    private bool IsSmall => data.Examples < InductionSettings.SmallData;
}
