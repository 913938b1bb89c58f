using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>The parameters of a <see cref="FeatureTable"/> between two passes over the examples.</summary>
/// <param name="Squares">For each parameter, the sum of its squared gradients so far. AdaGrad divides steps by its root.</param>
internal sealed record Parameters(float[] Values, float[] Squares)
{
    /// <summary>Each parameter moves by the mean of the changes of the slices that changed it.</summary>
    public Parameters After(ParameterChange[] changes)
    {
        var next = new Parameters([.. Values], [.. Squares]);
        foreach (ParameterChange change in changes)
        {
            next.Values[change.Index] += change.Value / change.Slices;
            next.Squares[change.Index] += change.Square / change.Slices;
        }

        return next;
    }
}

/// <summary>The sum of the changes that some slices of the examples made to a parameter.</summary>
internal readonly record struct ParameterChange(int Index, float Value, float Square, int Slices);

/// <summary>
/// Trains the weights on one slice of the examples, so that the right output comes first by a margin.
/// <para>
/// Each example is parsed twice: freely, for the outputs that compete, and with its right output as the target. The step follows the
/// gradient of the softmax over those derivations. While an example is parsed it is left out of all counts, and the productions and
/// features that it alone gave are hidden. Otherwise the weights would learn that whatever was seen once is right. A word that it
/// alone has counts as new, so such words teach what to do with those that training never shows.
/// </para>
/// </summary>
internal sealed class WeightLearner(FeatureTable table, Parameters start, Links links, Chart chart, IScorer counts, SearchLimits limits)
    : IScorer
{
    // AdaGrad's step sizes for a feature's own parameter and for a shared one, and the sum of squares that it starts from.
    private const float Rate = 0.6f;
    private const float SharedRate = 0.2f;
    private const float FirstSquare = 1;

    /// <summary>Is added to the score of every wrong output.</summary>
    private const float Margin = 4;

    /// <summary>A step is not worth taking while the wrong outputs together have less probability than this.</summary>
    private const double MinLoss = 0.01;

    private readonly float[] _values = [.. start.Values];
    private readonly float[] _squares = [.. start.Squares];
    private readonly Dictionary<int, float> _gradient = [];

    // For each feature, the number of the last example that had it, and its weight as last worked out and for which example.
    private readonly int[] _ownedBy = new int[table.Count];
    private readonly int[] _weighedFor = new int[table.Count];
    private readonly float[] _weights = new float[table.Count];
    private int _example;
    private bool _hidesOwnProductions;

    public PassResult Train(IEnumerable<Pair> examples)
    {
        int mistakes = examples.Count(example => !Train(example));
        var changes = new List<ParameterChange>();
        for (int index = 0; index < _values.Length; index++)
        {
            if (_squares[index] != start.Squares[index])
            {
                changes.Add(
                    new ParameterChange(index, _values[index] - start.Values[index], _squares[index] - start.Squares[index], Slices: 1)
                );
            }
        }

        return new PassResult { Changes = [.. changes], Mistakes = mistakes };
    }

    [MethodImpl(Jit.Hot)]
    public float WeightOf(Feature feature)
    {
        int index = table.IndexOf(feature);
        if (index < 0)
        {
            return _values[FeatureTable.UnseenOf(feature.Kind)];
        }

        if (_weighedFor[index] != _example)
        {
            _weighedFor[index] = _example;
            _weights[index] = IsHidden(index)
                ? _values[FeatureTable.UnseenOf(feature.Kind)]
                : table.WeightOf(index, OthersWith(index), _values);
        }

        return _weights[index];
    }

    [MethodImpl(Jit.Hot)]
    public bool Has(Feature feature) => table.IndexOf(feature) >= 0;

    public bool IsNew(Token word, Grammar grammar) => links.OccursOnce(word);

    public bool Allows(int production) =>
        table.IndexOf(new Feature(FeatureKind.Rule, production)) is >= 0 and var index && !(_hidesOwnProductions && OthersWith(index) == 0);

    private int OthersWith(int index) => table[index].Examples - (_ownedBy[index] == _example ? 1 : 0);

    private bool IsHidden(int index) =>
        OthersWith(index) == 0 && table[index].Examples > 0 && table[index].Feature.Kind != FeatureKind.Rule;

    /// <summary>Says whether there was no mistake.</summary>
    private bool Train(Pair example)
    {
        _example++;
        HashSet<Feature> own = FeatureTable.WithNewWords(FeatureTable.FeaturesOf(example, chart, counts, limits), links);
        if (own.Count == 0)
        {
            return true;
        }

        foreach (int index in own.Select(table.IndexOf).Where(index => index >= 0))
        {
            _ownedBy[index] = _example;
        }

        var target = new Target(example.Output);
        _hidesOwnProductions = true;
        List<int> right = chart.Parse(new ChartQuery(example.Input, target), this, limits);
        if (right.Count == 0)
        {
            _hidesOwnProductions = false;
            right = chart.Parse(new ChartQuery(example.Input, target), this, limits);
        }

        if (right.Count == 0)
        {
            return true;
        }

        float rightScore = chart[right[0]].Score;
        List<Feature> rightFeatures = chart.FeaturesOf(right[0]);
        List<int> wrong = chart.Parse(new ChartQuery(example.Input), this, limits);
        wrong.RemoveAll(item => chart[item].Output == target.Whole);
        if (wrong.Count == 0)
        {
            return true;
        }

        double top = Math.Max(rightScore, chart[wrong[0]].Score + Margin);
        double[] odds = [.. wrong.Select(item => Math.Exp(chart[item].Score + Margin - top))];
        double total = Math.Exp(rightScore - top) + odds.Sum();
        if (odds.Sum() / total >= MinLoss)
        {
            _gradient.Clear();
            AddGradient(rightFeatures, (float)(odds.Sum() / total));
            for (int index = 0; index < wrong.Count && odds[index] / total >= MinLoss / 10; index++)
            {
                AddGradient(chart.FeaturesOf(wrong[index]), (float)(-odds[index] / total));
            }

            Step();
        }

        return rightScore > chart[wrong[0]].Score;
    }

    private void AddGradient(List<Feature> features, float share)
    {
        Span<float> facts = stackalloc float[FeatureTable.FactCount];
        foreach (Feature feature in features)
        {
            int index = table.IndexOf(feature);
            if (index < 0 || IsHidden(index))
            {
                CollectionsMarshal.GetValueRefOrAddDefault(_gradient, FeatureTable.UnseenOf(feature.Kind), out _) += share;
                continue;
            }

            CollectionsMarshal.GetValueRefOrAddDefault(_gradient, FeatureTable.SharedCount + index, out _) += share;
            table.FactsOf(index, OthersWith(index), facts);
            for (int fact = 0; fact < facts.Length; fact++)
            {
                int shared = ((int)feature.Kind * FeatureTable.FactCount) + fact;
                CollectionsMarshal.GetValueRefOrAddDefault(_gradient, shared, out _) += share * facts[fact];
            }
        }
    }

    private void Step()
    {
        foreach ((int index, float gradient) in _gradient)
        {
            if (Math.Abs(gradient) >= MinLoss)
            {
                _squares[index] += gradient * gradient;
                _values[index] +=
                    (index < FeatureTable.SharedCount ? SharedRate : Rate) * gradient / MathF.Sqrt(FirstSquare + _squares[index]);
            }
        }
    }
}
