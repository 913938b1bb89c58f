using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>Gives a chart the weights of features.</summary>
internal interface IScorer
{
    /// <summary>Whether only rules and skipped words have weights, so that the chart need not ask about other features.</summary>
    bool IsContextFree => false;

    float WeightOf(Feature feature);

    /// <summary>Whether the feature was met in training. A word is readily skipped or copied only if that has been met.</summary>
    bool Has(Feature feature);

    /// <summary>Whether the production may be used at all.</summary>
    bool Allows(int production) => true;
}

/// <summary>The weights of a finished model.</summary>
internal sealed class FixedScorer(Weights weights) : IScorer
{
    private readonly Dictionary<Feature, float> _weights = weights.Features.Zip(weights.Values).ToDictionary();

    private readonly float[] _unseen =
    [
        .. Enum.GetValues<FeatureKind>()
            .Select(kind => Array.IndexOf(weights.Features, new Feature(FeatureKind.Unseen, (int)kind)))
            .Select(index => index < 0 ? 0 : weights.Values[index]),
    ];

    public float WeightOf(Feature feature) => _weights.TryGetValue(feature, out float weight) ? weight : _unseen[(int)feature.Kind];

    public bool Has(Feature feature) => _weights.ContainsKey(feature);
}
