using System.Diagnostics;
using MetaQnl.Grains;
using StackExchange.Redis;

namespace MetaQnl.Hosting;

/// <summary>
/// A cluster's runs, each in one Redis hash. A write needs its hash to exist, so a silo that wakes up late cannot bring part
/// of a deleted run back. A run that is still being uploaded expires if its client goes away.
/// </summary>
internal sealed class RedisRunStore(IConnectionMultiplexer connection, ClusterAddress address) : IRunStore, IAsyncDisposable
{
    private const int UploadSeconds = 3600;
    private const string Marker = "";

    /// <summary>The arguments are the field, the value, the expected tag or "any", and whether the hash may be made.</summary>
    private static readonly string Put = $$"""
        if ARGV[4] == '0' and redis.call('exists', KEYS[1]) == 0 then return -1 end
        if ARGV[3] ~= 'any' then
          local present = redis.call('hget', KEYS[1], ARGV[1]) or ''
          if string.sub(present, 1, {{Envelope.TagLength}}) ~= ARGV[3] then return 0 end
        end
        if ARGV[2] == '' then redis.call('hdel', KEYS[1], ARGV[1]) else redis.call('hset', KEYS[1], ARGV[1], ARGV[2]) end
        if redis.call('ttl', KEYS[1]) > 0 then redis.call('expire', KEYS[1], {{UploadSeconds}}) end
        return 1
        """;

    private static readonly TimeSpan PulseLife = TimeSpan.FromSeconds(10);

    public IConnectionMultiplexer Connection => connection;

    private RedisKey Pulse => $"{address.Name}/pulse";

    public static async Task<RedisRunStore> Connect(ClusterAddress address, TimeSpan patience, CancellationToken cancellation)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(500, cancellation))
        {
            try
            {
                return new(await ConnectionMultiplexer.ConnectAsync(address.RedisOptions()).WaitAsync(cancellation), address);
            }
            catch (RedisException fault) when (IsRefusal(fault) || waited.Elapsed >= patience)
            {
                throw new StorageException(
                    IsRefusal(fault)
                        ? $"Redis at {address.Where} refused the connection: check the password and the certificate"
                        : $"Redis at {address.Where} cannot be reached: check the address, and whether it needs TLS"
                );
            }
            catch (RedisException)
            {
                // It may still be starting.
            }
        }
    }

    public Task Begin(string run) =>
        Do(redis =>
            redis.ScriptEvaluateAsync(
                $"redis.call('hset', KEYS[1], ARGV[1], '1') return redis.call('expire', KEYS[1], {UploadSeconds})",
                [HashOf(run)],
                [Marker]
            )
        );

    public Task Keep(string run) => Do(redis => redis.KeyPersistAsync(HashOf(run)));

    public async Task<byte[]?> Read(string run, string key) => await Do(redis => redis.HashGetAsync(HashOf(run), key));

    public Task<bool> Has(string run, string key) => Do(redis => redis.HashExistsAsync(HashOf(run), key));

    public async Task<string[]> KeysOf(string run) =>
        [.. (await Do(redis => redis.HashKeysAsync(HashOf(run)))).Select(key => key.ToString()).Where(key => key != Marker)];

    public async Task Write(string run, string key, byte[] value)
    {
        if (!await Change(run, key, "any", value))
        {
            throw new SupersededException();
        }
    }

    public Task<bool> Swap(string run, string key, byte[]? tag, byte[]? value) => Change(run, key, tag ?? [], value ?? []);

    public Task Delete(string run) => Do(redis => redis.KeyDeleteAsync(HashOf(run)));

    /// <summary>Says that a silo is alive, and whether it wants certificates.</summary>
    public Task Beat() => Do(redis => redis.StringSetAsync(Pulse, address.Tls is not null, PulseLife));

    /// <summary>Null if no silo has been alive lately, and otherwise whether they want certificates.</summary>
    public async Task<bool?> FeelPulse() => (bool?)await Do(redis => redis.StringGetAsync(Pulse));

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private static bool IsRefusal(Exception? fault) =>
        fault is not null
        && (
            fault is RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure }
            || fault.Message.Contains("authentication", StringComparison.OrdinalIgnoreCase)
            || IsRefusal(fault.InnerException)
        );

    private RedisKey HashOf(string run) => run == IRunStore.Catalogue ? $"{address.Name}/runs" : $"{address.Name}/run/{run}";

    private async Task<bool> Change(string run, string key, RedisValue tag, byte[] value) =>
        (int)await Do(redis => redis.ScriptEvaluateAsync(Put, [HashOf(run)], [key, value, tag, run == IRunStore.Catalogue])) == 1;

    private async Task<T> Do<T>(Func<IDatabase, Task<T>> command)
    {
        try
        {
            return await command(connection.GetDatabase()).ConfigureAwait(false);
        }
        catch (Exception fault) when (fault is RedisException or RedisTimeoutException)
        {
            throw new StorageException(
                fault is not RedisServerException ? $"Redis at {address.Where} cannot be reached"
                : fault.Message.Contains("OOM", StringComparison.Ordinal) ? $"Redis at {address.Where} is out of memory"
                : fault.Message.Contains("MISCONF", StringComparison.Ordinal)
                    ? $"Redis at {address.Where} cannot write to its disk, which may be full"
                : $"Redis at {address.Where} refused a command: {fault.Message}"
            );
        }
    }
}
