using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging;

namespace MetaQnl.Hosting;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>A silo's log: one line for each event, with a fault's message and not its stack. As JSON, an event's fields are keys.</summary>
internal sealed class LineLog(Action<string> write, LogFormat format) : ILoggerProvider, ILogger
{
    private const int LongestMessage = 600;

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Say(string message) => Log(LogLevel.Information, default, message, null, (text, _) => text);

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        string time = DateTime.UtcNow.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture);
        string message = Shorten($"{formatter(state, exception)} {exception?.Message}");
        if (format == LogFormat.Text)
        {
            write($"{time} {(logLevel > LogLevel.Information ? $"{logLevel}: " : "")}{message}");
            return;
        }

        var line = new JsonObject
        {
            ["time"] = time,
            ["level"] = logLevel.ToString().ToLowerInvariant(),
            ["message"] = message,
        };
        foreach (
            (string name, object? value) in (state as IEnumerable<KeyValuePair<string, object?>> ?? []).Where(field =>
                field.Key is not ['{', ..]
            )
        )
        {
            line.TryAdd(
                JsonNamingPolicy.CamelCase.ConvertName(name),
                value switch
                {
                    int number => number,
                    double number when double.IsFinite(number) => number,
                    _ => Shorten($"{value}"),
                }
            );
        }

        write(line.ToJsonString());
    }

    public void Dispose() { }

    private static string Shorten(string text) =>
        (text.Length > LongestMessage ? text[..LongestMessage] + "..." : text).ReplaceLineEndings(" ").TrimEnd();
}
