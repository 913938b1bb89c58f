using System.Globalization;
using System.Text;

namespace MetaQnl.Language;

/// <summary>
/// Writes sentences and rules as the paper does: <c>[A] $MAPS_TO$ [B] |- [A] again $MAPS_TO$ [B] [B]</c>. A word that looks
/// like notation gets a backslash before it, and spaces and control characters inside a word become <c>\u</c> and four
/// hexadecimal digits, so every word survives and none can act on a terminal. Characters are written as <see cref="QuotedText"/>
/// where the vocabulary says so. <see cref="NotationReader"/> is the inverse.
/// </summary>
internal static class Notation
{
    public const string Turnstile = "|-";
    public const string Separator = ";";

    /// <summary>The word without characters, which an empty output consists of unless text is exact.</summary>
    public const string EmptyWord = "\\e";

    private const string EmptyText = "\"\"";
    private const int LetterCount = 26;

    public static string Write(this Vocabulary vocabulary, ReadOnlySpan<Token> tokens) => Write(vocabulary, tokens, kinds: null);

    /// <summary>Each token by itself, whatever the vocabulary's <see cref="Quoting"/>.</summary>
    public static string WriteWords(this Vocabulary vocabulary, ReadOnlySpan<Token> tokens) =>
        string.Join(' ', Array.ConvertAll(tokens.ToArray(), token => WriteToken(vocabulary, token)));

    /// <summary>A premise that gives a variable its kind is not written as a premise, but in the conclusion: <c>[A:digits]</c>.</summary>
    public static string Write(this Vocabulary vocabulary, Rule rule)
    {
        Token[] tokens = Numbered(rule);
        var kinds = new Dictionary<Token, Kind>();
        var premises = new List<string>();
        foreach (int index in WrittenOrder(rule))
        {
            ReadOnlySpan<Token> premise = rule.RangeOf(index).In(tokens);
            if (premise is [{ IsVariable: true } variable, var symbol] && StringSymbols.KindOf(symbol) is { } kind)
            {
                kinds[variable] = kind;
            }
            else
            {
                premises.Add(vocabulary.Write(premise));
            }
        }

        string conclusion = Write(vocabulary, rule.RangeOf(rule.PremiseCount).In(tokens), kinds);
        return $"{string.Join($" {Separator} ", premises)} {Turnstile} {conclusion}".TrimStart(' ');
    }

    /// <summary>
    /// The rule's tokens, with its variables numbered as they are written. That is the order in which they first occur. In a string rule
    /// whose premises only constrain or convert the variables of its pattern, it is their order in the conclusion.
    /// </summary>
    public static Token[] Numbered(Rule rule)
    {
        Token[] tokens = [.. rule.Tokens];
        if (rule.Premises.Any(IsBuiltInOrTable))
        {
            return tokens;
        }

        var numbers = new int[rule.VariableCount];
        int used = 0;
        foreach (int index in WrittenOrder(rule).Append(rule.PremiseCount))
        {
            used = rule[index].RenumberInto(tokens.AsSpan(rule.RangeOf(index).Start), numbers, used);
        }

        return tokens;
    }

    /// <summary>The numbers of the rule's premises: first the ordinary ones, then the built-in ones, and then the exceptions.</summary>
    public static IEnumerable<int> WrittenOrder(Rule rule) =>
        Enumerable
            .Range(0, rule.PremiseCount)
            .OrderBy(index => (ExceptionPremise.IsException(rule[index]), BuiltIns.IsBuiltIn(rule[index])));

    /// <summary>A word as it is, without escapes. Any other token is written in notation.</summary>
    public static string Plain(this Vocabulary vocabulary, Token token) =>
        token.IsWord ? vocabulary.NameOf(token) : WriteToken(vocabulary, token);

    /// <summary>The rule's variables, each with the name that it has in the written rule.</summary>
    public static IEnumerable<(string Name, Token Variable)> NamedVariables(Rule rule)
    {
        Token[] written = Numbered(rule);
        var byWrittenIndex = new SortedDictionary<int, Token>();
        for (int at = 0; at < written.Length; at++)
        {
            if (written[at].IsVariable)
            {
                byWrittenIndex[written[at].VariableIndex] = rule.Tokens[at];
            }
        }

        return byWrittenIndex.Select(entry => (VariableName(entry.Key), entry.Value));
    }

    /// <summary>A pattern in the variables of a rule, with those numbered as they are in the written rule.</summary>
    public static Token[] AsNamedIn(Rule rule, Sentence pattern)
    {
        Token[] written = Numbered(rule);
        return Array.ConvertAll(pattern.Tokens.ToArray(), token => token.IsVariable ? written[rule.Tokens.Find(token)] : token);
    }

    public static bool IsVariable(ReadOnlySpan<char> item) => item is ['[', .. var name, ']'] && IsName(name);

