using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// Normalises English so that a clause has the same words wherever it stands: "The dog likes it." and "they like it" share
/// "like it". It spells out "n't", and removes the endings of the plural and the third person. "Does not like" becomes "like not", as
/// "is not" becomes "be not", so that a denial never ends with the claim that it denies. Models store that they use it, so what it does
/// must never change.
/// </summary>
internal sealed class English(Vocabulary vocabulary, bool isLegacy)
{
    private const char CurlyApostrophe = '\u2019';

    private readonly Token _do = vocabulary.Word("do");
    private readonly Token _not = vocabulary.Word("not");

    /// <summary>Cuts running text after each full stop that white space follows.</summary>
    public static IEnumerable<string> Sentences(string text)
    {
        int start = 0;
        for (int end = 1; end <= text.Length; end++)
        {
            if (end == text.Length || (text[end - 1] == '.' && char.IsWhiteSpace(text[end])))
            {
                if (text[start..end].Trim() is { Length: > 0 } sentence)
                {
                    yield return sentence;
                }

                start = end;
            }
        }
    }

    /// <summary>The tokens of one word in lower case, with any punctuation around it.</summary>
    public IEnumerable<string> Split(string word)
    {
        string plain = word.Replace(CurlyApostrophe, '\'');
        return (isLegacy ? LegacyEnglish.Split(plain) : SentenceMarks.Split(plain)).SelectMany(Normalise);
    }

    /// <summary>Turns each "do not like" into "like not".</summary>
    [MethodImpl(Jit.Hot)]
    public void MoveDenials(List<Token> tokens)
    {
        for (int at = 0; at + 2 < tokens.Count; at++)
        {
            if (tokens[at] == _do && tokens[at + 1] == _not && CanBeVerb(tokens[at + 2]))
            {
                tokens[at] = tokens[at + 2];
                tokens.RemoveAt(at + 2);
                at++;
            }
        }
    }

    private string[] Normalise(string word) =>
        word switch
        {
            "can't" or "cannot" => ["can", "not"],
            "won't" => ["will", "not"],
            "shan't" => ["shall", "not"],
            [_, .., 'n', '\'', 't'] => [BaseForm(word[..^3]), "not"],
            _ => [BaseForm(word)],
        };

    private string BaseForm(string word) => isLegacy ? LegacyEnglish.BaseForm(word) : EnglishEndings.BaseForm(word);

    private bool CanBeVerb(Token token) => token.IsVariable || char.IsLetter(vocabulary.NameOf(token)[0]);
}
