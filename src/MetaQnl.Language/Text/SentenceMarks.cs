namespace MetaQnl.Language;

/// <summary>
/// The punctuation of sentences, in any script. It is split as <see cref="Punctuation"/> splits it, but a mark carries ties only where
/// its spacing is unusual. So "red, big" is <c>red , big</c>, while "red,big" is <c>red ‿,‿ big</c>, and both are written back as they
/// were. Models store that they use it, so what it does must never change.
/// </summary>
internal static class SentenceMarks
{
    /// <summary>Latin, Chinese and Japanese, Devanagari, Urdu, Armenian, Ethiopic, Burmese and Khmer.</summary>
    private const string FullStops = ".。．｡।॥۔։።။។";

    /// <summary>Marks that usually follow a word directly. The bracket that ends a variable is kept apart.</summary>
    private const string Trailing = FullStops + ",;:!?)}…，、；：！？）،؛؟";

    /// <summary>Marks that a word usually follows directly.</summary>
    private const string Leading = "([{¿¡（";

    public static bool IsFullStop(string token) => token is [var mark] && FullStops.Contains(mark);

    /// <summary>An item such as <c>[X],</c> without the marks at its end.</summary>
    public static string WithoutTrailing(string item) => item.AsSpan().TrimEnd(Trailing).ToString();

    /// <summary>Splits text that holds no white space.</summary>
    public static List<string> Split(string item) => Punctuation.Split(item, keepsHyphens: true).ConvertAll(WithoutUsualTie);

    public static string Join(IEnumerable<string> tokens) => Punctuation.Join(tokens.Select(WithUsualTie));

    private static bool IsTrailing(char mark) => mark == ']' || Trailing.Contains(mark);

    private static string WithoutUsualTie(string token) =>
        token switch
        {
            [Punctuation.Tie, var mark] when IsTrailing(mark) => $"{mark}",
            [var mark, Punctuation.Tie] when Leading.Contains(mark) => $"{mark}",
            _ => token,
        };

    private static string WithUsualTie(string token) =>
        token switch
        {
            [var mark] when IsTrailing(mark) => $"{Punctuation.Tie}{mark}",
            [var mark] when Leading.Contains(mark) => $"{mark}{Punctuation.Tie}",
            _ => token,
        };
}
