using System.Text;
using MetaQnl.Language;

namespace MetaQnl.Testing;

/// <summary>Texts and string rules for property tests.</summary>
internal sealed class RandomStrings(int seed)
{
    /// <summary>Few characters, so that patterns often match, but one of each class, an accent, and one beyond 16 bits.</summary>
    private static readonly string[] Alphabet = ["a", "a", "b", "B", "1", "7", " ", "-", "é", "\u0301", "𝒳"];

    private static readonly string[] Awkward =
    [
        " ",
        "  ",
        "\t",
        "\n",
        "\r",
        "\"",
        "\\",
        "\0",
        "\u00A0",
        "\u200B",
        "\u212B",
        "e\u0301",
        "|-",
        "[A]",
        ";",
    ];

    public Random Random { get; } = new(seed);

    public string Text(int shortest, int longest) => string.Concat(Random.GetItems(Alphabet, Random.Next(shortest, longest + 1)));

    /// <summary>Any code points, mixed with those that notation, normalisation or trimming would change.</summary>
    public string AnyUnicode(int shortest, int longest)
    {
        var text = new StringBuilder();
        for (int count = Random.Next(shortest, longest + 1); count > 0; count--)
        {
            int code = Random.Next(Random.Next(2) == 0 ? 0x3000 : 0x110000);
            text.Append(Random.Next(2) == 0 && Rune.IsValid(code) ? new Rune(code).ToString() : Awkward[Random.Next(Awkward.Length)]);
        }

        return text.ToString();
    }

    /// <summary>A rule for whole inputs with up to four elements, whose output copies some of them or changes their case.</summary>
    public StringRule Rule(Func<string> literal)
    {
        var pattern = new List<Element>();
        for (int count = Random.Next(1, 5); count > 0; count--)
        {
            var kind = new Kind(Random.Next(3) == 0 ? CharacterClass.Any : Random.GetItems(Enum.GetValues<CharacterClass>(), 1)[0]);
            bool isLiteral = Random.Next(4) == 0 && pattern is not [.., { Literal: not null }];
            pattern.Add(
                isLiteral ? new Element(literal()) : Element.Variable(Random.Next(5) == 0 ? kind with { Length = Random.Next(1, 3) } : kind)
            );
        }

        int[] variables = [.. Enumerable.Range(0, pattern.Count).Where(index => pattern[index].Literal is null)];
        var output = new List<OutputPart>();
        foreach (int variable in variables.Length == 0 ? [] : Random.GetItems(variables, Random.Next(3)))
        {
            output.Add(OutputPart.Of(variable, Random.Next(2) == 0 ? null : StringSymbols.Of(Random.GetItems(LetterCases.All, 1)[0])));
            if (Random.Next(2) == 0)
            {
                output.Add(new OutputPart(literal()));
            }
        }

        return new StringRule([.. pattern], Token.MapsTo, [.. output]);
    }
}
