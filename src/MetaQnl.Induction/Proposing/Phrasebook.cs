using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>The shortest training goals that need no assumptions. They are the premises that proposers can draw on.</summary>
internal sealed class Phrasebook(Sentence[] shortestFirst)
{
    public const int Capacity = 4096;

    private readonly ILookup<ulong, Sentence> _byInput = shortestFirst.ToLookup(pair => Pairs.Input(pair).StableHash());

    public IReadOnlyList<Sentence> Sentences => shortestFirst;

    public int LongestInput { get; } = shortestFirst.Select(pair => Pairs.Input(pair).Length).DefaultIfEmpty().Max();

    public IEnumerable<Sentence> WithInput(ReadOnlySpan<Token> input) => _byInput[input.StableHash()];
}
