using System.Globalization;
using System.Text;

namespace MetaQnl.Language;

/// <summary>
/// Text between double quotation marks, as rules over characters are written. A backslash stands before a quotation mark or another
/// backslash. <c>\t</c> is a tab, <c>\n</c> a line break, and <c>\u</c> with four hexadecimal digits any other control character.
/// </summary>
internal static class QuotedText
{
    public const char Mark = '"';

    public static string Write(string text)
    {
        var quoted = new StringBuilder(text.Length + 2).Append(Mark);
        for (int at = 0; at < text.Length; at += Characters.WidthAt(text, at))
        {
            char unit = text[at];
            int width = Characters.WidthAt(text, at);
            if (unit is Mark or '\\' or '\t' or '\n')
            {
                quoted
                    .Append('\\')
                    .Append(
                        unit switch
                        {
                            '\t' => 't',
                            '\n' => 'n',
                            _ => unit,
                        }
                    );
            }
            else if (Notation.IsControl(unit) || (char.IsWhiteSpace(unit) && unit != ' ') || (char.IsSurrogate(unit) && width == 1))
            {
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)unit:X4}");
            }
            else
            {
                quoted.Append(text, at, width);
            }
        }

        return quoted.Append(Mark).ToString();
    }

    /// <summary>The place after the quotation mark that closes the one at the start, or the line's length if none does.</summary>
    public static int EndOf(string line, int start)
    {
        for (int at = start + 1; at < line.Length; at += line[at] == '\\' ? 2 : 1)
        {
            if (line[at] == Mark)
            {
                return at + 1;
            }
        }

        return line.Length;
    }

    public static string Read(string item, int column)
    {
        if (item is not [Mark, ..])
        {
            throw new InputException($"expected text in quotation marks, not {Spelling.Quote(item)}") { Column = column };
        }

        var text = new StringBuilder(item.Length);
        for (int at = 1; at < item.Length; at++)
        {
            if (item[at] == Mark)
            {
                return at == item.Length - 1
                    ? text.ToString()
                    : throw new InputException("a space must follow a closing quotation mark") { Column = column + at };
            }

            text.Append(item[at] == '\\' ? ReadEscape(item, ref at, column) : item[at]);
        }

        throw new InputException("this quotation mark is never closed") { Column = column };
    }

    /// <param name="at">The place of the backslash, and afterwards that of the escape's last character.</param>
    private static char ReadEscape(string item, ref int at, int column)
    {
        ReadOnlySpan<char> rest = item.AsSpan(at + 1);
        if (rest is ['u', _, _, _, _, ..] && ushort.TryParse(rest[1..5], NumberStyles.AllowHexSpecifier, null, out ushort code))
        {
            at += 5;
            return (char)code;
        }

        at++;
        return rest switch
        {
            ['t', ..] => '\t',
            ['n', ..] => '\n',
            [Mark or '\\', ..] => rest[0],
            _ => throw new InputException("unknown escape; write \\\\ for a backslash") { Column = column + at - 1 },
        };
    }
}
