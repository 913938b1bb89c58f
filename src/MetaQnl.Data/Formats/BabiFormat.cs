using System.Globalization;
using System.Text.RegularExpressions;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// bAbI's stories. Each line starts with its number, and the number 1 starts a story. A line is a statement, or a question followed by its
/// answer and the numbers of its supporting lines, with tabs between. Each question is an example, which assumes the statements before it.
/// </summary>
internal sealed partial class BabiFormat : DataFormat
{
    private const char Tab = '\t';

    /// <summary>Rows of a table may start with numbers too. But a story starts with a statement, which has no second column.</summary>
    public static bool Fits(Head head)
    {
        StoryLine?[] lines = [.. head.Lines.SkipWhile(line => line.Number < head.FirstContentLine.Number).Select(StoryLine.Of)];
        if (head.Options.Wanted is { HasQueries: true })
        {
            return lines[0] is not null;
        }

        bool isForOtherModel = head.Purpose == Purpose.Answering && head.Options.Wanted is not null;
        if (isForOtherModel || head.Options.Delimiter is not null || lines is not [{ Number: 1, IsQuestion: false }, _, ..])
        {
            return false;
        }

        StoryLine[] numbered = [.. lines.OfType<StoryLine>()];
        bool hasAnswers = numbered.Any(line => line.Text.Contains(Tab));
        bool hasNoColumns = !numbered.Any(line => line.Text.AsSpan().ContainsAny(",;"));
        return 2 * numbered.Length > lines.Length && (hasAnswers || hasNoColumns);
    }

    public static BabiFormat Create(Head head)
    {
        head.SkipLeadingComments();
        return new BabiFormat();
    }

    public override IEnumerable<Record> Cut(Head head)
    {
        var statements = new List<Line>();
        int previous = 0;
        foreach (Line line in head.AllLines().Where(line => !line.IsBlank))
        {
            StoryLine numbered = RequireNext(line, previous, head.Name);
            previous = numbered.Number;
            if (numbered.Number == 1)
            {
                statements.Clear();
            }

            if (numbered.IsQuestion)
            {
                yield return new Record(line) { Context = [.. statements] };
            }
            else
            {
                statements.Add(line);
            }
        }
    }

    public override Example Parse(Record record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        StoryLine[] statements = Array.ConvertAll(record.Context ?? [], line => StoryLine.Of(line)!);
        Sentence[] assumptions = Array.ConvertAll(statements, statement => ReadStatement(statement, place.File, tokeniser));
        string[] fields = StoryLine.Of(record.Line)!.Text.Split(Tab);
        if (fields.Length > 3)
        {
            throw new InputException($"expected a question, its answer and its supporting lines, but found {fields.Length} columns");
        }

        if (fields.Length == 1 && purpose != Purpose.Answering)
        {
            throw new InputException("expected a tab and the answer after the question");
        }

        Question question = QuestionReader.Read(fields[0], purpose == Purpose.Answering ? null : fields[1], tokeniser);
        int[] support = purpose == Purpose.Training && fields is [_, _, var numbers] ? ReadSupport(numbers, statements) : [];
        return new Example(assumptions, [question with { Support = support }], place);
    }

    private static StoryLine RequireNext(Line line, int previous, string file)
    {
        var place = new Place(file, line.Number);
        StoryLine numbered =
            StoryLine.Of(line) ?? throw new InputException("expected the number of the line in its story, a space and a sentence", place);
        if (numbered.Number != 1 && numbered.Number != previous + 1)
        {
            string expected = previous == 0 ? "1" : $"{previous + 1}, or 1 for a new story";
            throw new InputException($"the line has the number {numbered.Number}, but should have {expected}", place);
        }

        return numbered;
    }

    private static Sentence ReadStatement(StoryLine statement, string file, Tokeniser tokeniser)
    {
        try
        {
            return tokeniser.Read(statement.Text, "the statement");
        }
        catch (InputException fault)
        {
            throw fault.At(new Place(file, statement.LineInFile));
        }
    }

    private static int[] ReadSupport(string numbers, StoryLine[] statements)
    {
        var support = new List<int>();
        foreach (string item in Spaces.Collapse(numbers).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            bool isNumber = int.TryParse(item, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
            int index = isNumber ? Array.FindIndex(statements, statement => statement.Number == number) : -1;
            if (index < 0)
            {
                throw new InputException($"the support {Spelling.Quote(item)} is not the number of an earlier statement of the story");
            }

            support.Add(index);
        }

        return [.. support.Distinct()];
    }

    [GeneratedRegex(@"^(?<number>[0-9]{1,9})\p{Zs}+(?<text>.+)$", RegexOptions.Singleline)]
    private static partial Regex Numbered();

    /// <param name="Number">Its number in its story.</param>
    /// <param name="Text">All that follows the number.</param>
    private sealed record StoryLine(int LineInFile, int Number, string Text)
    {
        /// <summary>A question that is yet to be answered has no tab, and is known by its question mark or its blank.</summary>
        public bool IsQuestion => Text.Contains(Tab) || Text[^1] is '?' or '\uFF1F' or '\u061F' || QuestionReader.HasBlank(Text);

        /// <summary>Null if the line does not start with a number.</summary>
        public static StoryLine? Of(Line line)
        {
            Match match = Numbered().Match(Spaces.Trim(line.Text).ToString());
            if (!match.Success)
            {
                return null;
            }

            int number = int.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture);
            return new StoryLine(line.Number, number, match.Groups["text"].Value);
        }
    }
}
