using MetaQnl.Grains;
using Microsoft.Data.Sqlite;

namespace MetaQnl.Hosting;

/// <summary>A run directory's database. Other processes can read it, and cancel its run, while one trains.</summary>
internal sealed class SqliteRunStore : IRunStore, IDisposable
{
    private const int Locked = 5;
    private const int Corrupt = 11;
    private const int Full = 13;
    private const int NotADatabase = 26;

    private readonly string _path;
    private readonly SqliteConnection _connection;
    private readonly Lock _lock = new();

    public SqliteRunStore(string path, bool create)
    {
        _path = path;
        _connection = new(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Pooling = false,
                Mode = create ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite,
                DefaultTimeout = 10,
            }.ToString()
        );
        try
        {
            Execute(
                create
                    ? "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; CREATE TABLE IF NOT EXISTS stored (run TEXT NOT "
                        + "NULL, key TEXT NOT NULL, value BLOB NOT NULL, PRIMARY KEY (run, key))"
                    : "PRAGMA synchronous = NORMAL"
            );
        }
        catch
        {
            _connection.Dispose();
            throw;
        }
    }

    /// <summary>False if the process that made the file was stopped before it had written anything.</summary>
    public bool IsSetUp => Execute("SELECT 1 FROM sqlite_schema WHERE name = 'stored'").Count > 0;

    public Task Begin(string run) => Task.CompletedTask;

    public Task Keep(string run) => Task.CompletedTask;

    public Task<byte[]?> Read(string run, string key) =>
        Task.FromResult(Execute("SELECT CAST(value AS BLOB) FROM stored WHERE run = $1 AND key = $2", run, key).FirstOrDefault() as byte[]);

    public Task<bool> Has(string run, string key) =>
        Task.FromResult(Execute("SELECT 1 FROM stored WHERE run = $1 AND key = $2", run, key).Count > 0);

    public Task<string[]> KeysOf(string run) =>
        Task.FromResult(Execute("SELECT key FROM stored WHERE run = $1", run).OfType<string>().ToArray());

    public Task Write(string run, string key, byte[] value) =>
        Task.FromResult(Execute("INSERT OR REPLACE INTO stored VALUES ($1, $2, $3)", run, key, value));

    public Task<bool> Swap(string run, string key, byte[]? tag, byte[]? value) =>
        Task.FromResult(
            (tag, value) switch
            {
                (null, _) => Execute("INSERT OR IGNORE INTO stored VALUES ($1, $2, $3) RETURNING 1", run, key, value!),
                (_, null) => Execute(
                    $"DELETE FROM stored WHERE run = $1 AND key = $2 AND substr(value, 1, {Envelope.TagLength}) = $3 RETURNING 1",
                    run,
                    key,
                    tag
                ),
                _ => Execute(
                    $"UPDATE stored SET value = $4 WHERE run = $1 AND key = $2 AND substr(value, 1, {Envelope.TagLength}) = $3 RETURNING 1",
                    run,
                    key,
                    tag,
                    value
                ),
            }
                is [_]
        );

    public Task Delete(string run) => Task.FromResult(Execute("DELETE FROM stored WHERE run = $1", run));

    public void DeleteAllBut(string run) => Execute("DELETE FROM stored WHERE run <> $1 AND run <> $2", run, IRunStore.Catalogue);

    public void Dispose()
    {
        lock (_lock)
        {
            _connection.Dispose();
        }
    }

    /// <summary>Returns the first column.</summary>
    private List<object> Execute(string sql, params ReadOnlySpan<object> values)
    {
        lock (_lock)
        {
            try
            {
                _connection.Open();
                using SqliteCommand command = _connection.CreateCommand();
                command.CommandText = sql;
                for (int index = 0; index < values.Length; index++)
                {
                    command.Parameters.AddWithValue($"${index + 1}", values[index]);
                }

                using SqliteDataReader rows = command.ExecuteReader();
                var column = new List<object>();
                do
                {
                    while (rows.Read())
                    {
                        column.Add(rows.GetValue(0));
                    }
                } while (rows.NextResult());
                return column;
            }
            catch (SqliteException fault)
            {
                throw fault.SqliteErrorCode switch
                {
                    Corrupt or NotADatabase => new StoredStateException(
                        $"the run's stored state is damaged: {_path} is not a sound database"
                    ),
                    Locked => new StoredStateException($"{_path} is locked by another program"),
                    Full => new StorageException($"the disk is full, so {_path} cannot be written"),
                    _ => new StorageException($"{_path} cannot be used; is the disk full or read-only? {fault.Message}"),
                };
            }
        }
    }
}
