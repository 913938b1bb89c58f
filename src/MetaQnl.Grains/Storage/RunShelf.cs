using MetaQnl.Data;
using MetaQnl.Induction;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Grains;

/// <summary>Typed access to one run's stored values, and to what is compiled from them, through the silo's cache.</summary>
internal sealed class RunShelf(string run, IRunStore store, SiloCache cache)
{
    /// <summary>What a compiled or decoded value is charged in the cache, as a multiple of its stored size.</summary>
    private const int Expansion = 8;

    public string Run => run;

    public Task<T> Get<T>(Key<T> key) => cache.Get(run, key.Name, async () =>
    {
        byte[] bytes = await Require(key.Name);
        return (Wire.FromBytes<T>(bytes), (long)bytes.Length * Expansion);
    });

    public async Task<bool> Has<T>(Key<T> key) => cache.Has(run, key.Name) || await store.Read(run, key.Name) is not null;

    public async Task Put<T>(Key<T> key, T value)
    {
        byte[] bytes = Wire.ToBytes(value);
        await store.Write(run, key.Name, Envelope.Seal(bytes));
        cache.Put(run, key.Name, value, (long)bytes.Length * Expansion);
    }

    public async Task<Checkpoint> ReadCheckpoint() => Wire.FromBytes<Checkpoint>(await Require(Keys.Checkpoint.Name));

    public Task WriteCheckpoint(Checkpoint checkpoint) => store.Write(run, Keys.Checkpoint.Name, Envelope.Seal(Wire.ToBytes(checkpoint)));

    public Task PutChunk(Part part, int number, byte[] bytes) => store.Write(run, Keys.Chunk(part, number), Envelope.Seal(bytes));

    public Task<Chunk> ChunkOf(Part part, int example) => cache.Get(run, Keys.Chunk(part, example / Chunk.Capacity), async () =>
    {
        byte[] bytes = await Require(Keys.Chunk(part, example / Chunk.Capacity));
        return (new Chunk(bytes), (long)bytes.Length);
    });

    public async Task<Example> ExampleOf(Part part, int id) => (await ChunkOf(part, id)).Read(id % Chunk.Capacity, withSteps: false);

    public Task<CompiledModel> Compiled(int epoch) => Compile($"compiled/{epoch}", () => Get(Keys.Model(epoch)));

    /// <summary>The epoch's rules, before their precedence is known.</summary>
    public Task<CompiledModel> Unranked(int epoch) =>
        Compile($"unranked/{epoch}", async () => new([.. (await Get(Keys.Chosen(epoch))).Select(chosen => chosen.Rule)], Precedence.None));

    public Task<IProposer> Proposer() => cache.Get(run, "proposer", async () =>
        (IProposer.Of((await Get(Keys.Spec)).Settings.Proposer, new Phrasebook(await Get(Keys.Phrasebook))), 1L << 20));

    public Task PutVocabulary(Vocabulary vocabulary) =>
        Put(Keys.Words, [.. Enumerable.Range(0, vocabulary.Count).Select(index => vocabulary.Write([vocabulary[index]]))]);

    public async Task<Vocabulary> Vocabulary()
    {
        var vocabulary = new Vocabulary();
        var reader = new NotationReader(vocabulary);
        Array.ForEach(await Get(Keys.Words), word => reader.ReadToken(word, 0));
        return vocabulary;
    }

    private Task<CompiledModel> Compile(string name, Func<Task<RuleSet>> rules) =>
        cache.Get(run, name, async () => ((await Get(Keys.Spec)).Settings.Compile(await rules()), 16L << 20));

    private async Task<byte[]> Require(string key) =>
        Envelope.Open(await store.Read(run, key) ?? throw new StoredStateException($"the run's stored state is damaged: '{key}' is missing"), key);
}
