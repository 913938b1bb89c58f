namespace MetaQnl.Benchmarks;

/// <summary>A benchmark cannot start as it was asked to. The message is printed without a stack trace.</summary>
internal sealed class UsageException(string message) : Exception(message);
