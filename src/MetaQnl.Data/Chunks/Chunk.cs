using System.Runtime.CompilerServices;
using System.Text;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Data;

/// <summary>
/// Tokenised examples as <see cref="ChunkWriter"/> packed them, which also describes the layout. Only the tables at the start are read
/// at once. Each example is unpacked when it is asked for, so a chunk stays small in memory, and any number of threads may read it.
/// </summary>
internal sealed class Chunk
{
    /// <summary>An example's id is its chunk's number times this, plus its place in the chunk.</summary>
    public const int Capacity = Dataset.ChunkSize;

    /// <summary>Added to the number that says whether a goal is provable, if a query and its support follow the goal.</summary>
    public const int QueryFlag = 2;

    /// <summary>How many numbers after the table of tokens stand for characters. Those beyond stand for the other fixed tokens.</summary>
    public const int CodePoints = 0x11_0000;

    private readonly byte[] _bytes;
    private readonly Token[] _tokens;
    private readonly string[] _files;
    private readonly int[] _starts;
    private readonly int[] _ends;

    public Chunk(byte[] bytes)
    {
        _bytes = bytes;
        int at = 0;
        _tokens = new Token[ReadNumber(ref at)];
        for (int index = 0; index < _tokens.Length; index++)
        {
            _tokens[index] = (Token)ReadNumber(ref at);
        }

        _files = new string[ReadNumber(ref at)];
        for (int index = 0; index < _files.Length; index++)
        {
            int length = ReadNumber(ref at);
            _files[index] = Encoding.UTF8.GetString(bytes, at, length);
            at += length;
        }

        _starts = new int[ReadNumber(ref at)];
        _ends = new int[_starts.Length];
        for (int index = 0; index < _starts.Length; index++)
        {
            int length = ReadNumber(ref at);
            _starts[index] = at;
            at += length;
            _ends[index] = at;
        }
    }

    public int Count => _starts.Length;

    public Place PlaceOf(int index)
    {
        int at = _starts[index];
        return ReadPlace(ref at);
    }

    /// <param name="withSteps">Whether to read the steps of proofs, and the meaning if there is one.</param>
    public Example Read(int index, bool withSteps)
    {
        int at = _starts[index];
        Place place = ReadPlace(ref at);
        Sentence[] assumptions = ReadSentences(ReadNumber(ref at), ref at);
        var questions = new Question[ReadNumber(ref at)];
        foreach (ref Question question in questions.AsSpan())
        {
            question = ReadQuestion(ref at);
        }

        if (!withSteps)
        {
            return new Example(assumptions, questions, place);
        }

        foreach (Question question in questions)
        {
            foreach (ref Goal goal in question.Goals.AsSpan())
            {
                goal = goal with { Steps = ReadSteps(ref at) };
            }
        }

        Meaning? meaning = at < _ends[index] ? ReadMeaning(assumptions.Length, questions.Length, ref at) : null;
        return new Example(assumptions, questions, place) { Meaning = meaning };
    }

    /// <summary>The inverse of <see cref="ChunkWriter.NumberBeyondTable"/>.</summary>
    private static Token TokenBeyondTable(int number) =>
        number switch
        {
            < CodePoints => Characters.Of(number),
            CodePoints => Queries.Variable,
            _ => Characters.Of(0) + (number - CodePoints),
        };

    private Place ReadPlace(ref int at)
    {
        string file = _files[ReadNumber(ref at)];
        return new Place(file, Line: ReadNumber(ref at));
    }

    private Question ReadQuestion(ref int at)
    {
        int depthPlusOne = ReadNumber(ref at);
        var goals = new Goal[ReadNumber(ref at)];
        int flags = 0;
        foreach (ref Goal goal in goals.AsSpan())
        {
            flags = ReadNumber(ref at);
            goal = new Goal(ReadSentence(ref at), Provable: (flags & 1) != 0, Steps: []);
        }

        var question = new Question(goals, depthPlusOne == 0 ? null : depthPlusOne - 1);
        return (flags & QueryFlag) == 0 ? question : question with { Query = ReadSentence(ref at), Support = ReadNumbers(ref at) };
    }

    private int[] ReadNumbers(ref int at)
    {
        var numbers = new int[ReadNumber(ref at)];
        foreach (ref int number in numbers.AsSpan())
        {
            number = ReadNumber(ref at);
        }

        return numbers;
    }

    private Rule[] ReadSteps(ref int at)
    {
        var steps = new Rule[ReadNumber(ref at)];
        foreach (ref Rule step in steps.AsSpan())
        {
            Sentence[] premises = ReadSentences(ReadNumber(ref at), ref at);
            step = Rule.Create(premises, ReadSentence(ref at));
        }

        return steps;
    }

    private Meaning ReadMeaning(int assumptionCount, int questionCount, ref int at)
    {
        var conditionCounts = new int[assumptionCount];
        for (int index = 0; index < assumptionCount; index++)
        {
            conditionCounts[index] = ReadNumber(ref at);
        }

        var readings = new Reading[assumptionCount];
        for (int index = 0; index < assumptionCount; index++)
        {
            Sentence[] conditions = ReadSentences(conditionCounts[index], ref at);
            readings[index] = new Reading(conditions, ReadSentence(ref at));
        }

        return new Meaning(readings, ReadSentences(questionCount, ref at));
    }

    private Sentence[] ReadSentences(int count, ref int at)
    {
        var sentences = new Sentence[count];
        for (int index = 0; index < count; index++)
        {
            sentences[index] = ReadSentence(ref at);
        }

        return sentences;
    }

    [MethodImpl(Jit.Hot)]
    private Sentence ReadSentence(ref int at)
    {
        var tokens = new Token[ReadNumber(ref at)];
        for (int index = 0; index < tokens.Length; index++)
        {
            int number = ReadNumber(ref at);
            tokens[index] = number < _tokens.Length ? _tokens[number] : TokenBeyondTable(number - _tokens.Length);
        }

        return new Sentence(tokens);
    }

    private int ReadNumber(ref int at) => VarInt.Read(_bytes, ref at);
}
