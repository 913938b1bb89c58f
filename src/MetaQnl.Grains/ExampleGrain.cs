using MetaQnl.Data;
using MetaQnl.Induction;
using MetaQnl.Proving;
using Orleans.Concurrency;

namespace MetaQnl.Grains;

[Reentrant]
internal sealed class ExampleGrain(SiloServices silo) : Grain, IExampleGrain
{
    private RunShelf Shelf => field ??= silo.ShelfOf(this.RunKey);

    public async Task<Observation> Observe(int epoch, int[] examples)
    {
        Chunk chunk = await Shelf.ChunkOf(Part.Training, examples[0]);
        IProposer proposer = await Shelf.Proposer();
        return await Reason(await Shelf.Compiled(epoch - 1), reasoner =>
            Observation.Join([.. examples.Select(id => Observation.Of(id, chunk.Read(id % Chunk.Capacity, withSteps: true), proposer, reasoner))]));
    }

    public async Task<Contests> Compare(int epoch, int[] examples)
    {
        Chunk chunk = await Shelf.ChunkOf(Part.Training, examples[0]);
        return await Reason(await Shelf.Unranked(epoch), reasoner =>
            new Contests([.. examples.SelectMany(id => Contest.In(chunk.Read(id % Chunk.Capacity, withSteps: false).Questions[0].Goals[0].Sentence, reasoner))]));
    }

    public async Task<BlockVerdict> Check(int epoch, Part part)
    {
        int size = (await Shelf.Get(Keys.Spec)).Of(part).BlockSize;
        int first = this.Number * size;
        Chunk chunk = await Shelf.ChunkOf(part, first);
        return await Reason(await Shelf.Compiled(epoch), reasoner =>
        {
            var verdict = new Verdict();
            IEnumerable<int> examples = Enumerable.Range(first, size).Where(id => id % Chunk.Capacity < chunk.Count);
            return new BlockVerdict(verdict, [.. examples.Where(id => !verdict.Add(chunk.Read(id % Chunk.Capacity, withSteps: false), reasoner))]);
        });
    }

    private Task<T> Reason<T>(CompiledModel model, Func<Reasoner, T> work) => silo.Compute.Run(_ => model.With(work));
}
