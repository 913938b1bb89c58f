using System.Diagnostics;
using MetaQnl.Induction;
using MetaQnl.Language;

namespace MetaQnl.Grains;

/// <summary>
/// The phases of MetaInduce as steps from one checkpoint to the next. Any step can be repeated, and gives the same result. A
/// pass over the data takes as many steps as it needs, so that little is ever lost.
/// </summary>
internal sealed class Training(RunSpec spec, RunShelf shelf, SiloServices silo, IGrainFactory grains)
{
    private const int Patience = 3;

    private readonly IAggregatorGrain _aggregator = grains.GetGrain<IAggregatorGrain>(shelf.Run);

    public Task<Checkpoint> Advance(Checkpoint now, CancellationToken cancellation) =>
        now.Phase switch
        {
            Phase.Propose => Propose(now, cancellation),
            Phase.Abstract => Abstract(now, cancellation),
            Phase.Prune => Prune(now, cancellation),
            Phase.Rank => Rank(now, cancellation),
            Phase.Check => Check(now, cancellation),
            Phase.Validate => Validate(now, cancellation),
            _ => Finish(now, cancellation),
        };

    /// <summary>Ends with the best model so far, which may be that of the unfinished epoch, and keeps the place for going on later.</summary>
    public async Task<Checkpoint> FinishEarly(Checkpoint now)
    {
        List<EpochRecord> epochs = [.. now.History];
        if (now.Phase is Phase.Check or Phase.Validate && now.Sweep.Verdict.Examples > 0)
        {
            epochs.Add(await RecordOf(now, validation: null));
        }

        return now with
        {
            State = RunState.Completed,
            StopReason = StopReason.TimeLimit,
            Best = epochs.Count == 0 ? EpochRecord.None : EpochRecord.Best(epochs, spec.Settings),
        };
    }

    private async Task<Checkpoint> Propose(Checkpoint now, CancellationToken cancellation)
    {
        int observed = now.History.LastOrDefault()?.WorkingSet ?? 0;
        return now with
        {
            Steps = await _aggregator.Gather(now.Epoch, now.WorkingSet, observed, now.IsCareful, cancellation).WaitAsync(cancellation),
            Phase = Phase.Abstract,
        };
    }

    private async Task<Checkpoint> Abstract(Checkpoint now, CancellationToken cancellation)
    {
        await _aggregator.Abstract(now.Epoch, cancellation).WaitAsync(cancellation);
        return now with { Phase = Phase.Prune };
    }

    private async Task<Checkpoint> Prune(Checkpoint now, CancellationToken cancellation)
    {
        PruningProblem problem = await _aggregator.Encode(now.Epoch, cancellation).WaitAsync(cancellation);
        RuleSet current = await shelf.Get(Keys.Model(now.Epoch - 1));
        (Supported[] chosen, SolveSummary summary) = await silo
            .Compute.Run(_ => Pruning.Prune(problem, current.Rules, spec.Settings, cancellation))
            .WaitAsync(cancellation);
        await shelf.Put(Keys.Chosen(now.Epoch), chosen);
        return now with { Solve = summary, Phase = Phase.Rank };
    }

    private async Task<Checkpoint> Rank(Checkpoint now, CancellationToken cancellation)
    {
        Rule[] rules = [.. (await shelf.Get(Keys.Chosen(now.Epoch))).Select(chosen => chosen.Rule)];
        var model = new RuleSet(
            rules,
            spec.Settings.Task == TaskKind.Pairs ? await LearnPrecedence(now, rules, cancellation) : Precedence.None
        );
        await shelf.Put(Keys.Model(now.Epoch), model);
        bool unchanged = now.Epoch > 1 && model.SameAs(await shelf.Get(Keys.Model(now.Epoch - 1)));
        Sweep sweep = now.Sweep.Next(unchanged, spec.Training.Blocks);
        now = now with { Sweep = sweep, Unchanged = unchanged ? now.Unchanged + 1 : 0, Phase = Phase.Check };
        return sweep.BlocksDone == spec.Training.Blocks ? now with { Converged = StopReason.FixedPoint }
            : now.Unchanged >= Patience && sweep.BlocksDone == 0 ? now with { Converged = StopReason.Stalled }
            : now;
    }

    private async Task<Precedence> LearnPrecedence(Checkpoint now, Rule[] rules, CancellationToken cancellation)
    {
        var learner = new PrecedenceLearner();
        await Journal.Run(
            shelf,
            $"rank/{now.Epoch}",
            silo.Settings.CheckpointInterval,
            done =>
                silo.Dispatcher.InOrder(
                        shelf.Run,
                        spec.Training.ByBlock(now.WorkingSet).Skip(done),
                        (IExampleGrain grain, int[] examples, bool careful) => grain.Compare(now.Epoch, examples, careful || now.IsCareful),
                        cancellation
                    )
                    .Select(sent => sent.Result),
            contests =>
            {
                learner.Add(contests.All);
                return contests;
            }
        );
        return await silo.Compute.Run(_ => learner.Learn(rules));
    }

