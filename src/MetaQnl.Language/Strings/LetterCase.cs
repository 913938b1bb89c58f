using System.Text;

namespace MetaQnl.Language;

/// <summary>The built-in relations between a text and the same text in another case. The order is part of the stored formats.</summary>
internal enum LetterCase
{
    Upper,
    Lower,

    /// <summary>Each run of letters and digits starts in upper case, and goes on in lower case.</summary>
    Title,
}

internal static class LetterCases
{
    public static readonly LetterCase[] All = Enum.GetValues<LetterCase>();

    /// <summary>Converts one code point at a time, by Unicode's simple mappings and for no language in particular.</summary>
    public static string Apply(this LetterCase letterCase, ReadOnlySpan<char> text)
    {
        var converted = new StringBuilder(text.Length);
        bool isInWord = false;
        for (int at = 0; at < text.Length; at += Characters.WidthAt(text, at))
        {
            Rune rune = Characters.RuneAt(text, at);
            bool isUpper = letterCase == LetterCase.Upper || (letterCase == LetterCase.Title && !isInWord);
            Rune other = isUpper ? Rune.ToUpperInvariant(rune) : Rune.ToLowerInvariant(rune);
            converted.Append(other == rune ? text.Slice(at, Characters.WidthAt(text, at)) : other.ToString());
            isInWord = Kind.Contains(CharacterClass.Alphanumeric, rune);
        }

        return converted.ToString();
    }
}
