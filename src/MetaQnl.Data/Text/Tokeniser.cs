using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// Turns a user's text into sentences. Whatever the text holds, it gives no variable and no special symbol, except through
/// <see cref="ReadNotation"/>. It adds new words to its vocabulary and reuses one buffer, so only one thread may use it.
/// </summary>
internal sealed class Tokeniser(Vocabulary vocabulary, Tokenisation tokenisation)
{
    private const int MaxJsonLengthOnStack = 256;

    private readonly List<Token> _tokens = [];
    private readonly WordSplitter _splitter = new(vocabulary, tokenisation.Input);

    public Tokeniser(Vocabulary vocabulary, TextMode mode)
        : this(vocabulary, Tokenisation.Of(mode)) { }

    public Vocabulary Vocabulary => vocabulary;

    /// <summary>Whether text is kept character for character, with all its spaces.</summary>
    public bool IsExact => tokenisation.IsExact;

    /// <summary>How many tokens a sentence may have.</summary>
    public int MaxTokens => IsExact ? InputLimits.MaxExactCharacters : InputLimits.MaxSentenceTokens;

    /// <summary>What messages call the tokens.</summary>
    public string UnitName => IsExact || Mode == TextMode.Characters ? "characters" : "words";

    /// <summary>Whether examples get their <see cref="Meaning"/>, where a format has it.</summary>
    public bool KeepsMeanings { get; init; }

    private TextMode Mode => tokenisation.Input;

    private Tokeniser OutputTokeniser =>
        field ??= tokenisation.Output == Mode ? this : new Tokeniser(vocabulary, tokenisation with { Input = tokenisation.Output });

    /// <param name="what">Names the text in errors.</param>
    /// <param name="prefix">A special symbol to put first.</param>
    [MethodImpl(Jit.Hot)]
    public Sentence Read(ReadOnlySpan<char> text, string what, Token? prefix = null)
    {
        if (IsExact)
        {
            if (text.IsEmpty)
            {
                throw Empty(what);
            }

            return ReadExact(text, what, prefix);
        }

        _tokens.Clear();
        _splitter.AddWords(text, _tokens);
        return Finish(what, prefix);
    }

    /// <summary>Reads a JSON string. One that is short and has no escapes is read without allocating a .NET string.</summary>
    [MethodImpl(Jit.Hot)]
    public Sentence Read(JsonElement text, string what, Token? prefix = null)
    {
        Span<char> characters = stackalloc char[MaxJsonLengthOnStack];
        if (
            JsonMarshal.GetRawUtf8Value(text) is [(byte)'"', .. var content, _]
            && !content.Contains((byte)'\\')
            && Encoding.UTF8.TryGetChars(content, characters, out int length)
        )
        {
            return Read(characters[..length], what, prefix);
        }

        return Read(text.AsText(what), what, prefix);
    }

    /// <summary>Reads the input of a pair. If it has several columns, tabs stand between them, and any may be empty.</summary>
    public Sentence ReadInput(ReadOnlySpan<char> text)
    {
        const string What = "the input";
        if (tokenisation.Columns > 1)
        {
            CheckColumnCount(text);
        }

        if (IsExact || tokenisation.Columns == 1)
        {
            return Read(text, What);
        }

        _tokens.Clear();
        foreach (Range cell in text.Split(Characters.ColumnSeparator))
        {
            _splitter.AddWords(text[cell], _tokens);
            _tokens.Add(vocabulary.Word([Characters.ColumnSeparator]));
        }

        _tokens.RemoveAt(_tokens.Count - 1);
        return Finish(What);
    }

    /// <summary>Reads the output of a pair. Unless text is exact, an empty one is the word without characters.</summary>
    public Sentence ReadOutput(ReadOnlySpan<char> text)
    {
        const string What = "the output";
        if (IsExact)
        {
            return ReadExact(text, What, prefix: null);
        }

        return Spaces.TrimStart(text).IsEmpty ? new Sentence([vocabulary.Word("")]) : OutputTokeniser.Read(text, What);
    }

    /// <summary>Reads text in which some items are variables or special symbols, unless a backslash stands before them.</summary>
    public Sentence ReadNotation(string text, string what, Func<string, bool> isNotation)
    {
        _tokens.Clear();
        var reader = new NotationReader(vocabulary);
        bool followsText = false;
        foreach ((string item, int column) in NotationReader.Items(text))
        {
            if (_tokens.Count > InputLimits.MaxSentenceTokens)
            {
                break;
            }

            string bare = WithoutTrailingMarks(item);
            if (isNotation(bare))
            {
                _tokens.Add(reader.ReadToken(bare, column));
                _splitter.AddWords(item.AsSpan(bare.Length), _tokens);
                followsText = false;
            }
            else
            {
                bool isEscaped = bare is ['\\', .. var escaped] && (isNotation(escaped) || Notation.IsVariable(escaped));
                _splitter.AddWords(isEscaped ? item[1..] : item, _tokens, followsText);
                followsText = true;
            }
        }

        return Finish(what);
    }

    /// <summary>Brings a pattern over from another vocabulary, and reads its words again as text.</summary>
    public Sentence Reword(ReadOnlySpan<Token> pattern, Vocabulary source)
    {
        _tokens.Clear();
        foreach (Token token in pattern)
        {
            // Where characters are tokens, a space is one too, and splitting would drop it.
            if (token.IsWord && !TheorySymbols.Has(token) && !(Mode == TextMode.Characters && source.NameOf(token) == " "))
            {
                _splitter.AddWords(source.NameOf(token), _tokens);
            }
            else
            {
                _tokens.Add(vocabulary.Import(token, source));
            }
        }

        return Finish("a sentence");
    }

    private static InputException Empty(string what) => new($"{what} is empty");

    private InputException TooLong(string what) => new($"{what} has more than {MaxTokens} {UnitName}");

    /// <summary>In sentences, punctuation may follow a variable directly, as in "[X],".</summary>
    private string WithoutTrailingMarks(string item) =>
        Mode switch
        {
            TextMode.LegacyEnglish => LegacyEnglish.WithoutTrailingMarks(item),
            { HasSentenceMarks: true } => SentenceMarks.WithoutTrailing(item),
            _ => item,
        };

    private void CheckColumnCount(ReadOnlySpan<char> input)
    {
        int columns = input.Count(Characters.ColumnSeparator) + 1;
        if (columns != tokenisation.Columns)
        {
            throw new InputException(
                $"expected {tokenisation.Columns} input columns, but found {columns}; tabs part the columns, so no cell can hold one"
            );
        }
    }

    private Sentence ReadExact(ReadOnlySpan<char> text, string what, Token? prefix)
    {
        Token[] characters = Characters.Of(text);
        if (characters.Length > MaxTokens)
        {
            throw TooLong(what);
        }

        return new Sentence(prefix is { } first ? [first, .. characters] : characters);
    }

    /// <summary>Makes a sentence of the tokens in the buffer.</summary>
    [MethodImpl(Jit.Hot)]
    private Sentence Finish(string what, Token? prefix = null)
    {
        // This comes first, since finishing may shorten a sentence whose end was never read.
        if (_tokens.Count > InputLimits.MaxSentenceTokens)
        {
            throw TooLong(what);
        }

        _splitter.Finish(_tokens);
        if (_tokens.Count == 0)
        {
            throw Empty(what);
        }

        return new Sentence(prefix is { } first ? [first, .. _tokens] : [.. _tokens]);
    }
}
