using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>What proposers know of the data beyond one example.</summary>
/// <param name="shortestFirst">
/// The shortest training goals that need no assumptions. They are the premises that proposers can draw on.
/// </param>
internal sealed class Phrasebook(Sentence[] shortestFirst, Sentence? frameWords = null, Rule[]? given = null)
{
    public const int Capacity = 4096;

    private readonly ILookup<ulong, Sentence> _byInput = shortestFirst
        .Concat(InnerPhrases.In(shortestFirst))
        .ToLookup(pair => Pairs.Input(pair).StableHash());

    public IReadOnlyList<Sentence> Sentences => shortestFirst;

    /// <summary>See <see cref="FrameWords"/>.</summary>
    public HashSet<Token> Frame { get; } = frameWords is null ? [] : [.. frameWords.Tokens];

    /// <summary>The rules that the user gave.</summary>
    public HashSet<Rule> Given { get; } = [.. given ?? []];

    public int LongestInput { get; } = shortestFirst.Select(pair => Pairs.Input(pair).Length).DefaultIfEmpty().Max();

    /// <summary>The pairs that the data has for an input or, if it has it only inside longer ones, suggests.</summary>
    public IEnumerable<Sentence> WithInput(ReadOnlySpan<Token> input) => _byInput[input.StableHash()];
}