    public static bool IsSpecial(ReadOnlySpan<char> item) => item is ['$', .. var name, '$'] && IsName(name);

    /// <summary>Whether a character could move a terminal's cursor or reorder its text.</summary>
    public static bool IsControl(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or '\uFEFF';

    public static string Escape(string word)
    {
        if (word.Length == 0)
        {
            return EmptyWord;
        }

        var text = new StringBuilder(word.Length + 1);
        if (word is Turnstile or Separator or ['#' or '@', ..] || IsVariable(word) || IsSpecial(word))
        {
            text.Append('\\');
        }

        foreach (char character in word)
        {
            if (char.IsWhiteSpace(character) || IsControl(character))
            {
                text.Append(UnicodeEscape.Write(character));
            }
            else if (character == '\\')
            {
                text.Append(@"\\");
            }
            else
            {
                text.Append(character);
            }
        }

        return text.ToString();
    }

    private static bool IsBuiltInOrTable(Sentence premise) =>
        premise.Tokens is [_, var symbol, ..] && (StringSymbols.IsBuiltIn(symbol) || StringSymbols.IsTable(symbol));

    /// <param name="kinds">Each is written at its variable's first occurrence, and is then removed.</param>
    private static string Write(Vocabulary vocabulary, ReadOnlySpan<Token> tokens, Dictionary<Token, Kind>? kinds)
    {
        if (vocabulary.Quoting == Quoting.None)
        {
            return vocabulary.WriteWords(tokens);
        }

        var items = new List<string>();
        Quoting side = Quoting.Inputs;
        ReadOnlySpan<Token> rest = tokens;
        while (!rest.IsEmpty)
        {
            int quotedLength = vocabulary.Quoting.HasFlag(side) ? JoinableWords(vocabulary, rest) : Characters.LeadingCount(rest);
            if (quotedLength > 0)
            {
                string[] characters = Array.ConvertAll(rest[..quotedLength].ToArray(), vocabulary.NameOf);
                items.Add(QuotedText.Write(string.Concat(characters)));
                rest = rest[quotedLength..];
                continue;
            }

            items.Add(WriteOutsideQuotes(vocabulary, rest[0], kinds));
            if (rest[0].IsSpecial)
            {
                side = Quoting.Outputs;
            }

            rest = rest[1..];
        }

        if (vocabulary.Quoting == Quoting.Exact)
        {
            AddEmptyTexts(items, tokens);
        }

        return string.Join(' ', items);
    }

    private static string WriteOutsideQuotes(Vocabulary vocabulary, Token token, Dictionary<Token, Kind>? kinds)
    {
        string item = WriteToken(vocabulary, token);
        if (kinds is not null && kinds.Remove(token, out Kind kind))
        {
            return $"{item[..^1]}:{kind}]";
        }

        return item[0] == QuotedText.Mark ? $"\\{item}" : item;
    }

    /// <summary>Writes <c>""</c> for a side of a symbol that has no text. The symbols of an analysis have no left side.</summary>
    private static void AddEmptyTexts(List<string> items, ReadOnlySpan<Token> tokens)
    {
        if (tokens is [] or [{ IsSpecial: true } and not (FixedTokens.Lemma or FixedTokens.Tag or FixedTokens.NoTag), ..])
        {
            items.Insert(index: 0, EmptyText);
        }

        if (tokens is [.., { IsSpecial: true }])
        {
            items.Add(EmptyText);
        }
    }

    /// <summary>How many of the first tokens are words that come back when their joined text is cut into characters.</summary>
    private static int JoinableWords(Vocabulary vocabulary, ReadOnlySpan<Token> tokens)
    {
        int count = 0;
        string previous = "";
        while (count < tokens.Length && tokens[count].IsWord)
        {
            string word = vocabulary.NameOf(tokens[count]);
            bool isOneCharacter = word.Length > 0 && StringInfo.GetNextTextElementLength(word) == word.Length;
            if (!isOneCharacter || (count > 0 && StringInfo.GetNextTextElementLength(previous + word) != previous.Length))
            {
                break;
            }

            previous = word;
            count++;
        }

        return count;
    }

    private static string WriteToken(Vocabulary vocabulary, Token token)
    {
        if (token.IsVariable)
        {
            return $"[{VariableName(token.VariableIndex)}]";
        }

        if (TheorySymbols.NumberOfPosition(token) is not null)
        {
            return TheorySymbols.NameOf(token);
        }

        return token.IsSpecial ? $"${vocabulary.NameOf(token)}$" : Escape(vocabulary.NameOf(token));
    }

    /// <summary>A to Z, then A1 to Z1, and so on.</summary>
    private static string VariableName(int index)
    {
        char letter = (char)('A' + (index % LetterCount));
        int round = index / LetterCount;
        return round == 0 ? letter.ToString() : string.Create(CultureInfo.InvariantCulture, $"{letter}{round}");
    }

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
}
