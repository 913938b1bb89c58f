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

    private const int PieceNumber = 15;
    private const int FirstTable = 16;
    private const int FirstKind = 1 << 20;
    private const int KindsPerClass = 1 << 13;
    private const string TablePrefix = "TABLE";

    public static Token Of(LetterCase letterCase) => Numbered((int)letterCase);

    public static Token Of(Kind kind) => Numbered(FirstKind + ((int)kind.Class * KindsPerClass) + kind.Length);

    /// <param name="index">Counted from 0. Its name counts from 1.</param>
    public static Token Table(int index) => Numbered(FirstTable + index);

    public static LetterCase? CaseOf(Token token) =>
        NumberOf(token) is >= 0 and <= (int)LetterCase.Title and var number ? (LetterCase)number : null;

    public static Kind? KindOf(Token token) =>
        NumberOf(token) - FirstKind is >= 0 and var number
            ? new Kind((CharacterClass)(number / KindsPerClass), number % KindsPerClass)
            : null;

    public static bool IsTable(Token token) => NumberOf(token) is >= FirstTable and < FirstKind;

    public static bool IsBuiltIn(Token token) => CaseOf(token) is not null || KindOf(token) is not null;

    /// <summary>Whether a sentence is about a built-in relation.</summary>
    public static bool IsBuiltIn(ReadOnlySpan<Token> sentence) =>
        sentence.SegmentLength() is var split && split < sentence.Length && IsBuiltIn(sentence[split]);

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

        return symbol == Piece ? "PIECE" : (CaseOf(symbol)?.Spell() ?? KindOf(symbol)!.Value.ToString()).ToUpperInvariant();
    }

    /// <summary>The symbol with this name, if it is a case, a table or <see cref="Piece"/>.</summary>
    public static Token? Named(string name)
    {
        if (name.StartsWith(TablePrefix, StringComparison.Ordinal))
        {
            bool isNumber = int.TryParse(name.AsSpan(TablePrefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out int number);
            return isNumber && number is >= 1 and <= MaxTables ? Table(number - 1) : null;
        }

        return LetterCases.All.Select(Of).Append(Piece).Cast<Token?>().FirstOrDefault(symbol => NameOf(symbol!.Value) == name);
    }

    private static Token Numbered(int number) => Tokens.Special(Characters.FirstFixedIndex + number);

    /// <summary>Negative for any other token.</summary>
    private static int NumberOf(Token token) => token.IsSpecial && token.IsFixed ? token.VocabularyIndex - Characters.FirstFixedIndex : -1;
}
