using System.IO.Compression;
using System.Text;
using MetaQnl.Language;
using static MetaQnl.Data.Tests.Reading;

namespace MetaQnl.Data.Tests;

public class QuestionTests
{
    private const string Stories =
        "1 Oda hid in the loft.\n2 Where is Oda? \tloft\t1\n3 Pim took a cup.\n4 Pim took a pen.\n5 What has Pim?\tcup,pen\t4 3\n"
        + "1 Pim hid in the barn.\n2 Where is Pim?\tbarn\t1\n";

    private static readonly string[] StoryQuestions =
    [
        "1 assumed / Where is Oda ‿? $ANSWER$ [A] / Where is Oda ‿? $ANSWER$ loft / 0",
        "3 assumed / What has Pim ‿? $ANSWER$ [A] / What has Pim ‿? $ANSWER$ cup ‿,‿ pen / 2 1",
        "1 assumed / Where is Pim ‿? $ANSWER$ [A] / Where is Pim ‿? $ANSWER$ barn / 0",
    ];

    [Fact]
    public void Each_question_of_a_story_assumes_the_statements_before_it() => Assert.Equal(StoryQuestions, Questions(Stories));

    [Fact]
    public void Stories_are_read_with_other_line_ends_and_gzipped()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(Stories.Replace("\n", "\r\n")));
        }

        Assert.Equal(StoryQuestions, Questions(packed.ToArray(), Purpose.Training, TextMode.Punctuation));
    }

    [Fact]
    public void Support_is_read_only_for_training() =>
        Assert.Equal(StoryQuestions[0][..^1], Questions(Stories, Purpose.Scoring)[0]);

    [Fact]
    public void A_story_to_answer_needs_no_answers() =>
        Assert.Equal(
            ["1 assumed / Who hid ‿? $ANSWER$ [A] / Who hid ‿? $ANSWER$ [A] / "],
            Questions("1 Oda hid.\n2 Who hid?\n", Purpose.Answering)
        );

    [Theory]
    [InlineData("4 Pim", "6 Pim", "f:4: the line has the number 6, but should have 4, or 1")]
    [InlineData("4 Pim", "Pim", "f:4: expected the number of the line")]
    [InlineData("\t4 3", "\t4 2", "f:5: the support '2' is not the number of an earlier statement")]
    [InlineData("\t4 3", "\t4 x", "f:5: the support 'x'")]
    [InlineData("\tcup,pen\t4 3", "", "f:5: expected a tab and the answer")]
    [InlineData("cup,pen", "", "f:5: the answer is empty")]
    [InlineData("\t4 3", "\t4\t3", "f:5: expected a question, its answer and its supporting lines, but found 4")]
    public void A_fault_in_a_story_is_named(string original, string broken, string message) =>
        Assert.StartsWith(message, FaultOf(Stories.Replace(original, broken)));

    [Theory]
    [InlineData("1 cup\tone cup\n2 cups\ttwo cups\n")]
    [InlineData("1 cup,one cup\n2 cups,two cups\n")]
    public void A_table_whose_rows_start_with_numbers_is_no_story(string table) =>
        Assert.Equal(["+ 1 cup $MAPS_TO$ one cup", "+ 2 cups $MAPS_TO$ two cups"], Read(table));

    [Theory]
    [InlineData("Verbatim", "Oda is my ___ too", "Oda is my [A] too / Oda is my aunt too")]
    [InlineData("Verbatim", "Oda is my ___.", "Oda is my [A] / Oda is my aunt.")]
    [InlineData("Punctuation", "Oda (_____) is here.", "Oda (‿ [A] ‿) is here ‿. / Oda (‿ aunt ‿) is here ‿.")]
    [InlineData("English", "Oda is my ___.", "oda be my [A] / oda be my aunt")]
    [InlineData("English", "We do not ___, Oda", "we [A] not , oda / we aunt not , oda")]
    [InlineData("Sentences", "___, Oda?", "[A] , oda ? / aunt , oda ?")]
    [InlineData("CasedSentences", "Oda is my great-___.", "Oda is my [A] / Oda is my great-aunt")]
    [InlineData("LegacyEnglish", "Oda is my ___.", "oda be my [A] / oda be my aunt")]
    [InlineData("Characters", "a___!", "a [A] ! / a a u n t !")]
    public void A_blank_survives_every_text_mode(string mode, string question, string expected)
    {
        string record = $$"""{"assumptions": [], "question": "{{question}}", "answer": "aunt"}""";
        Assert.Equal([$"0 assumed / {expected} / "], Questions(record, Purpose.Training, Enum.Parse<TextMode>(mode)));
    }

    [Fact]
    public void Several_questions_share_assumptions_and_any_plain_value_is_an_answer()
    {
        const string Record = """
            {"assumptions": ["a", "b"], "questions": [{"question": "n", "answer": 2, "support": [2]}, {"question": "t", "answer": true}]}
            """;
        Assert.Equal(
            ["2 assumed / n $ANSWER$ [A] / n $ANSWER$ 2 / 1", "2 assumed / t $ANSWER$ [A] / t $ANSWER$ true / "],
            Questions(Record)
        );
    }

    [Theory]
    [InlineData("who", "oda", "+ who $ANSWER$ oda <hid |- who $ANSWER$ oda>")]
    [InlineData("who", "oda hid", "+ who $ANSWER$ oda <hid |- oda hid> <oda hid |- who $ANSWER$ oda>")]
    [InlineData("___ hid", "oda hid", "+ oda hid <hid |- oda hid>")]
    [InlineData("___ hid", "oda", "+ oda hid <hid |- oda hid>")]
    public void Steps_lead_to_the_goal(string question, string conclusion, string expected)
    {
        string steps = $$"""[{"premises": ["hid"], "conclusion": "{{conclusion}}"}]""";
        string record = $$"""{"assumptions": ["hid"], "question": "{{question}}", "answer": "oda", "steps": {{steps}}}""";
        Assert.Equal([$"hid / {expected}"], Read(record));
    }

    [Theory]
    [InlineData("\"answer\": 1", "f:1: \"question\" is missing")]
    [InlineData("\"question\": \"q\"", "f:1: \"answer\" is missing")]
    [InlineData("\"question\": \"q\", \"answer\": [1]", "f:1: \"answer\" must be text")]
    [InlineData("\"question\": \"___ ___\", \"answer\": 1", "f:1: a question has at most one blank")]
    [InlineData("\"question\": \"q\", \"answer\": 1, \"support\": [0]", "f:1: \"support\" has 0, but assumptions are counted from 1")]
    [InlineData("\"question\": \"q\", \"answer\": 1, \"support\": [2]", "f:1: \"support\" has 2")]
    [InlineData("\"question\": \"q ___\", \"answer\": 1, \"steps\": [{\"conclusion\": \"b\"}]", "f:1: the steps need 'q 1'")]
    public void A_fault_in_a_record_is_named(string fields, string message) =>
        Assert.StartsWith(message, FaultOf($$"""{"assumptions": ["a"], {{fields}}}"""));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_chunk_keeps_queries_and_their_support(bool withSteps)
    {
        var words = new Vocabulary();
        Example[] examples = Examples(Encoding.UTF8.GetBytes(Stories), Purpose.Training, new Tokeniser(words, TextMode.Punctuation));
        var run = new Vocabulary();
        run.Word("earlier");
        var chunk = new Chunk(ChunkWriter.Seal(ChunkWriter.Pack(examples, words), run.Absorb(words)));
        Assert.Equal(StoryQuestions, Enumerable.Range(0, chunk.Count).SelectMany(index => Lines(chunk.Read(index, withSteps), run)));
    }

    private static string[] Questions(string content, Purpose purpose = Purpose.Training, TextMode mode = TextMode.Punctuation) =>
        Questions(Encoding.UTF8.GetBytes(content), purpose, mode);

    private static string[] Questions(byte[] content, Purpose purpose, TextMode mode)
    {
        var words = new Vocabulary();
        return [.. Examples(content, purpose, new Tokeniser(words, mode)).SelectMany(example => Lines(example, words))];
    }

    private static Example[] Examples(byte[] content, Purpose purpose, Tokeniser tokeniser)
    {
        using DataFile file = DataFile.Open("-", purpose, options: null, new MemoryStream(content));
        Assert.True(file.Format.Task.HasQueries);
        return [.. file.Batches(size: 2).SelectMany(batch => batch.Parse(tokeniser))];
    }

    /// <summary>For each question, the number of assumptions, the query, the goal and the support.</summary>
    private static IEnumerable<string> Lines(Example example, Vocabulary words) =>
        example.Questions.Select(question =>
            $"{example.Assumptions.Length} assumed / {words.Write(question.Query)} / {words.Write(question.Goals[0].Sentence)} / "
            + string.Join(' ', question.Support)
        );
}
