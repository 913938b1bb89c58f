using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Data;

internal static class Spaces
{
    /// <summary>White space, and the characters without width that come with pasted text.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool IsOne(char character) => char.IsWhiteSpace(character) || character is '\u200B' or '\u2060' or '\uFEFF';

    [MethodImpl(Jit.Inline)]
    public static ReadOnlySpan<char> TrimStart(ReadOnlySpan<char> text)
    {
        int start = 0;
        while (start < text.Length && IsOne(text[start]))
        {
            start++;
        }

        return text[start..];
    }

    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        for (text = TrimStart(text); !text.IsEmpty && IsOne(text[^1]);)
        {
            text = text[..^1];
        }

        return text;
    }

    /// <summary>The text with one plain space between its words, and none around them.</summary>
    public static string Collapse(ReadOnlySpan<char> text) =>
        string.Join(
            ' ',
            string.Concat(text.ToArray().Select(character => IsOne(character) ? ' ' : character))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );
}
