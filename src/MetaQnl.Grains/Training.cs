using System.Diagnostics;
using MetaQnl.Induction;
using MetaQnl.Language;

namespace MetaQnl.Grains;

internal interface IProgressSink
{
    void Report(int done, int total);
}

/// <summary>The phases of MetaInduce as steps from one checkpoint to the next. Any step can be repeated, and gives the same result.</summary>
internal sealed class Training(RunSpec spec, RunShelf shelf, SiloServices silo, IGrainFactory grains, IProgressSink progress, CancellationToken cancellation)
{
    private const int Patience = 3;

    private readonly IAggregatorGrain _aggregator = grains.GetGrain<IAggregatorGrain>(shelf.Run);

    public async Task<Checkpoint> Advance(Checkpoint now)
    {
        long started = Stopwatch.GetTimestamp();
        Checkpoint next = await (now.Phase switch
        {
            Phase.Propose => Propose(now),
            Phase.Abstract => Abstract(now),
            Phase.Prune => Prune(now),
            Phase.Rank => Rank(now),
            Phase.Check => Check(now),
            Phase.Validate => Validate(now),
            _ => Finish(now),
        });
        double seconds = now.Seconds.GetValueOrDefault(now.Phase) + Stopwatch.GetElapsedTime(started).TotalSeconds;
        return next with { Seconds = new Dictionary<Phase, double>(now.Seconds) { [now.Phase] = seconds } };
    }

    private async Task<Checkpoint> Propose(Checkpoint now) =>
        now with { Steps = await _aggregator.Gather(now.Epoch, now.WorkingSet), Phase = Phase.Abstract };

    private async Task<Checkpoint> Abstract(Checkpoint now)
    {
        await _aggregator.Abstract(now.Epoch);
        return now with { Phase = Phase.Prune };
    }

    private async Task<Checkpoint> Prune(Checkpoint now)
    {
        PruningProblem problem = await _aggregator.Encode(now.Epoch);
        RuleSet current = await shelf.Get(Keys.Model(now.Epoch - 1));
        (Supported[] chosen, SolveSummary summary) = await silo.Compute.Run(_ => Pruning.Prune(problem, current.Rules, spec.Settings, cancellation));
        await shelf.Put(Keys.Chosen(now.Epoch), chosen);
        return now with { Solve = summary, Phase = Phase.Rank };
    }

    private async Task<Checkpoint> Rank(Checkpoint now)
    {
        Rule[] rules = [.. (await shelf.Get(Keys.Chosen(now.Epoch))).Select(chosen => chosen.Rule)];
        Precedence precedence = Precedence.None;
        if (spec.Settings.Task == TaskKind.Pairs)
        {
            var learner = new PrecedenceLearner();
            await foreach (Contests contests in Calls.InOrder(
                spec.Training.ByBlock(now.WorkingSet), silo.CallsInFlight, block => grains.Block(shelf.Run, block.Block).Compare(now.Epoch, block.Examples)))
            {
                cancellation.ThrowIfCancellationRequested();
                learner.Add(contests.All);
            }

            precedence = await silo.Compute.Run(_ => learner.Learn(rules));
        }

        var model = new RuleSet(rules, precedence);
        await shelf.Put(Keys.Model(now.Epoch), model);
        bool unchanged = now.Epoch > 1 && model.SameAs(await shelf.Get(Keys.Model(now.Epoch - 1)));
        Sweep sweep = now.Sweep.Next(unchanged, spec.Training.Blocks);
        now = now with { Sweep = sweep, Unchanged = unchanged ? now.Unchanged + 1 : 0, Phase = Phase.Check };
        return sweep.BlocksDone == spec.Training.Blocks ? now with { StopReason = StopReason.FixedPoint }
            : now.Unchanged >= Patience && sweep.BlocksDone == 0 ? now with { StopReason = StopReason.Stalled }
            : now;
    }

    private async Task<Checkpoint> Check(Checkpoint now) =>
        now with { Sweep = await Continue(now.Sweep, now.Epoch, Part.Training, now.WorkingSet.ToHashSet()), Phase = Phase.Validate };

    private async Task<Checkpoint> Validate(Checkpoint now)
    {
        RuleSet model = await shelf.Get(Keys.Model(now.Epoch));
        Proving.Score? validation = spec.Validation is null ? null
            : now.Unchanged > 0 ? now.History[^1].Validation
            : (await Continue(Sweep.From(0), now.Epoch, Part.Validation, null)).Verdict.Score;
        var record = new EpochRecord(
            now.Epoch,
            model.Rules.Length,
            model.Rules.Sum(rule => rule.Symbols),
            now.WorkingSet.Length,
            now.Steps,
            now.Solve!,
            now.Sweep.Verdict,
            (double)now.Sweep.Verdict.Examples / spec.Training.Examples,
            validation);
        now = now with { History = [.. now.History, record], WorkingSet = [.. now.WorkingSet, .. now.Sweep.Admitted] };
        return now.StopReason is not null || now.Epoch >= now.EpochLimit
            ? now with { Phase = Phase.Finish, StopReason = now.StopReason ?? StopReason.EpochLimit }
            : now with { Phase = Phase.Propose, Epoch = now.Epoch + 1 };
    }

    private async Task<Checkpoint> Finish(Checkpoint now)
    {
        if (spec.Settings.HasHardWeights && now.StopReason != StopReason.EpochLimit && (await _aggregator.Explain(now.Epoch)).All is [_, ..] conflicts)
        {
            return now with { State = RunState.Failed, Failure = "no model satisfies the hard weights", Conflicts = conflicts };
        }

        EpochRecord best = EpochRecord.Best(now.History, spec.Settings);
        if (best.Training.Examples < spec.Training.Examples)
        {
            best = best with { Training = (await Continue(Sweep.From(0), best.Epoch, Part.Training, null)).Verdict, Share = 1 };
        }

        return now with { State = RunState.Completed, Best = best };
    }

    /// <param name="workingSet">Null if the pass only scores, and so admits nothing and never pauses.</param>
    private async Task<Sweep> Continue(Sweep sweep, int epoch, Part part, HashSet<int>? workingSet)
    {
        int blocks = spec.Of(part).Blocks;
        IEnumerable<int> remaining = Enumerable.Range(sweep.FirstBlock + sweep.BlocksDone, blocks - sweep.BlocksDone);
        await foreach (BlockVerdict verdict in Calls.InOrder(remaining, silo.CallsInFlight, block => grains.Block(shelf.Run, block % blocks).Check(epoch, part)))
        {
            cancellation.ThrowIfCancellationRequested();
            sweep = sweep.Add(verdict.Verdict, workingSet is null ? [] : verdict.Wrong.Where(id => !workingSet.Contains(id)));
            progress.Report(sweep.BlocksDone, blocks);
            if (sweep.MayPause)
            {
                break;
            }
        }

        return sweep;
    }
}
