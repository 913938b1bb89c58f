using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>Reads the derivation of an item back from the cells of a finished search.</summary>
internal readonly struct DerivationReader(Grammar grammar, ChartCells cells, Token[] input)
{
    public int[] ChildrenOf(int item)
    {
        int production = cells.Items[item].Production;
        var children = new int[production < 0 ? 0 : grammar.Productions[production].Slots.Length];
        cells.FindChildren(cells.Items[item].LastSlot, children);
        return children;
    }

    public ReadOnlySpan<Token> InputOf(int item) => input.AsSpan(cells.Items[item].Start..cells.Items[item].End);

    public Token[] OutputOf(int item)
    {
        int production = cells.Items[item].Production;
        if (production < 0)
        {
            return [.. InputOf(item)];
        }

        int[] children = ChildrenOf(item);
        var output = new List<Token>(cells.Items[item].Output.Length);
        foreach (Token token in grammar.Productions[production].Output)
        {
            if (token.IsVariable)
            {
                output.AddRange(OutputOf(children[token.VariableIndex]));
            }
            else
            {
                output.Add(token);
            }
        }

        return [.. output];
    }

    /// <param name="featureWords">The input as features see it.</param>
    public List<Feature> FeaturesOf(int answer, Token[] featureWords)
    {
        var features = new StepFeatures(grammar, AllFeatures.Instance, featureWords) { Listed = [] };
        features.OfAnswer(cells.Items[answer] with { Edges = ListFeatures(answer, features) });
        return features.Listed;
    }

    /// <returns>The edges of the item's output, which a context-free search does not keep.</returns>
    private OutputEdges ListFeatures(int id, StepFeatures features)
    {
        ChartItem item = cells.Items[id];
        if (item.Production < 0)
        {
            features.OfWords(item.Class, item.Start, item.End);
            return item.Edges;
        }

        int[] children = ChildrenOf(id);
        for (int slot = 0; slot < children.Length; slot++)
        {
            cells.Items[children[slot]].Edges = ListFeatures(children[slot], features);
            features.OfSlot(item.Production, slot, cells.Items[children[slot]]);
        }

        features.OfProduction(item.Production, item.Start, item.End, children, cells.Items, out OutputEdges edges);
        return edges;
    }

    /// <summary>Stands in for the weights while features are only listed.</summary>
    private sealed class AllFeatures : IScorer
    {
        public static AllFeatures Instance { get; } = new();

        public float WeightOf(Feature feature) => 0;

        public bool Has(Feature feature) => true;
    }
}
