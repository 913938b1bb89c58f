using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>A training example.</summary>
internal sealed record Pair(Token[] Input, Token[] Output)
{
    public static Pair Of(Example example)
    {
        ReadOnlySpan<Token> sentence = example.Questions[0].Goals[0].Sentence;
        return new Pair([.. Pairs.Input(sentence)], [.. Pairs.Output(sentence)]);
    }
}

internal static class PairParsing
{
    /// <summary>The item of the best derivation of the example's own output, if it has one.</summary>
    public static int? Derive(this Chart chart, Pair example, IScorer scorer, SearchLimits limits) =>
        chart.Parse(new ChartQuery(example.Input, new Target(example.Output)), scorer, limits) is [var best, ..] ? best : null;
}
