using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;

namespace MetaQnl.Grains;

/// <summary>Values that never change, shared by a silo's grains within a fixed amount of memory. Each is loaded once at a time.</summary>
internal sealed class SiloCache : IDisposable
{
    private const long Bytes = 512L << 20;

    private readonly MemoryCache _values = new(new MemoryCacheOptions { SizeLimit = Bytes, CompactionPercentage = 0.2 });
    private readonly ConcurrentDictionary<(string Run, string Key), Lazy<Task>> _loading = [];

    public void Put<T>(string run, string key, T value, long size) =>
        _values.Set((run, key), Task.FromResult(value), new MemoryCacheEntryOptions { Size = size });

    public Task<T> Get<T>(string run, string key, Func<Task<(T Value, long Size)>> load) =>
        _values.TryGetValue((run, key), out Task<T>? known)
            ? known!
            : (Task<T>)_loading.GetOrAdd((run, key), _ => new(() => Task.Run(() => Load(run, key, load)))).Value;

    public void Dispose() => _values.Dispose();

    private async Task<T> Load<T>(string run, string key, Func<Task<(T Value, long Size)>> load)
    {
        try
        {
            (T value, long size) = await load();
            Put(run, key, value, size);
            return value;
        }
        finally
        {
            _loading.TryRemove((run, key), out _);
        }
    }
}
