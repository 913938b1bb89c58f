namespace MetaQnl.Language;

/// <summary>Interns words and special symbols. It belongs to one run or model; a thread that adds words takes a <see cref="Fork"/>.</summary>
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
    }

    public int Count => _entries.Count;

    public Token this[int index] => _entries[index].Token;

    public Vocabulary Fork() => new(this);

    public Token Word(ReadOnlySpan<char> name) => Intern(_words, name, Tokens.Word(Count));

    public Token Special(ReadOnlySpan<char> name) => Intern(_specials, name, Tokens.Special(Count));

    public string NameOf(Token token) => _entries[token.VocabularyIndex].Name;

    /// <summary>Adds every entry of another vocabulary, and returns the token that each has here, by its index there.</summary>
    public Token[] Absorb(Vocabulary other) =>
        [.. other._entries.Select(entry => entry.Token.IsSpecial ? Special(entry.Name) : Word(entry.Name))];

    private Token Intern(Dictionary<string, Token> table, ReadOnlySpan<char> name, Token next)
    {
        if (table.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out Token known))
        {
            return known;
        }

        string text = name.ToString();
        table.Add(text, next);
        _entries.Add((text, next));
        return next;
    }
}
