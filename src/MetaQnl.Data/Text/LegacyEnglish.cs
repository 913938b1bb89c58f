using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>The marks and endings of <see cref="TextMode.LegacyEnglish"/>. Released models use them, so they never change.</summary>
internal static class LegacyEnglish
{
    private const string Marks = ".,;:!?()\"\u201C\u201D";

    /// <summary>A shorter word that ends with "s", such as "yes" or "its", keeps it.</summary>
    private const int MinInflectedLength = 4;

    public static string WithoutTrailingMarks(string word) => word.AsSpan().TrimEnd(Marks).ToString();

    /// <summary>Splits off the marks at both ends of a word.</summary>
    public static List<string> Split(string word)
    {
        int start = word.Length - word.AsSpan().TrimStart(Marks).Length;
        int end = Math.Max(start, word.AsSpan().TrimEnd(Marks).Length);
        string[] core = start == end ? [] : [word[start..end]];
        return [.. word[..start].Select(char.ToString), .. core, .. word[end..].Select(char.ToString)];
    }

    /// <summary>The word without the ending of the plural or the third person. Exceptions come before the regular endings.</summary>
    public static string BaseForm(string word) =>
        word switch
        {
            "am" or "is" or "are" => "be",
            "were" => "was",
            "has" => "have",
            "does" or "goes" or "undoes" or "echoes" or "vetoes" => word[..^2],
            "heroes" or "potatoes" or "tomatoes" or "focuses" or "buses" => word[..^2],
            "aches" or "caches" or "unties" or "movies" or "cookies" => word[..^1],
            "always" or "perhaps" or "sometimes" or "besides" or "towards" or "whereas" => word,
            "news" or "series" or "species" => word,
            "ours" or "yours" or "hers" or "theirs" => word,
            _ when word.Length < MinInflectedLength || word[^1] != 's' || !word.All(char.IsAsciiLetter) => word,
            [.., 's' or 'u' or 'i', 's'] => word,
            [_, _, .., 'i', 'e', 's'] => word[..^3] + "y",
            [.., 's', 's', 'e', 's'] or [.., 'z', 'z', 'e', 's'] or [.., 'c' or 's', 'h', 'e', 's'] or [.., 'x', 'e', 's'] => word[..^2],
            _ => word[..^1],
        };
}
