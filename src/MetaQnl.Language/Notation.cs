using System.Globalization;
using System.Text;

namespace MetaQnl.Language;

/// <summary>
/// Writes sentences and rules as the paper does: <c>[A] $MAPS_TO$ [B] |- [A] again $MAPS_TO$ [B] [B]</c>. A word that looks
/// like notation gets a backslash before it, and spaces and control characters inside a word become <c>\u</c> and four
/// hexadecimal digits, so every word survives and none can act on a terminal. <see cref="NotationReader"/> is the inverse.
/// </summary>
internal static class Notation
{
    public const string Turnstile = "|-";
    public const string Separator = ";";

    public static string Write(this Vocabulary vocabulary, ReadOnlySpan<Token> tokens)
    {
        var text = new StringBuilder();
        foreach (Token token in tokens)
        {
            text.Append(text.Length == 0 ? "" : " ")
                .Append(
                    token.IsVariable ? $"[{VariableName(token.VariableIndex)}]"
                    : token.IsSpecial ? $"${vocabulary.NameOf(token)}$"
                    : Escape(vocabulary.NameOf(token))
                );
        }

        return text.ToString();
    }

    public static string Write(this Vocabulary vocabulary, Rule rule)
    {
        Token[] tokens = rule.Tokens.Renumbered();
        string premises = string.Join(
            $" {Separator} ",
            Enumerable.Range(0, rule.PremiseCount).Select(index => vocabulary.Write(rule.RangeOf(index).In(tokens)))
        );
        return $"{premises} {Turnstile} {vocabulary.Write(rule.RangeOf(rule.PremiseCount).In(tokens))}".TrimStart(' ');
    }

    public static string Plain(this Vocabulary vocabulary, Token token) =>
        token.IsWord ? vocabulary.NameOf(token) : vocabulary.Write([token]);

    /// <summary>The rule's variables, each with the name that it has in the written rule.</summary>
    public static IEnumerable<(string Name, Token Variable)> NamedVariables(Rule rule) =>
        rule.Tokens.ToArray().Where(token => token.IsVariable).Distinct().Select((variable, index) => (VariableName(index), variable));

    public static bool IsVariable(ReadOnlySpan<char> item) => item is ['[', .. var name, ']'] && IsName(name);

    public static bool IsSpecial(ReadOnlySpan<char> item) => item is ['$', .. var name, '$'] && IsName(name);

    /// <summary>Whether a character could move a terminal's cursor or reorder its text.</summary>
    public static bool IsControl(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or '\uFEFF';

    private static string VariableName(int index) =>
        index < 26
            ? ((char)('A' + index)).ToString()
            : string.Create(CultureInfo.InvariantCulture, $"{(char)('A' + (index % 26))}{index / 26}");

    private static bool IsName(ReadOnlySpan<char> name)
    {
        foreach (char character in name)
        {
            if (!char.IsAsciiLetterOrDigit(character) && character != '_')
            {
                return false;
            }
        }

        return name.Length > 0;
    }

    public static string Escape(string word)
    {
        var text = new StringBuilder(word.Length + 1);
        if (word is Turnstile or Separator or ['#' or '@', ..] || IsVariable(word) || IsSpecial(word))
        {
            text.Append('\\');
        }

        foreach (char character in word)
        {
            if (char.IsWhiteSpace(character) || IsControl(character))
            {
                text.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}");
            }
            else
            {
                text.Append(character, character == '\\' ? 2 : 1);
            }
        }

        return text.ToString();
    }
}
