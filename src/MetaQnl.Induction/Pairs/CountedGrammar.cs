using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>A grammar before it has learned weights: productions and skipped words with their counts.</summary>
internal sealed record CountedGrammar(Counted[] Productions, WordCount[] Skipped)
{
    /// <summary>See <see cref="Nesting"/>. It is empty until the productions have their classes.</summary>
    public FeatureCount[] Nested { get; init; } = [];

    /// <summary>The productions with one class for all phrases, in which a copied phrase is a phrase like any other.</summary>
    public CountedGrammar WithoutClasses()
    {
        var uses = new Dictionary<Production, int>();
        foreach ((Production production, int count) in Productions)
        {
            Add(production.WithoutClasses(), count);
            if (!production.IsCopy && production.Slots.Contains(Production.Copied))
            {
                Add(Production.Copy(Token.MapsTo), count);
            }
        }

        return this with
        {
            Productions = [.. uses.Select(entry => new Counted(entry.Key, entry.Value))],
            Nested = [],
        };

        void Add(Production production, int count) => uses[production] = uses.GetValueOrDefault(production) + count;
    }

    public Grammar Compile(WordShapes shapes)
    {
        Production[] productions = Array.ConvertAll(Productions, counted => counted.Production);
        IEnumerable<Token> tokens = productions.SelectMany(production => production.Output);
        return new Grammar(productions, [.. tokens.Where(shapes.IsMark).Distinct().Order()]);
    }
}

/// <summary>
/// Weighs a derivation by how often its productions are used, to choose among the derivations of a right output. A production that
/// one example alone uses is all but hidden, so that the example prefers what others have shown.
/// </summary>
internal sealed class CountScorer : IScorer
{
    private static readonly float Discount = Knob.F("discount", 0.9f);
    private static readonly float SkipPrior = Knob.F("skipprior", 0.1f);
    private static readonly bool SkipAll = Knob.F("skipall", 0f) > 0;

    private readonly float[] _productions;
    private readonly Dictionary<Token, int> _skipped;
    private static readonly float NestedWeight = Knob.F("nest", 0.2f);
    private readonly Dictionary<Feature, float> _nested;
    private static readonly bool Joint = Knob.F("joint", 1) > 0;
    private readonly float _total;
    private readonly Links _links;

    public CountScorer(CountedGrammar grammar, Links links)
    {
        _links = links;
        _skipped = grammar.Skipped.ToDictionary(count => count.Word, count => count.Examples);
        _nested = grammar.Nested.ToDictionary(count => count.Feature, count => NestedWeight * (count.Examples == 0 ? -1 : MathF.Log(1 + count.Examples)));
        float total = _total = grammar.Productions.Sum(counted => (float)counted.Uses);
        _productions = Array.ConvertAll(
            grammar.Productions,
            counted => counted.Production.IsSkip ? Knob.F("skiprule", 0) : MathF.Log((counted.Uses - Discount) / total) - (counted.Uses == 1 ? Knob.F("size", 0.7f) * (counted.Production.Input.Length + counted.Production.Output.Length - 2) : 0)
        );
    }

    /// <summary>Whether any word without a link may be skipped, and not only those that were skipped before.</summary>
    public bool SkipsNewWords { get; init; } = true;

    /// <summary>Scales an arbitrary weight for each way to nest two productions. Opposite signs break ties in opposite ways.</summary>
    public float TieBreak { get; init; }

    public bool CopiesKnownWords { get; init; } = true;

    public bool IsContextFree => true;

    public float WeightOf(Feature feature) =>
        feature.Kind switch
        {
            FeatureKind.Rule => _productions[feature.A],
            FeatureKind.Child => _nested.GetValueOrDefault(feature) + (TieBreak * Noise(feature)),
            FeatureKind.Skip => Joint ? MathF.Log((_skipped.GetValueOrDefault((Token)feature.A) + (SkipPrior * Examples(feature))) / _total) : MathF.Log((_skipped.GetValueOrDefault((Token)feature.A) + SkipPrior) / (Examples(feature) + 1)),
            FeatureKind.Copy => MathF.Log(Examples(feature) / (_links.Examples + 1)),
            _ => 0,
        };

    public bool Has(Feature feature) =>
        feature.Kind == FeatureKind.Copy ? CopiesKnownWords :
        feature.Kind != FeatureKind.Skip
        || _skipped.ContainsKey((Token)feature.A)
        || (SkipsNewWords && (SkipAll || !_links.IsLinked((Token)feature.A)));

    private static float Noise(Feature feature) => Phrases.Mix(0, (ulong)feature.GetHashCode()) % 1024 / 1024f;

    private float Examples(Feature feature) => Math.Max(1, _links.ExamplesWith((Token)feature.A));
}
