namespace MetaQnl.Grains;

/// <summary>Stored state that cannot be used: it is damaged, newer than this program, or locked. It is left as it is.</summary>
[GenerateSerializer]
internal sealed class StoredStateException(string message) : Exception(message);

/// <summary>The store is full or out of reach. Nothing is wrong with the run, which can go on once the store is back.</summary>
[GenerateSerializer]
internal sealed class StorageException(string message) : Exception(message);

/// <summary>Someone else has moved the run on, so this attempt is out of date.</summary>
[GenerateSerializer]
internal sealed class SupersededException() : Exception("the run was changed by someone else");

/// <summary>Work on one example went wrong. The message names it.</summary>
[GenerateSerializer]
internal sealed class ExampleFailedException(string message) : Exception(message);

/// <summary>
/// A learner cannot take the run's data, because it has a fault or is beyond a limit. The message says which, and what to do.
/// </summary>
[GenerateSerializer]
internal sealed class RefusedException(string message, bool isBadInput) : Exception(message)
{
    [Id(0)]
    public bool IsBadInput { get; } = isBadInput;
}
