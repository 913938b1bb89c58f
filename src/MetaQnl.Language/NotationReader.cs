using System.Globalization;
using System.Text;

namespace MetaQnl.Language;

/// <summary>Reads one line of <see cref="Notation"/>. Faults carry their column.</summary>
internal sealed class NotationReader(Vocabulary vocabulary)
{
    private readonly List<string> _variables = [];

    /// <summary>The names of the variables read so far, by index.</summary>
    public IReadOnlyList<string> Variables => _variables;

    /// <summary>The line's items between white space, each with its column.</summary>
    public static IEnumerable<(string Text, int Column)> Items(string line, int from = 0)
    {
        for (int start = from; start < line.Length; start++)
        {
            int end = start;
            while (end < line.Length && !char.IsWhiteSpace(line[end]))
            {
                end++;
            }

            if (end > start)
            {
                yield return (line[start..end], start + 1);
                start = end;
            }
        }
    }

    /// <summary>All of a line's items, unless there are more than any rule can have.</summary>
    public static List<(string Text, int Column)> AllItems(string line)
    {
        const int Most = (Limits.Premises + 1) * (Limits.SentenceTokens + 1);
        List<(string Text, int Column)> items = [.. Items(line).Take(Most + 1)];
        return items.Count <= Most
            ? items
            : throw Fault($"a rule has at most {Limits.Premises} premises of {Limits.SentenceTokens} tokens", items[^1].Column);
    }

    public Sentence ReadSentence(string line) =>
        ReadSentences(AllItems(line), 1) is [var only] ? only : throw Fault("expected one sentence; write \\; for the word ;", 1);

    /// <summary>Reads sentences that are separated by semicolons.</summary>
    public List<Sentence> ReadSentences(IEnumerable<(string Text, int Column)> items, int column)
    {
        var sentences = new List<Sentence>();
        var tokens = new List<Token>();
        foreach ((string text, int at) in items)
        {
            column = at;
            if (text == Notation.Separator)
            {
                End();
            }
            else
            {
                tokens.Add(
                    tokens.Count < Limits.SentenceTokens
                        ? ReadToken(text, at)
                        : throw Fault($"a sentence has at most {Limits.SentenceTokens} tokens", at)
                );
            }
        }

        End();
        return sentences;

        void End()
        {
            sentences.Add(tokens.Count > 0 ? new([.. tokens]) : throw Fault("a sentence is missing here", column));
            tokens.Clear();
        }
    }

    /// <summary>Reads a rule as it is written, with its premises in order and its variables as in <see cref="Variables"/>.</summary>
    public (Sentence[] Premises, Sentence Conclusion) ReadRuleParts(string line)
    {
        List<(string Text, int Column)> items = AllItems(line);
        int turnstile = items.FindIndex(item => item.Text == Notation.Turnstile);
        if (turnstile < 0)
        {
            throw Fault($"a rule needs {Notation.Turnstile}, with spaces around it, before its conclusion", 1);
        }

        List<Sentence> premises = turnstile == 0 ? [] : ReadSentences(items.Take(turnstile), 1);
        List<Sentence> conclusions = ReadSentences(items.Skip(turnstile + 1), items[turnstile].Column);
        return premises.Count > Limits.Premises ? throw Fault($"a rule has at most {Limits.Premises} premises", 1)
            : conclusions.Count > 1 ? throw Fault("a rule has only one conclusion; write \\; for the word ;", items[turnstile].Column)
            : ([.. premises], conclusions[0]);
    }

    public Rule ReadRule(string line)
    {
        (Sentence[] premises, Sentence conclusion) = ReadRuleParts(line);
        return Rule.Create(premises, conclusion);
    }

    public Token ReadToken(string item, int column)
    {
        if (item == Notation.Turnstile)
        {
            throw Fault($"unexpected {item}; write \\{item} for the word", column);
        }

        if (!Notation.IsVariable(item))
        {
            return Notation.IsSpecial(item) ? vocabulary.Special(item.AsSpan()[1..^1]) : vocabulary.Word(Unescape(item, column));
        }

        string name = item[1..^1];
        if (!_variables.Contains(name))
        {
            _variables.Add(
                _variables.Count < Limits.Variables ? name : throw Fault($"at most {Limits.Variables} variables are allowed", column)
            );
        }

        return Tokens.Variable(_variables.IndexOf(name));
    }

    public static string Unescape(string item, int column)
    {
        var word = new StringBuilder(item.Length);
        for (int at = 0; at < item.Length; at++)
        {
            if (item[at] != '\\')
            {
                word.Append(item[at]);
            }
            else if (
                item.AsSpan(at + 1) is ['u', _, _, _, _, ..]
                && ushort.TryParse(item.AsSpan(at + 2, 4), NumberStyles.AllowHexSpecifier, null, out ushort code)
                && !char.IsSurrogate((char)code)
            )
            {
                word.Append((char)code);
                at += 5;
            }
            else
            {
                word.Append(
                    ++at < item.Length && !char.IsLetterOrDigit(item[at])
                        ? item[at]
                        : throw Fault("unknown escape; write \\\\ for a backslash", column + at - 1)
                );
            }
        }

        return word.ToString();
    }

    private static InputException Fault(string cause, int column) => new(cause) { Column = column };
}
