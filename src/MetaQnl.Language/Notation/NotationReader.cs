using System.Globalization;
using System.Text;

namespace MetaQnl.Language;

/// <summary>
/// Reads <see cref="Notation"/>. Faults carry their column. A reader numbers variables as it meets their names, so all that one reader
/// reads shares its variables, and each rule needs a new reader.
/// </summary>
internal sealed class NotationReader(Vocabulary vocabulary)
{
    private const int FirstColumn = 1;
    private const int MaxItems = (InputLimits.MaxPremises + 1) * (InputLimits.MaxSentenceTokens + 1);

    /// <summary>An answer may be longer than the outputs that it was learned from.</summary>
    private const int MaxExactTokens = 8 * InputLimits.MaxExactCharacters;

    private readonly List<string> _variables = [];

    /// <summary>The premises that were written as the kinds of variables.</summary>
    private readonly OrderedDictionary<Token, Token> _kinds = [];

    /// <summary>The names of the variables read so far, by index.</summary>
    public IReadOnlyList<string> Variables => _variables;

    /// <summary>Whether the names of the <see cref="TheorySymbols"/> stand for them. In a user's data they never do.</summary>
    public bool ReadsTheorySymbols { get; init; }

    /// <summary>Whether <c>$IS_NOT$</c> is that of the <see cref="FixedTokens"/> even so, as it is in a task with terms or sets.</summary>
    public bool HasFixedTokens { get; init; }

    private bool HasQuotes => vocabulary.Quoting != Quoting.None;

    private bool IsExact => vocabulary.Quoting == Quoting.Exact;

    private int MaxTokens => IsExact ? MaxExactTokens : InputLimits.MaxSentenceTokens;

    /// <summary>The line's items between white space, each with its column.</summary>
    /// <param name="hasQuotes">Whether an item that starts with a quotation mark takes in the spaces up to the closing one.</param>
    public static IEnumerable<LineItem> Items(string line, bool hasQuotes = false)
    {
        for (int start = 0; start < line.Length; start++)
        {
            int end = hasQuotes && line[start] == QuotedText.Mark ? QuotedText.EndOf(line, start) : start;
            while (end < line.Length && !char.IsWhiteSpace(line[end]))
            {
                end++;
            }

            if (end > start)
            {
                yield return new LineItem(line[start..end], start + 1);
                start = end;
            }
        }
    }

    /// <summary>All of a line's items, unless there are more than any rule can have.</summary>
    public static List<LineItem> AllItems(string line, bool hasQuotes = false)
    {
        List<LineItem> items = [.. Items(line, hasQuotes).Take(MaxItems + 1)];
        if (items.Count > MaxItems)
        {
            throw items[^1].Fault($"a rule has at most {InputLimits.MaxPremises} premises of {InputLimits.MaxSentenceTokens} tokens");
        }

        return items;
    }

    public Sentence ReadSentence(string line)
    {
        List<Sentence> sentences = ReadSentences(AllItems(line, HasQuotes), FirstColumn, HasQuotes);
        if (sentences.Count != 1)
        {
            throw Fault("expected one sentence; write \\; for the word ;", FirstColumn);
        }

        return sentences[0];
    }

    /// <summary>Reads sentences that are separated by semicolons.</summary>
    /// <param name="column">Where the fault is reported if there are no items.</param>
    public List<Sentence> ReadSentences(IEnumerable<LineItem> items, int column, bool hasQuotes = false)
    {
        var sentences = new List<Sentence>();
        var tokens = new List<Token>();
        bool hasItems = false;
        foreach (LineItem item in items)
        {
            column = item.Column;
            if (item.Text == Notation.Separator)
            {
                EndSentence();
            }
            else
            {
                AddTokens(item, hasQuotes, tokens);
                hasItems = true;
            }
        }

        EndSentence();
        return sentences;

        void EndSentence()
        {
            // Only exact text has an empty sentence, and that must be written as "".
            bool isMissing = IsExact ? !hasItems : tokens.Count == 0;
            if (isMissing)
            {
                throw Fault("a sentence is missing here", column);
            }

            sentences.Add(new Sentence([.. tokens]));
            tokens.Clear();
            hasItems = false;
        }
    }

