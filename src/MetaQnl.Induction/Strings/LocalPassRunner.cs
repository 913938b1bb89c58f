using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>Runs passes on a few examples that are at hand, as one slice and on the calling thread.</summary>
internal sealed class LocalPassRunner(IReadOnlyList<Pair> examples, WordShapes shapes, SearchLimits limits) : IPassRunner
{
    public static LocalPassRunner Of(IEnumerable<TextPair> examples) =>
        new([.. examples.Select(example => example.ToPair())], new WordShapes(new Language.Vocabulary()), new SearchLimits());

    public Task<PassResult> Run(string name, Pass pass, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var sum = new PassSum();
        sum.Add(pass.Prepare(shapes, limits)(examples));
        return Task.FromResult(sum.Total());
    }
}
