using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>What the examples are read for, which decides what a record must hold.</summary>
internal enum Purpose
{
    Training,

    /// <summary>Proofs are skipped.</summary>
    Scoring,

    /// <summary>Proofs are skipped, and answers may be missing.</summary>
    Answering,
}

/// <summary>One record as it was cut from a file: a line, or the fields of a table's row.</summary>
internal readonly record struct Record(Line Line, string[]? Fields = null)
{
    private const int ReferenceBytes = 8;

    /// <summary>The earlier lines that belong to it, where records share lines.</summary>
    public Line[]? Context { get; init; }

    /// <summary>Roughly the bytes that it takes in memory.</summary>
    public int Size =>
        Line.Bytes.Length
        + (Fields?.Sum(cell => (sizeof(char) * cell.Length) + ReferenceBytes) ?? 0)
        + (Context?.Sum(line => line.Bytes.Length + ReferenceBytes) ?? 0);
}

/// <summary>
/// The layout of one file. Reading has two stages: <see cref="Cut"/> is sequential and should be cheap, and <see cref="Parse"/> runs
/// on many threads at once, so it must not change the format. Each subclass has a line in the <see cref="FormatCatalog"/>.
/// </summary>
internal abstract class DataFormat
{
    public TaskKind Task => FormatCatalog.TaskOf(GetType());

    public virtual TextMode DefaultText => TextMode.Verbatim;

    /// <summary>The names of the input columns, if there are several.</summary>
    public virtual string[]? InputColumns => null;

    /// <summary>Cuts the file into records. By default, each line that is not blank is one.</summary>
    public virtual IEnumerable<Record> Cut(Head head) => head.AllLines().Where(line => !line.IsBlank).Select(line => new Record(line));

    public abstract Example Parse(Record record, Place place, Tokeniser tokeniser, Purpose purpose);

    /// <summary>The example that an input has an output. The output is ignored if the input is to be answered.</summary>
    protected static Example Pair(ReadOnlySpan<char> input, ReadOnlySpan<char> output, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        Sentence words = tokeniser.ReadInput(input);
        Sentence pair = purpose == Purpose.Answering ? Pairs.Query(words) : Pairs.Join(words, tokeniser.ReadOutput(output));
        if (pair.Length > tokeniser.MaxTokens)
        {
            throw new InputException($"the input and the output together must have fewer than {tokeniser.MaxTokens} {tokeniser.UnitName}");
        }

        return new Example(Assumptions: [], [QuestionOf(pair, provable: true)], place);
    }

    /// <summary>A question with one goal and no proof.</summary>
    protected static Question QuestionOf(Sentence goal, bool provable) => new([new Goal(goal, provable, Steps: [])]);

    /// <summary>A step of a proof that the data gives can have only as many premises as a rule.</summary>
    internal static void CheckPremiseCount(int count)
    {
        if (count > InputLimits.MaxPremises)
        {
            throw new InputException($"a step has at most {InputLimits.MaxPremises} premises");
        }
    }
}
