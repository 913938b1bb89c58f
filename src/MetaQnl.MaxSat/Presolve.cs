namespace MetaQnl.MaxSat;

/// <summary>
/// Shrinks a circuit without changing its least cost. An item goes if it helps no demand, or if another stands in every
/// helpful or-gate that it does and in no harmful one that it does not. Gates and demands that then coincide are merged,
/// which can expose more such items.
/// </summary>
internal static class Presolve
{
    /// <summary>
    /// The smaller circuit, and for each item the one that can stand in for it (itself if it stays, -1 if none is needed).
    /// </summary>
    public static (Circuit Reduced, int[] StandIns) Reduce(Circuit circuit)
    {
        int[] standIns = [.. Enumerable.Range(0, circuit.ItemCount)];
        while (DropDominated(circuit, standIns))
        {
            circuit = Without(circuit, standIns);
        }

        for (int item = 0; item < standIns.Length; item++)
        {
            while (standIns[item] >= 0 && standIns[standIns[item]] != standIns[item])
            {
                standIns[item] = standIns[standIns[item]];
            }
        }

        return (circuit, standIns);
    }

    private static bool DropDominated(Circuit circuit, int[] standIns)
    {
        (bool[] helps, bool[] harms) = circuit.Polarities();
        List<int>[] helpful = UsesOfItems(circuit, helps, wanted: true);
        List<int>[] harmful = UsesOfItems(circuit, harms, wanted: false);
        bool dropped = false;

        // From the last item down, so that of two equal items the earlier stays.
        for (int item = circuit.ItemCount - 1; item >= 0; item--)
        {
            if (standIns[item] == item)
            {
                standIns[item] = helpful[item].Count == 0 ? -1 : FindDominator(item);
                dropped |= standIns[item] != item;
            }
        }

        return dropped;

        int FindDominator(int item)
        {
            if (helpful[item][0] < circuit.FirstGate)
            {
                return item;
            }

            int[] rivals = helpful[item].Select(node => circuit.Gates[node - circuit.FirstGate].Inputs).MinBy(inputs => inputs.Length)!;
            foreach (int rival in rivals.Where(node => node < circuit.FirstGate).Select(Circuit.ItemOf))
            {
                if (
                    rival != item
                    && standIns[rival] == rival
                    && IsSubset(helpful[item], helpful[rival])
                    && IsSubset(harmful[rival], harmful[item])
                )
                {
                    return rival;
                }
            }

            return item;
        }
    }

    /// <summary>
    /// By item, in order: the relevant or-gates that it feeds, and its own node if nothing else could take its place somewhere.
    /// </summary>
    private static List<int>[] UsesOfItems(Circuit circuit, bool[] relevant, bool wanted)
    {
        List<int>[] uses = [.. Enumerable.Range(0, circuit.ItemCount).Select(_ => new List<int>())];
        bool IsItem(int node) => node > Circuit.True && node < circuit.FirstGate;
        IEnumerable<int> gates = Enumerable.Range(circuit.FirstGate, circuit.Gates.Length).Where(node => relevant[node]);
        IEnumerable<int> direct = circuit
            .Demands.Where(demand => demand.Wanted == wanted)
            .Select(demand => demand.Node)
            .Concat(
                gates.Select(node => circuit.Gates[node - circuit.FirstGate]).Where(gate => gate.IsAnd).SelectMany(gate => gate.Inputs)
            );
        foreach (int node in direct.Where(IsItem).Distinct())
        {
            uses[Circuit.ItemOf(node)].Add(node);
        }

        foreach (int node in gates)
        {
            Gate gate = circuit.Gates[node - circuit.FirstGate];
            foreach (int input in gate.Inputs)
            {
                if (!gate.IsAnd && IsItem(input))
                {
                    uses[Circuit.ItemOf(input)].Add(node);
                }
            }
        }

        return uses;
    }

    private static bool IsSubset(List<int> part, List<int> whole)
    {
        int at = 0;
        foreach (int element in part)
        {
            while (at < whole.Count && whole[at] < element)
            {
                at++;
            }

            if (at == whole.Count || whole[at] != element)
            {
                return false;
            }
        }

        return true;
    }

    private static Circuit Without(Circuit circuit, int[] standIns)
    {
        (bool[] helps, bool[] harms) = circuit.Polarities();
        var builder = new CircuitBuilder(circuit.ItemCount, circuit.ItemCost);
        var mapped = new int[helps.Length];
        for (int node = Circuit.True; node < mapped.Length; node++)
        {
            if (node < circuit.FirstGate)
            {
                mapped[node] = node == Circuit.True || standIns[Circuit.ItemOf(node)] == Circuit.ItemOf(node) ? node : Circuit.False;
            }
            else if (helps[node] || harms[node])
            {
                Gate gate = circuit.Gates[node - circuit.FirstGate];
                int[] inputs = Array.ConvertAll(gate.Inputs, input => mapped[input]);
                mapped[node] = gate.IsAnd ? builder.And(inputs) : builder.Or(inputs);
            }
        }

        foreach (Demand demand in circuit.Demands)
        {
            builder.Demand(mapped[demand.Node], demand.Wanted, demand.Weight);
        }

        return builder.Build();
    }
}
