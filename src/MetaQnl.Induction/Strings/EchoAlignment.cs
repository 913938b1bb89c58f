using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Aligns the runs of an input with those of its output that <i>echo</i> them: the same text, in the same order. It takes the alignment
/// with the most echoed text and, of those, the fewest gaps.
/// </summary>
internal static class EchoAlignment
{
    /// <summary>A longer example, by the product of its two numbers of runs, has no echoes.</summary>
    private const int MaxCells = 1 << 20;

    /// <summary>What each echoed character is worth, where a gap costs 1.</summary>
    private const int CharacterWorth = 4;

    /// <summary>An edit for each run of the input. A gap's output is written for its first run, or inserted if it has none.</summary>
    public static List<Edit> Align(TextPair example)
    {
        var edits = new List<Edit>();
        foreach ((string[] read, string written, bool isEcho) in Stretches(example))
        {
            edits.Add(new Edit(read.FirstOrDefault(""), written));
            edits.AddRange(read.Skip(1).Select(run => new Edit(run, "")));
        }

        return edits;
    }

    /// <summary>
    /// The example's <i>template</i>: a rule with the echoed text as its pattern, a variable for each gap, and the output as it is.
    /// Examples that differ only in what their output leaves out have the same template. Where no letter or digit is echoed, or there are
    /// too many gaps, the rule is for this example alone.
    /// </summary>
    public static StringRule TemplateOf(TextPair example)
    {
        var pattern = new List<Element>();
        foreach ((_, string written, bool isEcho) in Stretches(example))
        {
            PatternEditing.Append(pattern, isEcho ? new Element(written) : Element.Variable(Kind.Any));
        }

        StringRule alone = StringRule.Fixed(example.Input, Token.MapsTo, example.Output);
        var template = new StringRule([.. pattern], Token.MapsTo, alone.Output);
        return HasEcho(template) && template.FitsLimits ? template : alone;
    }

    public static bool HasEcho(StringRule template) =>
        template.Variables.Length > 0 && Array.Exists(template.Pattern, element => element.Literal?.Any(char.IsLetterOrDigit) == true);

    /// <summary>Each echoed run, and each gap between them with its runs of the input and its text of the output.</summary>
    private static IEnumerable<(string[] Read, string Written, bool IsEcho)> Stretches(TextPair example)
    {
        string[] input = Cutting.Cut(example.Input, TextMode.Runs);
        string[] output = Cutting.Cut(example.Output, TextMode.Runs);
        List<(int Input, int Output)> echoes = (long)input.Length * output.Length <= MaxCells ? Echoes(input, output) : [];
        (int Input, int Output) start = (0, 0);
        foreach ((int Input, int Output) echo in echoes.Append((input.Length, output.Length)))
        {
            if (echo != start)
            {
                yield return (input[start.Input..echo.Input], string.Concat(output[start.Output..echo.Output]), false);
            }

            if (echo.Input < input.Length)
            {
                yield return ([input[echo.Input]], output[echo.Output], true);
            }

            start = (echo.Input + 1, echo.Output + 1);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static List<(int Input, int Output)> Echoes(string[] input, string[] output)
    {
        // The worth of the rest from each place: if it starts with an echo, and if it starts inside a gap that is paid for.
        const int Impossible = int.MinValue / 2;
        int[,] echoing = new int[input.Length + 1, output.Length + 1];
        int[,] inGap = new int[input.Length + 1, output.Length + 1];
        for (int i = input.Length; i >= 0; i--)
        {
            for (int j = output.Length; j >= 0; j--)
            {
                bool hasInput = i < input.Length;
                bool hasOutput = j < output.Length;
                echoing[i, j] = hasInput || hasOutput ? Impossible : 0;
                if (hasInput && hasOutput && input[i] == output[j])
                {
                    echoing[i, j] = (CharacterWorth * input[i].Length) + Math.Max(echoing[i + 1, j + 1], inGap[i + 1, j + 1] - 1);
                }

                inGap[i, j] = Math.Max(
                    echoing[i, j],
                    Math.Max(hasInput ? inGap[i + 1, j] : Impossible, hasOutput ? inGap[i, j + 1] : Impossible)
                );
            }
        }

        var echoes = new List<(int, int)>();
        bool isInGap = false;
        for (int i = 0, j = 0; i < input.Length && j < output.Length;)
        {
            isInGap = echoing[i, j] < inGap[i, j] - (isInGap ? 0 : 1);
            if (!isInGap)
            {
                echoes.Add((i++, j++));
            }
            else if (inGap[i + 1, j] >= inGap[i, j + 1])
            {
                i++;
            }
            else
            {
                j++;
            }
        }

        return echoes;
    }
}
