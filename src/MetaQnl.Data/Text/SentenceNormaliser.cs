using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// The text modes for sentences. Each splits off punctuation and drops a final full stop. All but one also lower the case, and two go on
/// to normalise <see cref="English"/>. It remembers the tokens of each word that it has seen.
/// </summary>
internal sealed class SentenceNormaliser(Vocabulary vocabulary, TextMode mode)
{
    // The fingerprints of stored runs depend on this being the first word that is added to the vocabulary.
    private readonly Token _fullStop = vocabulary.Word(".");
    private readonly English? _english = mode.IsEnglish ? new English(vocabulary, isLegacy: mode == TextMode.LegacyEnglish) : null;
    private readonly Dictionary<string, Token[]> _tokensByWord = new(StringComparer.Ordinal);

    /// <summary>Adds the tokens of one word, with any punctuation around it.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddWord(ReadOnlySpan<char> word, List<Token> tokens)
    {
        if (!_tokensByWord.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(word, out Token[]? parts))
        {
            string text = word.ToString();
            string cased = mode == TextMode.CasedSentences ? text : text.ToLowerInvariant();
            parts = [.. (_english?.Split(cased) ?? SentenceMarks.Split(cased)).Select(part => vocabulary.Word(part))];
            _tokensByWord[text] = parts;
        }

        foreach (Token part in parts)
        {
            tokens.Add(part);
        }
    }

    /// <summary>Makes the changes that need the whole sentence.</summary>
    [MethodImpl(Jit.Hot)]
    public void Finish(List<Token> tokens)
    {
        if (tokens.Count > 1 && IsFullStop(tokens[^1]))
        {
            tokens.RemoveAt(tokens.Count - 1);
        }

        _english?.MoveDenials(tokens);
    }

    private bool IsFullStop(Token token) =>
        token == _fullStop || (mode.HasSentenceMarks && token.IsWord && SentenceMarks.IsFullStop(vocabulary.NameOf(token)));
}