    private async Task<Checkpoint> Check(Checkpoint now, CancellationToken cancellation)
    {
        (now, Sweep sweep) = await Continue(now, now.Sweep, now.Epoch, Part.Training, [.. now.WorkingSet], cancellation);
        return now with
        {
            Sweep = sweep,
            Phase = sweep.MayPause || sweep.BlocksDone == spec.Training.Blocks ? Phase.Validate : Phase.Check,
        };
    }

    private async Task<Checkpoint> Validate(Checkpoint now, CancellationToken cancellation)
    {
        if (spec.Validation is not null && now.Unchanged == 0 && now.Scoring?.BlocksDone != spec.Validation.Blocks)
        {
            return await Score(now, now.Epoch, Part.Validation, cancellation);
        }

        EpochRecord record = await RecordOf(now, now.Unchanged > 0 ? now.History[^1].Validation : now.Scoring?.Verdict.Score);
        now = now with { History = [.. now.History, record], WorkingSet = [.. now.WorkingSet, .. now.Sweep.Admitted], Scoring = null };
        return now.Converged is not null || now.Epoch >= now.Budget.Epochs ? now with { Phase = Phase.Finish } : now.NextEpoch();
    }

    private async Task<Checkpoint> Finish(Checkpoint now, CancellationToken cancellation)
    {
        if (
            spec.Settings.HasHardWeights
            && now is { Converged: not null, Scoring: null }
            && (await _aggregator.Explain(now.Epoch, cancellation)).All is [_, ..] conflicts
        )
        {
            return now.Failed("no model satisfies the hard weights") with { Conflicts = conflicts };
        }

        EpochRecord best = EpochRecord.Best(now.History, spec.Settings);
        if (best.Training.Examples < spec.Training.Examples && now.Scoring?.BlocksDone != spec.Training.Blocks)
        {
            return await Score(now, best.Epoch, Part.Training, cancellation);
        }

        return now with
        {
            State = RunState.Completed,
            StopReason = now.Converged ?? StopReason.EpochLimit,
            Best = now.Scoring is { } all ? best with { Training = all.Verdict, Share = 1 } : best,
        };
    }

    private async Task<EpochRecord> RecordOf(Checkpoint now, Proving.Score? validation)
    {
        Rule[] rules = (await shelf.Get(Keys.Model(now.Epoch))).Rules;
        Verdict verdict = now.Sweep.Verdict;
        return new(
            now.Epoch,
            rules.Length,
            rules.Sum(rule => rule.Symbols),
            now.WorkingSet.Length,
            now.Steps,
            now.Solve!,
            verdict,
            (double)verdict.Examples / spec.Training.Examples,
            validation
        );
    }

    private async Task<Checkpoint> Score(Checkpoint now, int epoch, Part part, CancellationToken cancellation)
    {
        (now, Sweep sweep) = await Continue(now, now.Scoring ?? Sweep.From(0), epoch, part, null, cancellation);
        return now with { Scoring = sweep };
    }

    /// <summary>Goes on with a pass until it ends, pauses, is cancelled, or is due to be saved.</summary>
    /// <param name="workingSet">Null if the pass only scores, and so admits nothing and never pauses.</param>
    private async Task<(Checkpoint Now, Sweep Sweep)> Continue(
        Checkpoint now,
        Sweep sweep,
        int epoch,
        Part part,
        HashSet<int>? workingSet,
        CancellationToken cancellation
    )
    {
        int blocks = spec.Of(part).Blocks;
        var examplesBySilo = new Dictionary<string, long>(now.ExamplesBySilo);
        var clock = Stopwatch.StartNew();
        IEnumerable<(int, bool)> due = Enumerable
            .Range(sweep.FirstBlock + sweep.BlocksDone, blocks - sweep.BlocksDone)
            .TakeWhile((_, index) => index == 0 || clock.Elapsed < silo.Settings.CheckpointInterval)
            .Select(block => (block % blocks, now.IsCareful));
        try
        {
            await foreach (
                (BlockVerdict block, SiloAddress where) in silo.Dispatcher.InOrder(
                    shelf.Run,
                    due,
                    (IExampleGrain grain, bool always, bool careful) => grain.Check(epoch, part, always || careful),
                    cancellation
                )
            )
            {
                sweep = sweep.Add(block.Verdict, workingSet is null ? [] : block.Wrong.Where(id => !workingSet.Contains(id)));
                string name = silo.Settings.IsClustered ? where.Endpoint.ToString() : "local";
                examplesBySilo[name] = examplesBySilo.GetValueOrDefault(name) + block.Verdict.Examples;
                if (sweep.MayPause)
                {
                    break;
                }
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The blocks that are done are saved.
        }

        return (now with { ExamplesBySilo = examplesBySilo }, sweep);
    }
}
