namespace MetaQnl.Language;

/// <summary>
/// The text that a <see cref="TextMode"/> keeps in one word with a blank, such as the full stop of <c>___.</c> under
/// <see cref="TextMode.Verbatim"/>. The query's variable stands for that whole word, but the answer is shown without these.
/// </summary>
internal sealed record Affixes(string Before, string After)
{
    public static Affixes None { get; } = new("", "");

    /// <summary>Takes them off a text that has both, and something between them.</summary>
    public bool TryRemove(ref string text)
    {
        bool hasBoth =
            text.Length > Before.Length + After.Length
            && text.StartsWith(Before, StringComparison.Ordinal)
            && text.EndsWith(After, StringComparison.Ordinal);
        if (hasBoth)
        {
            text = text[Before.Length..^After.Length];
        }

        return hasBoth;
    }
}
