using MetaQnl.Induction;

namespace MetaQnl.Grains;

/// <summary>
/// Runs the passes of one phase on the grains. It stores the pass, each shard grain sends its slices to example grains and adds up
/// their results, and this adds up the shards' sums. Sums are saved as they come, so a resumed phase repeats little.
/// </summary>
internal sealed class PassRunner(int epoch, Phase phase, EpochSample sample, RunShelf shelf, SiloServices silo) : IPassRunner
{
    public async Task<PassResult> Run(string name, Pass pass, CancellationToken cancellation)
    {
        if (await shelf.Has(Keys.PassResult(epoch, name)))
        {
            return await shelf.Get(Keys.PassResult(epoch, name));
        }

        EpochSample cut = sample.CutFor(pass.Slicing);
        await shelf.Put(Keys.Pass(epoch, name), new PassOrder(pass, phase, cut));
        var sum = new PassSum();
        await silo.Journalled(
            shelf,
            Keys.Pass(epoch, name).Name,
            Enumerable.Range(0, cut.Shards).Select(shard => (shard, shard)),
            (IShardGrain grain, int _, bool _) => grain.Sum(epoch, name, cancellation),
            result =>
            {
                sum.Add(result);
                return result;
            },
            cancellation
        );
        PassResult total = sum.Total();
        await shelf.Put(Keys.PassResult(epoch, name), total);
        return total;
    }

    public Task<T> Compute<T>(Func<T> work, CancellationToken cancellation) => silo.Compute.Run(_ => work()).WaitAsync(cancellation);
}
