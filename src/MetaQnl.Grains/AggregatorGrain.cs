using MetaQnl.Induction;
using MetaQnl.Language;
using Orleans.Placement;

namespace MetaQnl.Grains;

/// <summary>Each phase ends by storing its result, and is skipped if that exists. What the grain holds is rebuilt from those results.</summary>
[PreferLocalPlacement]
internal sealed class AggregatorGrain(SiloServices silo) : Grain, IAggregatorGrain
{
    private const int MostConflicts = 10;

    private EvidenceBook _book = new();
    private int _bookEpoch;

    private RunShelf Shelf => field ??= silo.ShelfOf(this.GetPrimaryKeyString());

    public async Task<int> Gather(int epoch, int[] workingSet, int observed, bool careful, CancellationToken cancellation)
    {
        if (!await Shelf.Has(Keys.Evidence(epoch)))
        {
            (int, int[])[] blocks = (await Shelf.Get(Keys.Spec)).Training.ByBlock(workingSet);
            HashSet<int> newcomers = [.. workingSet[observed..]];
            var observations = new List<Observation>();
            await Journal.Run(
                Shelf,
                $"propose/{epoch}",
                silo.Settings.CheckpointInterval,
                done =>
                    silo.Dispatcher.InOrder(
                            Shelf.Run,
                            blocks.Skip(done),
                            (IExampleGrain grain, int[] examples, bool failing) =>
                                grain.Observe(epoch, examples, [.. examples.Where(newcomers.Contains)], careful || failing),
                            cancellation
                        )
                        .Select(sent => sent.Result),
                observation =>
                {
                    observations.Add(observation);
                    return observation;
                }
            );
            EvidenceBook book = await BookAt(epoch - 1);
            await Shelf.Put(Keys.Evidence(epoch), await silo.Compute.Run(_ => book.NewsIn(Observation.Join(observations))));
        }

        return (await BookAt(epoch)).StepCount;
    }

    public async Task Abstract(int epoch, CancellationToken cancellation)
    {
        if (await Shelf.Has(Keys.Candidates(epoch)))
        {
            return;
        }

        Seeds[] seeds = await FromShards(shard => shard.Seed(epoch), cancellation);
        var abstractor = new Abstractor(
            (await Shelf.Get(Keys.Spec)).Settings.Abstraction,
            (await Shelf.Get(Keys.Model(epoch - 1))).Rules,
            await CandidatesAt(epoch - 1),
            seeds
        );
        for (int number = 0; await silo.Compute.Run(_ => abstractor.NextRound()) is { } round; number++)
        {
            await Journal.Run(
                Shelf,
                $"abstract/{epoch}/{number}",
                silo.Settings.CheckpointInterval,
                done =>
                    silo.Dispatcher.InOrder(
                            Shelf.Run,
                            round.Select((work, index) => (index % StepShard.Count, work)).Skip(done),
                            (IShardGrain shard, AbstractionWork work, bool _) => shard.Generalise(work),
                            cancellation
                        )
                        .Select(sent => sent.Result),
                made => new Rules(abstractor.Add(made.All))
            );
        }

        await Shelf.Put(Keys.Candidates(epoch), new Rules(abstractor.NewCandidates));
    }

    public async Task<PruningProblem> Encode(int epoch, CancellationToken cancellation)
    {
        (LossEncoding encoding, Rule[] candidates, int[] stepsByShard) = await EncodingAt(epoch, cancellation);
        return new(
            encoding.Circuit,
            candidates,
            encoding.Support,
            stepsByShard.Max() == 0 ? 1 : stepsByShard.Max() / stepsByShard.Average()
        );
    }

    public async Task<Conflicts> Explain(int epoch, CancellationToken cancellation)
    {
        (LossEncoding encoding, Rule[] candidates, _) = await EncodingAt(epoch, cancellation);
        int[] chosen = [.. (await Shelf.Get(Keys.Model(epoch))).Rules.Select(rule => Array.IndexOf(candidates, rule))];
        return new(await silo.Compute.Run(_ => encoding.Conflicts(chosen).Take(MostConflicts).ToArray()));
    }

    private async Task<(LossEncoding Encoding, Rule[] Candidates, int[] StepsByShard)> EncodingAt(int epoch, CancellationToken cancellation)
    {
        StepClasses[] classes = await FromShards(shard => shard.Classify(epoch), cancellation);
        (EvidenceBook book, Rule[] candidates, RunSpec spec) = (await BookAt(epoch), await CandidatesAt(epoch), await Shelf.Get(Keys.Spec));
        LossEncoding encoding = await silo.Compute.Run(_ => new LossEncoding(
            book.Goals,
            classes.SelectMany(shard => shard.All),
            candidates.Length,
            spec.Settings
        ));
        return (encoding, candidates, [.. classes.Select(shard => shard.All.Sum(like => like.Steps.Length))]);
    }

    private Task<T[]> FromShards<T>(Func<IShardGrain, Task<T>> call, CancellationToken cancellation) =>
        silo.Dispatcher.ToEach(Shelf.Run, StepShard.Count, call, cancellation).WaitAsync(cancellation);

    private async Task<Rule[]> CandidatesAt(int epoch) =>
        [
            .. (await Task.WhenAll(Enumerable.Range(1, epoch).Select(earlier => Shelf.Get(Keys.Candidates(earlier))))).SelectMany(news =>
                news.All
            ),
        ];

    private async Task<EvidenceBook> BookAt(int epoch)
    {
        if (_bookEpoch > epoch)
        {
            (_book, _bookEpoch) = (new(), 0);
        }

        for (; _bookEpoch < epoch; _bookEpoch++)
        {
            _book.Add(await Shelf.Get(Keys.Evidence(_bookEpoch + 1)));
        }

        return _book;
    }
}
