using System.Globalization;
using System.Text;
using MetaQnl.Language;

namespace MetaQnl.Cli;

/// <summary>Writes Prolog terms. Text is always quoted and escaped, so a user's words can never be read as code.</summary>
internal static class PrologText
{
    public static string Atom(string text)
    {
        var atom = new StringBuilder("'");
        foreach (char character in text)
        {
            if (Notation.IsControl(character))
            {
                atom.Append(CultureInfo.InvariantCulture, $"\\x{(int)character:X}\\");
            }
            else if (character is '\'' or '\\')
            {
                atom.Append('\\').Append(character);
            }
            else
            {
                atom.Append(character);
            }
        }

        return atom.Append('\'').ToString();
    }

    public static string List(IEnumerable<string> terms) => $"[{string.Join(", ", terms)}]";

    /// <summary>A word is an atom, a special symbol is <c>symbol(Name)</c>, and a position is <c>position(Number)</c>.</summary>
    public static string Term(Token token, Vocabulary words)
    {
        if (TheorySymbols.NumberOfPosition(token) is { } position)
        {
            return string.Create(CultureInfo.InvariantCulture, $"position({position})");
        }

        return token.IsSpecial ? $"symbol({Atom(words.NameOf(token))})" : Atom(words.NameOf(token));
    }

    /// <summary>A list that starts with some tokens and goes on with the list <paramref name="tail"/>.</summary>
    public static string ListWithTail(ReadOnlySpan<Token> start, string tail, Vocabulary words)
    {
        if (start.IsEmpty)
        {
            return tail;
        }

        IEnumerable<string> terms = start.ToArray().Select(token => Term(token, words));
        return $"[{string.Join(", ", terms)}|{tail}]";
    }

    /// <summary>The text of one of the embedded <c>.pl</c> files, without its last line break.</summary>
    public static string Embedded(string name)
    {
        using var reader = new StreamReader(typeof(PrologText).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().TrimEnd('\n');
    }
}
