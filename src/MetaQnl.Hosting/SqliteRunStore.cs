using MetaQnl.Grains;
using Microsoft.Data.Sqlite;

namespace MetaQnl.Hosting;

/// <summary>A run directory's database.</summary>
internal sealed class SqliteRunStore : IRunStore, IDisposable
{
    private readonly SqliteConnection _connection;
    private readonly Lock _lock = new();

    public SqliteRunStore(string path)
    {
        _connection = new(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
        _connection.Open();
        Execute("""
            PRAGMA journal_mode = WAL;
            PRAGMA synchronous = NORMAL;
            CREATE TABLE IF NOT EXISTS stored (run TEXT NOT NULL, key TEXT NOT NULL, value BLOB NOT NULL, PRIMARY KEY (run, key));
            """);
    }

    public Task<byte[]?> Read(string run, string key) => Task.FromResult((byte[]?)Execute("SELECT value FROM stored WHERE run = $1 AND key = $2", run, key));

    public Task Write(string run, string key, byte[] value) => Task.FromResult(Execute("INSERT OR REPLACE INTO stored VALUES ($1, $2, $3)", run, key, value));

    public Task Delete(string run) => Task.FromResult(Execute("DELETE FROM stored WHERE run = $1", run));

    public void Dispose()
    {
        lock (_lock)
        {
            _connection.Dispose();
        }
    }

    private object? Execute(string sql, params ReadOnlySpan<object> values)
    {
        lock (_lock)
        {
            using SqliteCommand command = _connection.CreateCommand();
            command.CommandText = sql;
            for (int index = 0; index < values.Length; index++)
            {
                command.Parameters.AddWithValue($"${index + 1}", values[index]);
            }

            return command.ExecuteScalar();
        }
    }
}
