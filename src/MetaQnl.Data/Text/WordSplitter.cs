using System.Globalization;
using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>Cuts text at white space, and turns each part into the tokens that a <see cref="TextMode"/> makes of it.</summary>
internal sealed class WordSplitter(Vocabulary vocabulary, TextMode mode)
{
    private readonly SentenceNormaliser? _sentences =
        mode.HasSentenceMarks || mode.IsEnglish ? new SentenceNormaliser(vocabulary, mode) : null;

    /// <summary>Adds the tokens of some text. It stops once there are more than a sentence can have.</summary>
    /// <param name="followsText">Whether text came just before. Where characters are tokens, a space is then put between.</param>
    [MethodImpl(Jit.Hot)]
    public void AddWords(ReadOnlySpan<char> text, List<Token> tokens, bool followsText = false)
    {
        text = Spaces.TrimStart(text);
        while (!text.IsEmpty && tokens.Count <= InputLimits.MaxSentenceTokens)
        {
            int length = 1;
            while (length < text.Length && !Spaces.IsSpace(text[length]))
            {
                length++;
            }

            if (length > InputLimits.MaxWordLength)
            {
                throw new InputException($"a word has at most {InputLimits.MaxWordLength} characters");
            }

            AddWord(text[..length], tokens, followsText);
            text = Spaces.TrimStart(text[length..]);
            followsText = true;
        }
    }

    /// <summary>Makes the changes that need the whole sentence.</summary>
    public void Finish(List<Token> tokens) => _sentences?.Finish(tokens);

    [MethodImpl(Jit.Inline)]
    private void AddWord(ReadOnlySpan<char> word, List<Token> tokens, bool followsText)
    {
        if (_sentences is not null)
        {
            _sentences.AddWord(word, tokens);
        }
        else if (mode == TextMode.Characters)
        {
            AddCharacters(word, tokens, followsText);
        }
        else if (mode == TextMode.Punctuation && Punctuation.OccursIn(word))
        {
            tokens.AddRange(Punctuation.Split(word).Select(part => vocabulary.Word(part)));
        }
        else
        {
            tokens.Add(vocabulary.Word(word));
        }
    }

    /// <summary>A character is what a reader takes for one, with its accents.</summary>
    private void AddCharacters(ReadOnlySpan<char> word, List<Token> tokens, bool followsText)
    {
        if (followsText)
        {
            tokens.Add(vocabulary.Word(" "));
        }

        while (!word.IsEmpty)
        {
            int length = StringInfo.GetNextTextElementLength(word);
            tokens.Add(vocabulary.Word(word[..length]));
            word = word[length..];
        }
    }
}
