using System.Globalization;

namespace MetaQnl.Language;

/// <summary>
/// The special symbols of string rules. Like <see cref="Characters"/>, they are the same tokens in every vocabulary, and their numbers
/// are part of the stored formats.
/// <para>
/// Kinds and cases are <i>built in</i>: no rule concludes them, and they hold by their own meaning. <c>[A] $UPPER$ [B]</c> says that B
/// is A in upper case. A kind is the premise that has the variable and then the kind's symbol, and is written <c>[A:digits]</c>.
/// </para>
/// </summary>
internal static class StringSymbols
{
    public const int MaxTables = 10_000;

    /// <summary>Says that a text can be cut into pieces whose outputs, one after the other, are the other text.</summary>
    public const Token Piece = (Token)(((Characters.FirstFixedIndex + PieceNumber) << 1) | 1);

    // A symbol's number counts from Characters.FirstFixedIndex. The cases come first, then the symbol of pieces, the tables and the kinds.
    private const int PieceNumber = 15;
    private const int FirstTable = 16;
    private const int FirstKind = 1 << 20;
    private const int KindsPerClass = 1 << 13;
    private const string TablePrefix = "TABLE";
    private const string PieceName = "PIECE";

    public static Token Of(LetterCase letterCase) => Numbered((int)letterCase);

    public static Token Of(Kind kind) => Numbered(FirstKind + ((int)kind.Class * KindsPerClass) + kind.Length);

    /// <param name="index">Counted from 0. Its name counts from 1.</param>
    public static Token Table(int index) => Numbered(FirstTable + index);

    public static LetterCase? CaseOf(Token token)
    {
        int number = NumberOf(token);
        return number is >= 0 and <= (int)LetterCase.Title ? (LetterCase)number : null;
    }

    public static Kind? KindOf(Token token)
    {
        int number = NumberOf(token) - FirstKind;
        return number < 0 ? null : new Kind((CharacterClass)(number / KindsPerClass), number % KindsPerClass);
    }

    public static bool IsTable(Token token) => NumberOf(token) is >= FirstTable and < FirstKind;

    public static bool IsBuiltIn(Token token) => CaseOf(token) is not null || KindOf(token) is not null;

    /// <summary>Whether a sentence is about a built-in relation.</summary>
    public static bool IsBuiltIn(ReadOnlySpan<Token> sentence)
    {
        int split = sentence.SegmentLength();
        return split < sentence.Length && IsBuiltIn(sentence[split]);
    }

    /// <summary>Whether a sentence without variables is about a built-in relation, and true.</summary>
    public static bool Holds(ReadOnlySpan<Token> sentence)
    {
        int split = sentence.SegmentLength();
        if (!IsBuiltIn(sentence) || Characters.LeadingCount(sentence) < split)
        {
            return false;
        }

        string text = Characters.Text(sentence[..split]);
        ReadOnlySpan<Token> rest = sentence[(split + 1)..];
        return CaseOf(sentence[split]) is { } letterCase
            ? rest.Same(Characters.Of(letterCase.Apply(text)))
            : rest.IsEmpty && KindOf(sentence[split])!.Value.Admits(text);
    }

    public static string NameOf(Token symbol)
    {
        if (IsTable(symbol))
        {
            return string.Create(CultureInfo.InvariantCulture, $"{TablePrefix}{NumberOf(symbol) - FirstTable + 1}");
        }

        if (symbol == Piece)
        {
            return PieceName;
        }

        string name = CaseOf(symbol)?.Spell() ?? KindOf(symbol)!.Value.ToString();
        return name.ToUpperInvariant();
    }

    /// <summary>The symbol with this name, if it is a case, a table or <see cref="Piece"/>.</summary>
    public static Token? Named(string name)
    {
        if (name.StartsWith(TablePrefix, StringComparison.Ordinal))
        {
            bool isNumber = int.TryParse(name.AsSpan(TablePrefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int number);
            return isNumber && number is >= 1 and <= MaxTables ? Table(number - 1) : null;
        }

        foreach (LetterCase letterCase in LetterCases.All)
        {
            if (NameOf(Of(letterCase)) == name)
            {
                return Of(letterCase);
            }
        }

        return name == PieceName ? Piece : null;
    }

    private static Token Numbered(int number) => Tokens.Special(Characters.FirstFixedIndex + number);

    /// <summary>Negative for a token that is not one of these symbols.</summary>
    private static int NumberOf(Token token) =>
        token.IsSpecial && token.IsFixed && !TheorySymbols.Has(token) ? token.VocabularyIndex - Characters.FirstFixedIndex : -1;
}
