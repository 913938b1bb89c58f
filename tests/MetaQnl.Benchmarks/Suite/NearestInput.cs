namespace MetaQnl.Benchmarks;

/// <summary>Finds the most similar of some sets of features, by the Jaccard index. Among equals it takes the first.</summary>
internal sealed class NearestInput
{
    private readonly Dictionary<string, List<int>> _setsByFeature = [];
    private readonly List<int> _sizes = [];

    public NearestInput(IEnumerable<HashSet<string>> sets)
    {
        foreach (HashSet<string> features in sets)
        {
            foreach (string feature in features)
            {
                _setsByFeature.TryAdd(feature, []);
                _setsByFeature[feature].Add(_sizes.Count);
            }

            _sizes.Add(features.Count);
        }
    }

    /// <summary>Every three characters in a row, so that single words can be compared as well as sentences.</summary>
    public static HashSet<string> Trigrams(string text)
    {
        string padded = $"  {text}  ";
        return [.. Enumerable.Range(0, padded.Length - 2).Select(start => padded.Substring(start, 3))];
    }

    /// <summary>The index of the set that is most like this one.</summary>
    public int To(HashSet<string> features)
    {
        var shared = new int[_sizes.Count];
        foreach (string feature in features)
        {
            foreach (int set in _setsByFeature.GetValueOrDefault(feature) ?? [])
            {
                shared[set]++;
            }
        }

        return Enumerable.Range(0, shared.Length).MaxBy(set => (double)shared[set] / (_sizes[set] + features.Count - shared[set]));
    }
}
