using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>Turns a user's text into words. Whatever the text holds, it gives no variable and no special symbol. One thread uses it.</summary>
internal sealed class Tokeniser(Vocabulary vocabulary, TextMode mode)
{
    private readonly List<Token> _tokens = [];
    private readonly English? _english = mode == TextMode.English ? new(vocabulary) : null;

    public Vocabulary Vocabulary => vocabulary;

    /// <param name="what">Names the text in errors.</param>
    /// <param name="mark">A special symbol to put first.</param>
    [MethodImpl(Jit.Hot)]
    public Sentence Read(ReadOnlySpan<char> text, string what, Token? mark = null)
    {
        _tokens.Clear();
        for (text = text.TrimStart(); !text.IsEmpty && _tokens.Count <= Limits.SentenceTokens; text = text.TrimStart())
        {
            int length = 1;
            while (length < text.Length && !char.IsWhiteSpace(text[length]))
            {
                length++;
            }

            AddWord(text[..length]);
            text = text[length..];
        }

        return Finish(what, mark);
    }

    /// <summary>Reads a JSON string, without making a .NET one where it has no escapes.</summary>
    [MethodImpl(Jit.Hot)]
    public Sentence Read(JsonElement text, string what, Token? mark = null)
    {
        ReadOnlySpan<byte> raw = JsonMarshal.GetRawUtf8Value(text);
        Span<char> characters = stackalloc char[256];
        return
            raw is [(byte)'"', .. var plain, _]
            && !plain.Contains((byte)'\\')
            && Encoding.UTF8.TryGetChars(plain, characters, out int length)
            ? Read(characters[..length], what, mark)
            : Read(text.AsText(what), what, mark);
    }

    /// <summary>Reads text in which some items are variables or special symbols, unless a backslash stands before them.</summary>
    public Sentence ReadNotation(string text, string what, Func<string, bool> isNotation)
    {
        _tokens.Clear();
        var reader = new NotationReader(vocabulary);
        foreach ((string item, int column) in NotationReader.Items(text))
        {
            string bare = _english is null ? item : English.WithoutFinalPunctuation(item);
            if (isNotation(bare))
            {
                _tokens.Add(reader.ReadToken(bare, column));
                _english?.AddWord(item.AsSpan(bare.Length), _tokens);
            }
            else
            {
                AddWord(item is ['\\', .. var escaped] && isNotation(escaped) ? escaped : item);
            }
        }

        return Finish(what, null);
    }

    private void AddWord(ReadOnlySpan<char> word)
    {
        if (_english is null)
        {
            _tokens.Add(vocabulary.Word(word));
        }
        else
        {
            _english.AddWord(word, _tokens);
        }
    }

    [MethodImpl(Jit.Hot)]
    private Sentence Finish(string what, Token? mark)
    {
        _english?.Finish(_tokens);
        return _tokens.Count == 0 ? throw new InputException($"{what} is empty")
            : _tokens.Count > Limits.SentenceTokens ? throw new InputException($"{what} has more than {Limits.SentenceTokens} words")
            : new(mark is { } first ? [first, .. _tokens] : [.. _tokens]);
    }
}
