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
