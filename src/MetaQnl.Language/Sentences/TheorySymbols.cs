using System.Globalization;

namespace MetaQnl.Language;

/// <summary>What an invented symbol stands for. This only names the symbol, and provers treat all of them alike.</summary>
internal enum Invention
{
    /// <summary>Wordings that say the same, such as several verbs of motion.</summary>
    Class,

    /// <summary>Something that follows from several sentences, and may last until a later one ends it.</summary>
    State,

    /// <summary>One link of a class after another, any number of times.</summary>
    Chain,

    /// <summary>The things that a theory speaks of.</summary>
    Thing,
}

/// <summary>
/// The special symbols of rules about assumptions, and the words for the positions of assumptions. They are the same tokens in every
/// vocabulary, and their numbers are part of the stored formats. docs/language.md says what each means.
/// </summary>
internal static class TheorySymbols
{
    /// <summary>How many symbols of each <see cref="Invention"/> there are.</summary>
    public const int MaxInvented = 1 << 16;

    /// <summary>Starts a premise that is an exception.</summary>
    public const Token Unless = (Token)((FirstIndex << 1) | 1);

    /// <summary>Stands between a sentence and its position.</summary>
    public const Token At = (Token)(((FirstIndex + 1) << 1) | 1);

    public const Token After = (Token)(((FirstIndex + 2) << 1) | 1);
    public const Token Before = (Token)(((FirstIndex + 3) << 1) | 1);
    public const Token IsNot = (Token)(((FirstIndex + 4) << 1) | 1);
    public const Token Without = (Token)(((FirstIndex + 5) << 1) | 1);

    /// <summary>Stands between a question that has no blank and its answer.</summary>
    public const Token Answer = (Token)(((FirstIndex + 6) << 1) | 1);

    /// <summary>Beyond all characters, and all <see cref="StringSymbols"/>.</summary>
    private const int FirstIndex = Characters.FirstFixedIndex + (1 << 28);

    private const int FirstInvented = FirstIndex + MaxInvented;
    private const int MaxPosition = 100_000_000;
    private const char PositionMark = '#';

    private static readonly string[] Names = ["UNLESS", "AT", "AFTER", "BEFORE", "IS_NOT", "WITHOUT", "ANSWER"];

    /// <summary>Whether the token is one of these symbols, or a position.</summary>
    public static bool Has(Token token) => token.VocabularyIndex >= FirstIndex;

    public static bool AreIn(ReadOnlySpan<Token> tokens)
    {
        foreach (Token token in tokens)
        {
            if (Has(token))
            {
                return true;
            }
        }

        return false;
    }

    /// <param name="index">Counted from 0. The symbol's name counts from 1.</param>
    public static Token Invented(Invention kind, int index) => Tokens.Special(FirstInvented + ((int)kind * MaxInvented) + index);

    public static bool IsInvented(Token token) => token.IsSpecial && token.VocabularyIndex >= FirstInvented;

    public static Invention KindOf(Token invented) => (Invention)((invented.VocabularyIndex - FirstInvented) / MaxInvented);

    /// <summary>The word for the position of an assumption. It is written <c>#3</c>.</summary>
    /// <param name="number">Counted from 1.</param>
    public static Token Position(int number) => Tokens.Word(FirstIndex + number);

    /// <summary>The number of a position, or null for any other token.</summary>
    public static int? NumberOfPosition(Token token) => token.IsWord && Has(token) ? token.VocabularyIndex - FirstIndex : null;

    public static string NameOf(Token token)
    {
        if (NumberOfPosition(token) is { } position)
        {
            return string.Create(CultureInfo.InvariantCulture, $"{PositionMark}{position}");
        }

        if (!IsInvented(token))
        {
            return Names[token.VocabularyIndex - FirstIndex];
        }

        (int kind, int index) = Math.DivRem(token.VocabularyIndex - FirstInvented, MaxInvented);
        return string.Create(CultureInfo.InvariantCulture, $"{PrefixOf((Invention)kind)}{index + 1}");
    }

    /// <summary>The position that is written like this, if there is one.</summary>
    public static Token? PositionNamed(string text)
    {
        bool isPosition = int.TryParse(text.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return text is [PositionMark, not '0', ..] && isPosition && number <= MaxPosition ? Position(number) : null;
    }

    /// <summary>The special symbol with this name, if there is one.</summary>
    public static Token? Named(string name)
    {
        int number = Array.IndexOf(Names, name);
        if (number >= 0)
        {
            return Tokens.Special(FirstIndex + number);
        }

        foreach (Invention kind in Enum.GetValues<Invention>())
        {
            string prefix = PrefixOf(kind);
            if (
                name.StartsWith(prefix, StringComparison.Ordinal)
                && name.AsSpan(prefix.Length) is [not '0', ..] digits
                && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out number)
                && number <= MaxInvented
            )
            {
                return Invented(kind, number - 1);
            }
        }

        return null;
    }

    private static string PrefixOf(Invention kind) => $"{kind.ToString().ToUpperInvariant()}_";
}
