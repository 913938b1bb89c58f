using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace MetaQnl.Language;

/// <summary>
/// Text as tokens, one for each Unicode code point. The token holds the code point itself, so any text comes back unchanged, and no
/// vocabulary grows with the data.
/// </summary>
internal static class Characters
{
    /// <summary>Tokens with this index or a higher one mean the same in every vocabulary. It is part of the stored formats.</summary>
    public const int FirstFixedIndex = 1 << 29;

    /// <summary>Stands between the columns of an input that has several.</summary>
    public const char ColumnSeparator = '\t';

    private const int MaxStackCharacters = 512;

    extension(Token token)
    {
        /// <summary>Whether it is a character, or one of the <see cref="StringSymbols"/> or <see cref="TheorySymbols"/>.</summary>
        public bool IsFixed => token.VocabularyIndex >= FirstFixedIndex;

        public bool IsCharacter => token.IsWord && token.IsFixed && !TheorySymbols.Has(token);

        public int CodePoint => token.VocabularyIndex - FirstFixedIndex;
    }

    public static Token Of(int codePoint) => Tokens.Word(FirstFixedIndex + codePoint);

    [MethodImpl(Jit.Hot)]
    public static Token[] Of(ReadOnlySpan<char> text)
    {
        var tokens = new Token[text.Length];
        int count = 0;
        int at = 0;
        while (at < text.Length)
        {
            int width = WidthAt(text, at);
            tokens[count] = Of(width == 2 ? char.ConvertToUtf32(text[at], text[at + 1]) : text[at]);
            count++;
            at += width;
        }

        return count == tokens.Length ? tokens : tokens[..count];
    }

    [MethodImpl(Jit.Hot)]
    public static string Text(ReadOnlySpan<Token> characters)
    {
        // A code point takes one or two UTF-16 units.
        int maxLength = 2 * characters.Length;
        Span<char> text = maxLength <= MaxStackCharacters ? stackalloc char[MaxStackCharacters] : new char[maxLength];
        int length = 0;
        foreach (Token character in characters)
        {
            if (character.CodePoint <= char.MaxValue)
            {
                text[length] = (char)character.CodePoint;
                length++;
            }
            else
            {
                length += new Rune(character.CodePoint).EncodeToUtf16(text[length..]);
            }
        }

        return new string(text[..length]);
    }

    /// <summary>How many characters the tokens start with.</summary>
    public static int LeadingCount(ReadOnlySpan<Token> tokens)
    {
        int count = 0;
        while (count < tokens.Length && tokens[count].IsCharacter)
        {
            count++;
        }

        return count;
    }

    /// <summary>The same in every process, unlike <see cref="string.GetHashCode()"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong StableHash(ReadOnlySpan<char> text)
    {
        ulong hash = (ulong)text.Length;
        foreach (char unit in text)
        {
            hash = Phrases.HashStep(hash, unit + 1UL);
        }

        return hash;
    }

    /// <summary>How many UTF-16 units the code point at this place takes.</summary>
    [MethodImpl(Jit.Inline)]
    public static int WidthAt(ReadOnlySpan<char> text, int at) =>
        char.IsHighSurrogate(text[at]) && at + 1 < text.Length && char.IsLowSurrogate(text[at + 1]) ? 2 : 1;

    /// <summary>The code point at this place. Half of a surrogate pair counts as the replacement character.</summary>
    [MethodImpl(Jit.Inline)]
    public static Rune RuneAt(ReadOnlySpan<char> text, int at) =>
        Rune.DecodeFromUtf16(text[at..], out Rune rune, out _) == OperationStatus.Done ? rune : Rune.ReplacementChar;

    /// <summary>Whether it is an accent or a vowel sign, which belongs to the character before it.</summary>
    public static bool IsMark(Rune rune) =>
        !rune.IsAscii
        && Rune.GetUnicodeCategory(rune)
            is UnicodeCategory.NonSpacingMark
                or UnicodeCategory.SpacingCombiningMark
                or UnicodeCategory.EnclosingMark;
}
