namespace MetaQnl.Grains;

/// <summary>Durable bytes, by run and key.</summary>
internal interface IRunStore
{
    Task<byte[]?> Read(string run, string key);

    Task Write(string run, string key, byte[] value);

    Task Delete(string run);
}
