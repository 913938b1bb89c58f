using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Rewrites an input from left to right, by a beam search for the moves that take the fewest bits to describe. In each state, the chance
/// of a move that the rules allow is in proportion to the exponential of its summed weights. It is shared by all threads.
/// </summary>
internal sealed class PieceSearch
{
    public const int BeamWidth = 4;

    /// <summary>A path that is less likely than the best of its length by this much, in natural logarithms, is given up.</summary>
    public const int BeamMargin = 6;

    /// <summary>How many moves a path may make beyond one for each token.</summary>
    public const int MaxInsertions = 128;

    private readonly PieceRules _rules;
    private readonly ContextTemplates _templates;
    private readonly Dictionary<ulong, (int Label, int Weight)[]> _weights = [];

    public PieceSearch(PieceRules rules, ContextWeights[] contexts)
    {
        _rules = rules;
        _templates = new ContextTemplates(contexts.Select(context => context.Probes));
        foreach (ContextWeights context in contexts)
        {
            _weights[ContextTemplates.KeyOf(context.Probes, context.Values)] =
            [
                .. context.Weights.Select(entry => (Label: rules.LabelOf(entry.Move), entry.Weight)).Where(entry => entry.Label >= 0),
            ];
        }
    }

    /// <summary>The last state of the best path before it ends, or null if the rules allow none.</summary>
    public PieceState? Rewrite(PieceInput input)
    {
        List<(PieceState State, double Cost)> beam = [(new PieceState(input), 0)];
        (PieceState? State, double Cost) best = (null, double.PositiveInfinity);
        var keys = new List<ulong>();
        for (int moves = 0; beam.Count > 0 && moves <= input.Tokens.Length + MaxInsertions; moves++)
        {
            var next = new List<(PieceState From, PieceOption Option, double Cost)>();
            foreach ((PieceState state, double cost) in beam)
            {
                PieceOption[] options = _rules.OptionsAt(state.NextToken);
                double[] costs = CostsOf(options, state, keys);
                for (int option = 0; option < options.Length; option++)
                {
                    double total = cost + costs[option];
                    if (options[option].Move.Kind != MoveKind.End)
                    {
                        next.Add((state, options[option], total));
                    }
                    else if (total < best.Cost)
                    {
                        best = (state, total);
                    }
                }
            }

            double limit = next.Count == 0 ? 0 : Math.Min(best.Cost, next.Min(path => path.Cost) + BeamMargin);
            beam =
            [
                .. next.Where(path => path.Cost < limit)
                    .OrderBy(path => path.Cost)
                    .Take(BeamWidth)
                    .Select(path => (path.From.After(path.Option.Move, path.Option.Rule), path.Cost)),
            ];
        }

        return best.State;
    }

    /// <summary>The negative logarithm of each option's chance.</summary>
    [MethodImpl(Jit.Hot)]
    private double[] CostsOf(PieceOption[] options, PieceState state, List<ulong> keys)
    {
        if (options.Length < 2)
        {
            return new double[options.Length];
        }

        keys.Clear();
        _templates.AddKeys(state, keys);
        var sums = new long[_rules.Labels.Count];
        foreach (ulong key in keys)
        {
            foreach ((int label, int weight) in _weights.GetValueOrDefault(key) ?? [])
            {
                sums[label] += weight;
            }
        }

        long[] scores = Array.ConvertAll(options, option => sums[option.Label] + (option.ShapeLabel < 0 ? 0 : sums[option.ShapeLabel]));
        long highest = scores.Max();
        double[] gaps = Array.ConvertAll(scores, score => (double)(highest - score) / StringRanking.WeightUnit);
        double normaliser = Math.Log(gaps.Sum(gap => Math.Exp(-gap)));
        return Array.ConvertAll(gaps, gap => gap + normaliser);
    }
}
