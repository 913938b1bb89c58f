using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>What a <see cref="Chart"/> is asked.</summary>
/// <param name="Target">If given, only derivations of this output are found.</param>
internal sealed record ChartQuery(Token[] Input, Target? Target = null)
{
    public Token Class { get; init; } = Token.MapsTo;

    /// <summary>
    /// A strict search skips or copies a word only if training did so or no rule knows the word, and puts two marks side by side only
    /// if training did so. A lenient search merely pays the weights for such steps.
    /// </summary>
    public bool IsLenient { get; init; }
}
