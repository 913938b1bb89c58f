using System.Diagnostics;
using MetaQnl.Induction;
using MetaQnl.Language;
using Orleans.Placement;

namespace MetaQnl.Grains;

/// <summary>Its steps are rebuilt from the stored evidence and candidates when it is activated, so it stores nothing itself.</summary>
[RandomPlacement]
internal sealed class ShardGrain(SiloServices silo) : Grain, IShardGrain
{
    private StepShard? _shard;
    private int _evidenceEpoch;
    private int _candidateEpoch;

    private RunShelf Shelf => field ??= silo.ShelfOf(this.RunKey);

    public async Task<Seeds> Seed(int epoch)
    {
        Rule[] model = (await Shelf.Get(Keys.Model(epoch - 1))).Rules;
        return await With("seed", epoch, epoch - 1, (shard, cancellation) => shard.Seed(model, cancellation));
    }

    public async Task<Rules> Generalise(AbstractionWork work)
    {
        int maxFreeVariables = (await Shelf.Get(Keys.Spec)).Settings.MaxFreeVariables;
        return new(await silo.Compute.Run(cancellation => work.Run(maxFreeVariables, cancellation)));
    }

    public Task<StepClasses> Classify(int epoch) => With("classify", epoch, epoch, (shard, _) => new StepClasses(shard.Classes()));

    public async Task<PassResult> Sum(int epoch, string name, CancellationToken cancellation)
    {
        using Activity? span = RunTrace.Below(silo.Spans, name)?.SetTag("metaqnl.shard", this.Number);
        EpochSample sample = (await Shelf.Get(Keys.Pass(epoch, name))).Sample;
        var sum = new PassSum();
        await foreach (
            (PassResult result, _) in silo.Dispatcher.InOrder(
                Shelf.Run,
                sample.GrainsOf(this.Number).Select(number => (number, number)),
                (IExampleGrain grain, int _, bool _) => grain.RunPass(epoch, name),
                cancellation
            )
        )
        {
            sum.Add(result);
        }

        return sum.Total();
    }

    private async Task<T> With<T>(string name, int evidenceEpoch, int candidateEpoch, Func<StepShard, CancellationToken, T> work)
    {
        using Activity? span = RunTrace.Below(silo.Spans, name)?.SetTag("metaqnl.shard", this.Number);
        if (_shard is null || _evidenceEpoch > evidenceEpoch || _candidateEpoch > candidateEpoch)
        {
            (_shard, _evidenceEpoch, _candidateEpoch) = (new StepShard(this.Number, (await Shelf.Get(Keys.Spec)).Settings), 0, -1);
        }

        Observation[] evidence = await Task.WhenAll(
            Enumerable.Range(_evidenceEpoch + 1, evidenceEpoch - _evidenceEpoch).Select(epoch => Shelf.Get(Keys.Evidence(epoch)))
        );
        Rule[][] candidates = await Task.WhenAll(
            Enumerable.Range(_candidateEpoch + 1, candidateEpoch - _candidateEpoch).Select(Shelf.CandidatesOf)
        );

        // If the work fails half-way, the next call starts afresh.
        (StepShard shard, _shard) = (_shard, null);
        T result = await silo.Compute.Run(cancellation =>
        {
            Array.ForEach(evidence, news => shard.Add(news.Steps));
            Array.ForEach(candidates, news => shard.Add(news));
            return work(shard, cancellation);
        });
        (_shard, _evidenceEpoch, _candidateEpoch) = (shard, evidenceEpoch, candidateEpoch);
        return result;
    }
}
