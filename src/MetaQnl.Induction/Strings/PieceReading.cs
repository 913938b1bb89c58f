using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>How examples are cut for pieces.</summary>
/// <param name="Column">The input column that is rewritten. The others are its tags.</param>
internal sealed record PieceReading(Tokenisation Text, int Column)
{
    /// <summary>The first column, unless another has more of its characters in the outputs.</summary>
    public static int ColumnFor(IReadOnlyList<TextPair> examples, int columns) =>
        Enumerable
            .Range(0, columns)
            .MaxBy(column =>
                examples.Sum(example =>
                {
                    string cell = PieceInput.Split(example.Input, column, columns).Text;
                    return cell.Zip(cell.Skip(1), (first, second) => $"{first}{second}").Count(example.Output.Contains);
                })
            );

    /// <summary>The tokens and tags of each example that is short enough to be aligned.</summary>
    public IEnumerable<(string[] Input, string[] Output, string Tags)> Cut(IEnumerable<TextPair> examples)
    {
        foreach (TextPair example in examples)
        {
            (string text, string tags) = PieceInput.Split(example.Input, Column, Text.Columns);
            string[] input = Cutting.Cut(text, Text.Input);
            string[] output = Cutting.Cut(example.Output, Text.Output);
            if (Math.Max(input.Length, output.Length) <= EditAligner.MaxTokens)
            {
                yield return (input, output, tags);
            }
        }
    }

    /// <summary>
    /// Runs are aligned by their echoes, as in templates. Other tokens are too short for that, and need the learned chances.
    /// </summary>
    public List<Edit> Align(string[] input, string[] output, EditAligner aligner) =>
        Text.Input == TextMode.Runs
            ? EchoAlignment.Align(new TextPair(string.Concat(input), string.Concat(output)))
            : aligner.Align(input, output);
}
