using System.Text;

namespace MetaQnl.Language;

/// <summary>The shape of a token is what it has in common with tokens that behave like it.</summary>
internal static class Shapes
{
    public const string Vowel = "V";

    /// <summary>
    /// V if the token's first character after any space is a vowel. Otherwise 9 for a digit, A for a capital, a for any other letter, and
    /// the character itself for all else.
    /// </summary>
    public static string Of(string token, string vowels)
    {
        if (token.Length == 0)
        {
            return "";
        }

        int start = token is [' ', _, ..] ? 1 : 0;
        Rune first = Characters.RuneAt(token, start);
        ReadOnlySpan<char> character = token.AsSpan(start, Characters.WidthAt(token, start));
        if (vowels.AsSpan().Contains(character, StringComparison.Ordinal))
        {
            return Vowel;
        }

        if (Rune.IsLetter(first))
        {
            return Rune.IsUpper(first) ? "A" : "a";
        }

        return Rune.IsDigit(first) ? "9" : character.ToString();
    }
}
