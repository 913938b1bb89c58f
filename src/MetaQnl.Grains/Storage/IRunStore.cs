namespace MetaQnl.Grains;

/// <summary>Durable bytes, by run and key. Its faults are <see cref="StorageException"/> and <see cref="StoredStateException"/>.</summary>
internal interface IRunStore
{
    /// <summary>The one run that always exists. It holds an entry for each of the others.</summary>
    const string Catalogue = "";

    /// <summary>Makes room for a run. The store may drop it again if it is abandoned before <see cref="Keep"/>.</summary>
    Task Begin(string run);

    Task Keep(string run);

    Task<byte[]?> Read(string run, string key);

    Task<bool> Has(string run, string key);

    Task<string[]> KeysOf(string run);

    Task Write(string run, string key, byte[] value);

    /// <summary>
    /// Writes or removes a value, but only if the present one has the given <see cref="Envelope.TagOf"/>, or with null, if there is none.
    /// </summary>
    Task<bool> Swap(string run, string key, byte[]? tag, byte[]? value);

    Task Delete(string run);
}
