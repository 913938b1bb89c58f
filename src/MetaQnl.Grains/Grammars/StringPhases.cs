using System.Diagnostics;
using MetaQnl.Induction;
using MetaQnl.MaxSat;

namespace MetaQnl.Grains;

/// <summary>
/// MetaInduce's way to an epoch's string rules: propose, abstract, prune and rank. Each phase stores its draft for the next.
/// </summary>
internal sealed class StringPhases(RunSpec spec, RunShelf shelf, SiloServices silo) : IModelPhases
{
    /// <summary>String rules are quick to learn, so each epoch takes the sample that a grammar of words takes an epoch later.</summary>
    private const int HeadStart = 1;

    private readonly StringDraft _given = StringDraft.Of(spec.Background, spec.Settings.Task, spec.Settings.Tokenisation);

    public async Task<Checkpoint> Advance(Checkpoint now, CancellationToken cancellation)
    {
        EpochSample sample = EpochSample.Of(now.Epoch + HeadStart, spec.Training, now.WorkingSet, spec.Settings.Seed);
        var passes = new PassRunner(now.Epoch, now.Phase, sample, shelf, silo);
        var epoch = new StringEpoch(passes, spec.Settings.Task, spec.Settings.Tokenisation, _given);
        return now.Phase switch
        {
            Phase.Propose => await Propose(now, epoch, cancellation),
            Phase.Abstract => await Abstract(now, epoch, cancellation),
            Phase.Prune => await Prune(now, epoch, cancellation),
            _ => await Rank(now, epoch, cancellation),
        };
    }

    /// <summary>
    /// An epoch that took all the examples leaves another nothing to add, unless it had to pass over some of their templates.
    /// </summary>
    public Checkpoint Conclude(Checkpoint now)
    {
        EpochRecord last = now.History[^1];
        bool tookAll = GrammarPolicy.SampleSize(now.Epoch + HeadStart, spec.Training.Examples) == spec.Training.Examples;
        if (last.Training.Score.Correct == last.Training.Score.Total || (tookAll && now.Steps < TemplateCount.MaxTemplates))
        {
            return now with { Converged = StopReason.FixedPoint };
        }

        bool isStalled = GrammarPolicy.HasStoppedFalling(Array.ConvertAll(now.History, epoch => epoch.Loss(spec.Settings)));
        return isStalled ? now with { Converged = StopReason.Stalled } : now;
    }

    private async Task<Checkpoint> Propose(Checkpoint now, StringEpoch epoch, CancellationToken cancellation)
    {
        StringDraft last = now.Epoch == 1 ? _given : await shelf.Get(Keys.Draft(now.Epoch - 1, Phase.Prune));
        StringDraft draft = await epoch.Propose(last, cancellation);
        await shelf.Put(Keys.Draft(now.Epoch, Phase.Propose), draft);
        return now with { Steps = draft.Patterns.Rules.Length - last.Patterns.Rules.Length, Phase = Phase.Abstract };
    }

    private async Task<Checkpoint> Abstract(Checkpoint now, StringEpoch epoch, CancellationToken cancellation)
    {
        StringDraft draft = await epoch.Abstract(await shelf.Get(Keys.Draft(now.Epoch, Phase.Propose)), cancellation);
        await shelf.Put(Keys.Draft(now.Epoch, Phase.Abstract), draft);
        return now with { Phase = Phase.Prune };
    }

    private async Task<Checkpoint> Prune(Checkpoint now, StringEpoch epoch, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        StringDraft candidates = await shelf.Get(Keys.Draft(now.Epoch, Phase.Abstract));
        (StringDraft draft, PrunedPatterns pruned) = await epoch.Prune(
            candidates,
            MaxSatEngine.Of(spec.Settings.Solver),
            spec.Settings.SolverBudget,
            cancellation
        );
        await shelf.Put(Keys.Draft(now.Epoch, Phase.Prune), draft);
        var summary = new SolveSummary(
            Candidates: candidates.Patterns.Rules.Length + candidates.Pieces.Length,
            pruned.Variables,
            pruned.Clauses,
            Cost: draft.Bits,
            pruned.IsOptimal,
            Seconds: Stopwatch.GetElapsedTime(started).TotalSeconds
        );
        return now with { Solve = summary, Phase = Phase.Rank };
    }

    private async Task<Checkpoint> Rank(Checkpoint now, StringEpoch epoch, CancellationToken cancellation)
    {
        StringDraft draft = await epoch.Rank(await shelf.Get(Keys.Draft(now.Epoch, Phase.Prune)), cancellation);
        await shelf.Put(Keys.Model(now.Epoch), draft.ToModel(spec.Settings.Task, spec.Settings.Tokenisation));
        return now with { Solve = now.Solve! with { Cost = draft.Bits }, Sweep = Sweep.From(0), Phase = Phase.Check };
    }
}
