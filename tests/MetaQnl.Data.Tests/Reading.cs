using System.Text;
using MetaQnl.Language;

namespace MetaQnl.Data.Tests;

internal static class Reading
{
    public static string[] Read(string content, string format = null) => Read(Encoding.UTF8.GetBytes(content), format);

    /// <summary>Each example of a file as one line of text.</summary>
    public static string[] Read(byte[] content, string format = null)
    {
        using DataFile file = DataFile.Open("-", Purpose.Training, format, new MemoryStream(content));
        var tokeniser = new Tokeniser(new Vocabulary(), file.Format.UsualText);
        return [.. file.Batches(2).SelectMany(batch => batch.Parse(tokeniser)).Select(example => Describe(example, tokeniser.Vocabulary))];
    }

    public static string FaultOf(string content) =>
        Assert.Throws<InputException>(() => Read(content)).Message.Replace("standard input", "f");

    public static string Describe(Example example, Vocabulary words) =>
        string.Join(
            " / ",
            [
                .. example.Assumptions.Select(assumption => words.Write(assumption)),
                .. example.Questions.SelectMany(question =>
                    question.Goals.Select(goal =>
                        $"{(goal.Provable ? "+" : "-")}{question.Depth} {words.Write(goal.Sentence)}{string.Concat(goal.Steps.Select(step => $" <{words.Write(step)}>"))}"
                    )
                ),
            ]
        );
}
