namespace MetaQnl.MaxSat;

internal sealed record Gate(bool IsAnd, int[] Inputs);

/// <summary>A node that should be true, or false, and what it costs if it is not.</summary>
internal sealed record Demand(int Node, bool Wanted, long Weight);

/// <summary>
/// The problem that pruning poses: choose items, each at the same cost, to meet demands on a circuit of and-gates and
/// or-gates over them. Nodes are numbered false, true, the items, and then the gates, each after its inputs.
/// </summary>
internal sealed record Circuit(int ItemCount, long ItemCost, Gate[] Gates, Demand[] Demands)
{
    public const int False = 0;
    public const int True = 1;

    public int FirstGate => Item(ItemCount);

    public static int Item(int index) => index + 2;

    public static int ItemOf(int node) => node - 2;

    public bool[] Evaluate(IEnumerable<int> chosen)
    {
        var values = new bool[FirstGate + Gates.Length];
        values[True] = true;
        foreach (int item in chosen)
        {
            values[Item(item)] = true;
        }

        for (int gate = 0; gate < Gates.Length; gate++)
        {
            values[FirstGate + gate] = ValueOf(Gates[gate], values);
        }

        return values;
    }

    public long CostOf(IReadOnlyCollection<int> chosen)
    {
        bool[] values = Evaluate(chosen);
        return (chosen.Count * ItemCost) + Demands.Sum(demand => values[demand.Node] == demand.Wanted ? 0 : demand.Weight);
    }

    /// <summary>By node: whether some demand above it is for true, and whether some is for false.</summary>
    public (bool[] Helps, bool[] Harms) Polarities()
    {
        var helps = new bool[FirstGate + Gates.Length];
        var harms = new bool[helps.Length];
        foreach (Demand demand in Demands)
        {
            (demand.Wanted ? helps : harms)[demand.Node] = true;
        }

        for (int node = helps.Length - 1; node >= FirstGate; node--)
        {
            foreach (int input in Gates[node - FirstGate].Inputs)
            {
                helps[input] |= helps[node];
                harms[input] |= harms[node];
            }
        }

        return (helps, harms);
    }

    private static bool ValueOf(Gate gate, bool[] values)
    {
        foreach (int input in gate.Inputs)
        {
            if (values[input] != gate.IsAnd)
            {
                return !gate.IsAnd;
            }
        }

        return gate.IsAnd;
    }
}
