using MetaQnl.Data;
using MetaQnl.Learning;

namespace MetaQnl.Grains;

/// <summary>Typed access to one run's stored values. Those that never change go through the process's cache.</summary>
internal sealed class RunStorage(string run, IRunStore store, SiloCache cache, Wire wire)
{
    /// <summary>What a decoded value is charged in the cache, as a multiple of its stored size.</summary>
    private const int Expansion = 8;

    public string Run => run;

    public IRunStore Store => store;

    public Wire Wire => wire;

    /// <summary>The storage of one of this run's folds, counted from 0.</summary>
    public RunStorage OfFold(int fold) => new(FoldStore.ChildOf(run, fold), new FoldStore(store), cache, wire);

    public RunStorage OfTeacher() => new(FoldStore.TeacherOf(run), new FoldStore(store), cache, wire);

    /// <summary>The run with its spec and its learner's training. A process has one of these for each run that it works on.</summary>
    public Task<RunData> Open() =>
        cache.GetLasting(run, "opened", async () =>
        {
            RunSpec spec = await Get(Keys.Spec);
            return new RunData(this, spec, wire.Learners.Named(spec.Learner).TrainingFor(spec.Settings));
        });

    public Task<T> Get<T>(Key<T> key) =>
        cache.Get(run, key.Name, async () =>
        {
            byte[] stored = await Stored(key.Name);
            return (await Decode(key, stored), (long)stored.Length * Expansion);
        });

    public Task<T> Cached<T>(string name, Func<Task<(T Value, long Bytes)>> make) => cache.Get(run, $"made/{name}", make);

    /// <summary>Asks the store and not the cache, since a store that has crashed may have lost its last writes.</summary>
    public Task<bool> Has<T>(Key<T> key) => store.Has(run, key.Name);

    public async Task Put<T>(Key<T> key, T value)
    {
        byte[] stored = Encode(value);
        await store.Write(run, key.Name, stored);
        cache.Put(run, key.Name, value, (long)stored.Length * Expansion);
    }

    /// <summary>The present value of something that changes, or the default if there is none.</summary>
    public async Task<T?> Find<T>(Key<T> key) => await store.Read(run, key.Name) is { } stored ? await Decode(key, stored) : default;

    public async Task<(T Value, byte[] Tag)> ReadTagged<T>(Key<T> key)
    {
        byte[] stored = await Stored(key.Name);
        return (await Decode(key, stored), Envelope.TagOf(stored));
    }

    public Task Overwrite<T>(Key<T> key, T value) => store.Write(run, key.Name, Encode(value));

    public async Task Remove<T>(Key<T> key)
    {
        if (await store.Read(run, key.Name) is { } stored)
        {
            await store.Swap(run, key.Name, Envelope.TagOf(stored), value: null);
        }
    }

    /// <summary>Replaces the value that has this tag or, with null, writes the first. Returns the new tag.</summary>
    /// <exception cref="SupersededException">Someone else wrote first.</exception>
    public async Task<byte[]> Replace<T>(Key<T> key, byte[]? tag, T value)
    {
        byte[] stored = Encode(value);
        if (!await store.Swap(run, key.Name, tag, stored))
        {
            throw new SupersededException();
        }

        return Envelope.TagOf(stored);
    }

    /// <summary>Every value as it is stored, after checking its version and checksum.</summary>
    public async IAsyncEnumerable<(string Key, byte[] Stored)> Verified()
    {
        foreach (string key in await store.KeysOf(run))
        {
            // A run that is going on may have removed the value meanwhile.
            if (await store.Read(run, key) is { } stored)
            {
                _ = Envelope.Open(stored, key);
                yield return (key, stored);
            }
        }
    }

    public Task PutChunk(Part part, int number, byte[] bytes) => store.Write(run, Keys.Chunk(part, number), Envelope.Seal(bytes));

    public Task<Chunk> ChunkOf(Part part, int example)
    {
        string key = Keys.Chunk(part, example / Chunk.Capacity);
        return cache.Get(run, key, async () =>
        {
            byte[] bytes = Envelope.Open(await Stored(key), key);
            return (new Chunk(bytes), (long)bytes.Length);
        });
    }

    private byte[] Encode<T>(T value) => Envelope.Seal(wire.ToBytes(value));

    private async Task<T> Decode<T>(Key<T> key, byte[] stored)
    {
        byte[] json = Envelope.Open(stored, key.Name);
        if (Envelope.VersionOf(stored) <= Format4Upgrade.LastOldVersion)
        {
            json = key switch
            {
                Key<RunSpec> => Format4Upgrade.Spec(json),
                Key<RunRequest> => Format4Upgrade.Request(json),
                Key<Checkpoint> => Format4Upgrade.Checkpoint(json, Envelope.Open(await Stored(Keys.Spec.Name), Keys.Spec.Name)),
                _ => json,
            };
        }

        return wire.FromBytes<T>(json);
    }

    private async Task<byte[]> Stored(string key) =>
        await store.Read(run, key) ?? throw new StoredStateException($"the run's stored state is damaged: '{key}' is missing");
}