    /// <summary>Reads a rule as it is written, with its premises in order and its variables as in <see cref="Variables"/>.</summary>
    public (Sentence[] Premises, Sentence Conclusion) ReadRuleParts(string line)
    {
        List<LineItem> items = AllItems(line, HasQuotes);
        int turnstile = items.FindIndex(item => item.Text == Notation.Turnstile);
        if (turnstile < 0)
        {
            throw Fault($"a rule needs {Notation.Turnstile}, with spaces around it, before its conclusion", FirstColumn);
        }

        List<Sentence> premises = [];
        if (turnstile > 0)
        {
            premises = ReadSentences(items.Take(turnstile), FirstColumn, HasQuotes);
        }

        List<Sentence> conclusions = ReadSentences(items.Skip(turnstile + 1), items[turnstile].Column, HasQuotes);
        premises.AddRange(_kinds.Select(kind => new Sentence([kind.Key, kind.Value])));
        if (premises.Count > InputLimits.MaxPremises)
        {
            throw Fault($"a rule has at most {InputLimits.MaxPremises} premises", FirstColumn);
        }

        if (conclusions.Count > 1)
        {
            throw items[turnstile].Fault("a rule has only one conclusion; write \\; for the word ;");
        }

        return ([.. premises], conclusions[0]);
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

        if (!IsExact && item == "$ANSWER$")
        {
            return TheorySymbols.Answer;
        }

        if (Notation.IsVariable(item))
        {
            return VariableNamed(item[1..^1], column);
        }

        if (ReadsTheorySymbols && TheoryToken(item) is { } token)
        {
            if (IsExact)
            {
                throw Fault(TheoryValidity.OnlyInTheories(token), column);
            }

            return token;
        }

        if (IsExact)
        {
            return Notation.IsSpecial(item) ? StringSymbol(item, column) : VariableWithKind(item, column);
        }

        return Notation.IsSpecial(item) ? vocabulary.Special(item.AsSpan()[1..^1]) : vocabulary.Word(Unescape(item, column));
    }

    /// <summary>The inverse of <see cref="Notation.Escape"/>.</summary>
    public static string Unescape(string item, int column)
    {
        if (item == Notation.EmptyWord)
        {
            return "";
        }

        var word = new StringBuilder(item.Length);
        int at = 0;
        while (at < item.Length)
        {
            if (item[at] != '\\')
            {
                word.Append(item[at]);
                at++;
            }
            else if (UnicodeEscape.Read(item.AsSpan(at)) is { } unit && !char.IsSurrogate(unit))
            {
                word.Append(unit);
                at += UnicodeEscape.Length;
            }
            else if (at + 1 < item.Length && !char.IsLetterOrDigit(item[at + 1]))
            {
                word.Append(item[at + 1]);
                at += 2;
            }
            else
            {
                throw Fault("unknown escape; write \\\\ for a backslash", column + at);
            }
        }

        return word.ToString();
    }

    private static InputException Fault(string cause, int column) => new(cause) { Column = column };

    private static InputException UnknownKind(int column)
    {
        string classes = string.Join(", ", Enum.GetValues<CharacterClass>().Select(Spelling.Spell));
        return Fault($"a kind is one of {classes}, a length from 1 to {Kind.MaxLength}, or both, as in [A:digits:4]", column);
    }

    private void AddTokens(LineItem item, bool hasQuotes, List<Token> tokens)
    {
        if (hasQuotes && item.Text[0] == QuotedText.Mark)
        {
            tokens.AddRange(CharactersOf(QuotedText.Read(item.Text, item.Column)));
        }
        else
        {
            tokens.Add(ReadToken(item.Text, item.Column));
        }

        if (tokens.Count > MaxTokens)
        {
            throw item.Fault($"a sentence has at most {MaxTokens} tokens");
        }
    }

    private Token? TheoryToken(string item)
    {
        Token? token = Notation.IsSpecial(item) ? TheorySymbols.Named(item[1..^1]) : TheorySymbols.PositionNamed(item);
        return token == TheorySymbols.IsNot && HasFixedTokens ? null : token;
    }

    private Token VariableNamed(string name, int column)
    {
        if (!_variables.Contains(name))
        {
            if (_variables.Count >= InputLimits.MaxVariables)
            {
                throw Fault($"at most {InputLimits.MaxVariables} variables are allowed", column);
            }

            _variables.Add(name);
        }

        return Tokens.Variable(_variables.IndexOf(name));
    }

    /// <summary>Reads an item such as <c>[A:digits:4]</c>.</summary>
    private Token VariableWithKind(string item, int column)
    {
        if (item.Split(':', 2) is not [var start, [.. var kindName, ']']] || !Notation.IsVariable($"{start}]"))
        {
            throw Fault($"expected a variable, a symbol or text in quotation marks, not {Spelling.Quote(item)}", column);
        }

        Kind kind = Kind.Parse(kindName) ?? throw UnknownKind(column);
        Token variable = VariableNamed(start[1..], column);
        if (kind != Kind.Any && !_kinds.TryAdd(variable, StringSymbols.Of(kind)))
        {
            throw Fault($"{start}] has a kind already", column);
        }

        return variable;
    }

    private Token StringSymbol(string item, int column)
    {
        string name = item[1..^1];
        if (name is "MAPS_TO" or "LEMMA" or "TAG" or "NO_TAG")
        {
            return vocabulary.Special(name);
        }

        return StringSymbols.Named(name) ?? throw Fault($"string rules have no symbol {item}", column);
    }

    private Token[] CharactersOf(string text)
    {
        if (IsExact)
        {
            return Characters.Of(text);
        }

        var words = new List<Token>();
        ReadOnlySpan<char> rest = text;
        while (!rest.IsEmpty)
        {
            int length = StringInfo.GetNextTextElementLength(rest);
            words.Add(vocabulary.Word(rest[..length]));
            rest = rest[length..];
        }

        return [.. words];
    }
}
