using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>Lines of <c>IN: input OUT: output</c>.</summary>
internal sealed class ScanFormat : DataFormat
{
    public const string InputMark = "IN:";
    public const string OutputMark = "OUT:";

    public override Example Parse(Record record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        ReadOnlySpan<char> text = Spaces.Trim(record.Line.Text);
        int output = text.IndexOf(OutputMark);
        return !text.StartsWith(InputMark) ? throw new InputException($"expected '{InputMark}' at the start of the line")
            : output >= 0
                ? Pair(
                    Spaces.Trim(text[InputMark.Length..output]),
                    Spaces.Trim(text[(output + OutputMark.Length)..]),
                    place,
                    tokeniser,
                    purpose
                )
            : purpose == Purpose.Answering ? Pair(Spaces.Trim(text[InputMark.Length..]), "", place, tokeniser, purpose)
            : throw new InputException($"expected '{OutputMark}' after the input");
    }
}
