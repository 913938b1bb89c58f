using MetaQnl.Induction;
using MetaQnl.Language;

namespace MetaQnl.Grains;

/// <summary>Each phase ends by storing its result, and is skipped if that exists. What the grain holds is rebuilt from those results.</summary>
internal sealed class AggregatorGrain(SiloServices silo) : Grain, IAggregatorGrain
{
    private const int MostConflicts = 10;

    private EvidenceBook _book = new();
    private int _bookEpoch;

    private RunShelf Shelf => field ??= silo.ShelfOf(this.GetPrimaryKeyString());

    public async Task<int> Gather(int epoch, int[] workingSet)
    {
        if (!await Shelf.Has(Keys.Evidence(epoch)))
        {
            Dataset data = (await Shelf.Get(Keys.Spec)).Training;
            List<Observation> observations = await Calls.All(
                data.ByBlock(workingSet), silo.CallsInFlight, block => GrainFactory.Block(Shelf.Run, block.Block).Observe(epoch, block.Examples));
            EvidenceBook book = await BookAt(epoch - 1);
            await Shelf.Put(Keys.Evidence(epoch), await silo.Compute.Run(_ => book.NewsIn(Observation.Join(observations))));
        }

        return (await BookAt(epoch)).StepCount;
    }

    public async Task Abstract(int epoch)
    {
        if (await Shelf.Has(Keys.Candidates(epoch)))
        {
            return;
        }

        Seeds[] seeds = await FromShards(shard => shard.Seed(epoch));
        var abstractor = new Abstractor((await Shelf.Get(Keys.Spec)).Settings.Abstraction, (await Shelf.Get(Keys.Model(epoch - 1))).Rules, await CandidatesAt(epoch - 1), seeds);
        while (await silo.Compute.Run(_ => abstractor.NextRound()) is { } round)
        {
            await foreach (Rules made in Calls.InOrder(round.Index(), silo.CallsInFlight, work => GrainFactory.Shard(Shelf.Run, work.Index % StepShard.Count).Generalise(work.Item)))
            {
                abstractor.Add(made.All);
            }
        }

        await Shelf.Put(Keys.Candidates(epoch), new Rules(abstractor.NewCandidates));
    }

    public async Task<PruningProblem> Encode(int epoch)
    {
        (LossEncoding encoding, Rule[] candidates) = await EncodingAt(epoch);
        return new(encoding.Circuit, candidates, encoding.Support);
    }

    public async Task<Conflicts> Explain(int epoch)
    {
        (LossEncoding encoding, Rule[] candidates) = await EncodingAt(epoch);
        int[] chosen = [.. (await Shelf.Get(Keys.Model(epoch))).Rules.Select(rule => Array.IndexOf(candidates, rule))];
        return new(await silo.Compute.Run(_ => encoding.Conflicts(chosen).Take(MostConflicts).ToArray()));
    }

    private async Task<(LossEncoding Encoding, Rule[] Candidates)> EncodingAt(int epoch)
    {
        StepClasses[] classes = await FromShards(shard => shard.Classify(epoch));
        (EvidenceBook book, Rule[] candidates, RunSpec spec) = (await BookAt(epoch), await CandidatesAt(epoch), await Shelf.Get(Keys.Spec));
        return (await silo.Compute.Run(_ => new LossEncoding(book.Goals, classes.SelectMany(shard => shard.All), candidates.Length, spec.Settings)), candidates);
    }

    private Task<T[]> FromShards<T>(Func<IShardGrain, Task<T>> call) =>
        Task.WhenAll(Enumerable.Range(0, StepShard.Count).Select(number => call(GrainFactory.Shard(Shelf.Run, number))));

    private async Task<Rule[]> CandidatesAt(int epoch) =>
        [.. (await Task.WhenAll(Enumerable.Range(1, epoch).Select(earlier => Shelf.Get(Keys.Candidates(earlier))))).SelectMany(news => news.All)];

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
