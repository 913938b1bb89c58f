using Microsoft.Extensions.Logging;

namespace MetaQnl.Hosting;

/// <summary>A silo's log: one line for each event, with a fault's message and not its stack.</summary>
internal sealed class LineLog(Action<string> write) : ILoggerProvider, ILogger
{
    private const int LongestLine = 600;

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        string line = $"{(logLevel > LogLevel.Information ? $"{logLevel}: " : "")}{formatter(state, exception)} {exception?.Message}".ReplaceLineEndings(" ").TrimEnd();
        write(line.Length > LongestLine ? line[..LongestLine] + "..." : line);
    }

    public void Dispose()
    {
    }
}
