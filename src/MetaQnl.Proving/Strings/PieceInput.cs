using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>An input that is to be rewritten piece by piece: the tokens of one column, and the other columns as tags.</summary>
internal sealed class PieceInput
{
    /// <summary>Pairs of tags are looked at, so the work grows with the square of their number.</summary>
    public const int MaxTags = 16;

    /// <summary>Probes see the shapes of this many tokens on either side.</summary>
    public const int ShapeWindow = 12;

    public const string TagSeparators = ";, \t";

    public PieceInput(string[] tokens, string tags, string vowels)
    {
        Tokens = tokens;
        Vowels = vowels;
        AllTags = tags;
        Shapes = Array.ConvertAll(tokens, token => Language.Shapes.Of(token, vowels));
        Tags = [.. tags.Split(TagSeparators.ToCharArray(), StringSplitOptions.RemoveEmptyEntries).Take(MaxTags)];
        TagPairs = [.. Tags.SelectMany((first, index) => Tags.Skip(index + 1).Select(second => $"{first} {second}"))];
    }

    public string[] Tokens { get; }

    public string[] Shapes { get; }

    public string Vowels { get; }

    public string AllTags { get; }

    public string[] Tags { get; }

    public string[] TagPairs { get; }

    /// <summary>Takes the column that is rewritten out of an input. With one column, tabs are text like any other.</summary>
    public static (string Text, string Tags) Split(string input, int column, int columns)
    {
        if (columns == 1)
        {
            return (input, "");
        }

        string[] cells = input.Split(Characters.ColumnSeparator, columns);
        return (cells[column], string.Join(Characters.ColumnSeparator, cells.Where((_, index) => index != column)));
    }

    public string TokenAt(int position) => position >= 0 && position < Tokens.Length ? Tokens[position] : "";

    public string ShapeAt(int position) => position >= 0 && position < Tokens.Length ? Shapes[position] : "";
}
