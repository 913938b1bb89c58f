namespace MetaQnl.Data;

internal static class TruthWords
{
    public const string Expected = "true or false, yes or no, or 1 or 0";

    /// <summary>The truth value as people and spreadsheets write it, or null if the text is none.</summary>
    public static bool? Read(string text) =>
        Spaces.Trim(text).ToString().ToLowerInvariant() switch
        {
            "true" or "t" or "yes" or "y" or "1" or "1.0" => true,
            "false" or "f" or "no" or "n" or "0" or "0.0" => false,
            _ => null,
        };
}
