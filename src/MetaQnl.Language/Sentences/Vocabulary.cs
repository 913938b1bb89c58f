namespace MetaQnl.Language;

/// <summary>
/// Interns words and special symbols. It belongs to one run or model; a thread that adds words takes a <see cref="Fork"/>.
/// </summary>
internal sealed class Vocabulary
{
    private readonly List<(string Name, Token Token)> _entries;
    private readonly Dictionary<string, Token> _words;
    private readonly Dictionary<string, Token> _specials;

    public Vocabulary()
    {
        _entries = [];
        _words = new(StringComparer.Ordinal);
        _specials = new(StringComparer.Ordinal);

        // In the order that gives the constants of Token their values.
        Special("MAPS_TO");
        Special("TRUE");
        Special("FALSE");
    }

    private Vocabulary(Vocabulary source)
    {
        _entries = [.. source._entries];
        _words = new(source._words, StringComparer.Ordinal);
        _specials = new(source._specials, StringComparer.Ordinal);
        Quoting = source.Quoting;
    }

    public int Count => _entries.Count;

    /// <summary>How sentences in its tokens are written and read.</summary>
    public Quoting Quoting { get; set; }

    public Token this[int index] => _entries[index].Token;

    public Vocabulary Fork() => new(this);

    /// <summary>Spellings that differ only in how accents are composed are one word.</summary>
    public Token Word(ReadOnlySpan<char> name) => Intern(_words, name, Tokens.Word(Count));

    public Token Special(ReadOnlySpan<char> name) => Intern(_specials, name, Tokens.Special(Count));

    public string NameOf(Token token)
    {
        if (!token.IsFixed)
        {
            return _entries[token.VocabularyIndex].Name;
        }

        if (TheorySymbols.Has(token))
        {
            return TheorySymbols.NameOf(token);
        }

        return token.IsSpecial ? StringSymbols.NameOf(token) : Characters.Text([token]);
    }

    /// <summary>The token here for one of another vocabulary.</summary>
    public Token Import(Token token, Vocabulary source)
    {
        if (token.IsVariable || token.IsFixed)
        {
            return token;
        }

        string name = source.NameOf(token);
        return token.IsSpecial ? Special(name) : Word(name);
    }

    /// <summary>Adds a stored entry at the next index, even if it is another spelling of a word that is here.</summary>
    public void Restore(string name, bool isSpecial)
    {
        Token token = isSpecial ? Tokens.Special(Count) : Tokens.Word(Count);
        Dictionary<string, Token> table = isSpecial ? _specials : _words;
        string composed = Composition.Compose(name);
        _entries.Add((composed, token));
        table.TryAdd(composed, token);
    }

    /// <summary>Adds every entry of another vocabulary, and returns the token that each has here, by its index there.</summary>
    public Token[] Absorb(Vocabulary other) => [.. other._entries.Select(entry => Import(entry.Token, other))];

    /// <param name="next">The token that the name gets if it is new.</param>
    private Token Intern(Dictionary<string, Token> table, ReadOnlySpan<char> name, Token next)
    {
        if (table.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out Token known))
        {
            return known;
        }

        string text = name.ToString();
        string composed = Composition.Compose(text);
        if (table.TryAdd(composed, next))
        {
            _entries.Add((composed, next));
        }

        // The spelling that was given is kept too, so that it need not be composed again.
        Token token = table[composed];
        table[text] = token;
        return token;
    }
}
