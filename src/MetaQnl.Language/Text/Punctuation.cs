using System.Globalization;
using System.Text;

namespace MetaQnl.Language;

/// <summary>
/// The text mode in which each punctuation mark is a token of its own, and text can still be written back as it was spelled.
/// <para>
/// A mark carries a <see cref="Tie"/> on each side on which no space stood, so <c>f(x, y)</c> is the tokens <c>f</c>, <c>‿(‿</c>,
/// <c>x</c>, <c>‿,</c>, <c>y</c> and <c>‿)</c>. Between two marks the tie belongs to the second. Words never carry a tie, so a word is
/// the same token wherever it stands.
/// </para>
/// </summary>
internal static class Punctuation
{
    public const char Tie = '‿';

    /// <summary>Stands for a tie that the text itself holds.</summary>
    private const string LiteralTie = "<‿>";

    private const string Opening = "([{";
    private const string Closing = ")]}";
    private const string Separators = ",;";

    public static bool OccursIn(ReadOnlySpan<char> text)
    {
        foreach (char character in text)
        {
            if (!char.IsAsciiLetterOrDigit(character) && IsMarkCharacter(character))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Splits text that holds no white space.</summary>
    /// <param name="keepsHyphens">Whether a word such as "son-in-law" stays whole.</param>
    public static List<string> Split(ReadOnlySpan<char> item, bool keepsHyphens = false)
    {
        List<string> pieces = Pieces(item, keepsHyphens);

        // An operator such as "<=" or "->" that stands between spaces is one token.
        if (pieces.Count > 1 && pieces.TrueForAll(IsMarkCharacter) && !item.ContainsAny(Opening + Closing + Separators + Tie))
        {
            return [item.ToString()];
        }

        var tokens = new List<string>(pieces.Count);
        for (int index = 0; index < pieces.Count; index++)
        {
            string piece = pieces[index];
            if (IsMarkCharacter(piece))
            {
                bool tiesRight = index + 1 < pieces.Count && !IsMarkCharacter(pieces[index + 1]);
                piece = Tied(piece, left: index > 0, tiesRight);
            }

            tokens.Add(piece);
        }

        return tokens;
    }

    /// <summary>The inverse of splitting: tokens as text, with a space wherever there is no tie.</summary>
    public static string Join(IEnumerable<string> tokens)
    {
        var text = new StringBuilder();
        bool isTied = true;
        foreach (string token in tokens)
        {
            (string bare, bool left, bool right) = Untied(token);
            if (!isTied && !left)
            {
                text.Append(' ');
            }

            text.Append(bare);
            isTied = right;
        }

        return text.ToString();
    }

    /// <summary>A line of notation for people to read, with each tied mark against its neighbours.</summary>
    public static string Shown(string line)
    {
        if (!line.Contains(Tie, StringComparison.Ordinal))
        {
            return line;
        }

        string text = line.TrimStart(' ');
        string indent = line[..^text.Length];
        return indent + Join(text.Split(' '));
    }

    /// <summary>Whether a token of any text mode holds punctuation only.</summary>
    public static bool IsMark(string token) => Pieces(token, keepsHyphens: false).TrueForAll(IsMarkCharacter);

    /// <summary>1 for an opening bracket, -1 for a closing one, and otherwise 0.</summary>
    public static int BracketOf(string token) =>
        Untied(token).Bare switch
        {
            [var only] when Opening.Contains(only) => 1,
            [var only] when Closing.Contains(only) => -1,
            _ => 0,
        };

    public static bool IsSeparator(string token) => Untied(token).Bare is [var only] && Separators.Contains(only);

    private static string Tied(string mark, bool left, bool right)
    {
        string body = mark is [Tie] ? LiteralTie : mark;
        return $"{(left ? Tie : "")}{body}{(right ? Tie : "")}";
    }

    private static UntiedToken Untied(string token)
    {
        bool left = token is [Tie, _, ..];
        bool right = token is [.., _, Tie];
        int start = left ? 1 : 0;
        int end = right ? token.Length - 1 : token.Length;
        string bare = token[start..Math.Max(start, end)];
        if (bare == LiteralTie)
        {
            return new UntiedToken($"{Tie}", left, right);
        }

        // Only a mark has ties. Any other token stays as it is.
        return IsMarkCharacter(bare) ? new UntiedToken(bare, left, right) : new UntiedToken(token, TiedLeft: false, TiedRight: false);
    }

    /// <summary>Runs of letters and digits, and single marks.</summary>
    private static List<string> Pieces(ReadOnlySpan<char> item, bool keepsHyphens)
    {
        var pieces = new List<string>();
        int wordStart = 0;
        for (int at = 0; at < item.Length; at++)
        {
            if (!IsMarkCharacter(item[at]) || IsInsideWord(item, at, keepsHyphens))
            {
                continue;
            }

            if (at > wordStart)
            {
                pieces.Add(item[wordStart..at].ToString());
            }

            pieces.Add(item[at].ToString());
            wordStart = at + 1;
        }

        if (wordStart < item.Length)
        {
            pieces.Add(item[wordStart..].ToString());
        }

        return pieces;
    }

    /// <summary>An apostrophe between letters, a point between digits, or a hyphen that is kept.</summary>
    private static bool IsInsideWord(ReadOnlySpan<char> item, int at, bool keepsHyphens)
    {
        if (at == 0 || at == item.Length - 1)
        {
            return false;
        }

        return item[at] switch
        {
            '\'' or '’' => char.IsLetter(item[at - 1]) && char.IsLetter(item[at + 1]),
            '.' => char.IsDigit(item[at - 1]) && char.IsDigit(item[at + 1]),
            '-' or '\u2010' or '\u2011' => keepsHyphens && !IsMarkCharacter(item[at - 1]) && !IsMarkCharacter(item[at + 1]),
            _ => false,
        };
    }

    private static bool IsMarkCharacter(string piece) => piece is [var only] && IsMarkCharacter(only);

    private static bool IsMarkCharacter(char character) =>
        character != '_'
        && (
            char.IsPunctuation(character)
            || char.GetUnicodeCategory(character) is UnicodeCategory.MathSymbol or UnicodeCategory.CurrencySymbol
        );

    /// <summary>A token without its ties, and the sides on which it had them.</summary>
    private readonly record struct UntiedToken(string Bare, bool TiedLeft, bool TiedRight);
}
