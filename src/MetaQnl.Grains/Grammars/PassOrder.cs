using MetaQnl.Data;
using MetaQnl.Induction;
using MetaQnl.Language;

namespace MetaQnl.Grains;

/// <summary>A stored <see cref="Induction.Pass"/>, and the examples that it is for.</summary>
internal sealed record PassOrder(Pass Pass, Phase Phase, EpochSample Sample);

/// <summary>
/// The examples that an epoch learns from, cut into slices for example grains and groups of slices for shard grains. The cuts depend
/// on the data alone, so sums come out the same on any cluster.
/// </summary>
/// <param name="Chosen">The ids of the examples if they were picked one by one, which makes them one slice. Otherwise null.</param>
/// <param name="Chunks">How many whole chunks are taken, spread evenly over the data.</param>
/// <param name="AllChunks">How many chunks the data has.</param>
internal sealed record EpochSample(int[]? Chosen, int Chunks, int AllChunks, int Slices, int Seed)
{
    public const int SlicesPerShard = 16;

    public int Shards => (Slices + SlicesPerShard - 1) / SlicesPerShard;

    /// <param name="firstSample">The examples that were picked for the first epoch while the data was read.</param>
    public static EpochSample Of(int epoch, Dataset data, int[] firstSample, int seed)
    {
        long size = GrammarPolicy.SampleSize(epoch, data.Examples);
        int allChunks = (data.IdLimit + Chunk.Capacity - 1) / Chunk.Capacity;
        if (epoch == 1 && size < data.Examples)
        {
            return new EpochSample(firstSample, Chunks: 0, allChunks, Slices: 1, seed);
        }

        int chunks = (int)Math.Ceiling((double)allChunks * size / data.Examples);
        int slices = (int)((size + GrammarPolicy.FirstSample - 1) / GrammarPolicy.FirstSample);
        return new EpochSample(Chosen: null, chunks, allChunks, Math.Min(slices, chunks), seed);
    }

    public IEnumerable<int> SlicesOf(int shard) =>
        Enumerable.Range(shard * SlicesPerShard, Math.Min(SlicesPerShard, Slices - (shard * SlicesPerShard)));

    /// <summary>The examples of a slice, shuffled. Its chunks lie far apart, so that a sorted file still gives varied slices.</summary>
    public async Task<Pair[]> Read(int slice, RunShelf shelf)
    {
        List<int> ids = [.. Chosen ?? []];
        for (long taken = slice; taken < Chunks; taken += Slices)
        {
            int first = (int)(taken * AllChunks / Chunks) * Chunk.Capacity;
            ids.AddRange(Enumerable.Range(first, (await shelf.ChunkOf(Part.Training, first)).Count));
        }

        var examples = new List<Pair>(ids.Count);

        // Ids have gaps where a file ends, so the shuffle goes by position, which is the same however the data is cut into files.
        foreach ((_, int id) in ids.Order().Index().OrderBy(entry => Phrases.Mix((ulong)Seed, (ulong)entry.Index)))
        {
            examples.Add(Pair.Of(await shelf.ExampleOf(Part.Training, id)));
        }

        return [.. examples];
    }
}
