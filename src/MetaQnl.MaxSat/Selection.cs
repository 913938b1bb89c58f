namespace MetaQnl.MaxSat;

/// <summary>The items chosen for a <see cref="Circuit"/>, and the size of the formula that was left after presolve.</summary>
internal sealed record Selection(int[] Items, long Cost, bool IsOptimal, int Variables, int Clauses)
{
    /// <summary>
    /// Chooses the cheapest items that can be found within the budget. The result is never worse than the start, and is the start if no
    /// better.
    /// </summary>
    public static Selection Solve(
        Circuit circuit,
        int[] start,
        MaxSatEngine engine,
        double budget,
        CancellationToken cancellation = default
    )
    {
        (Circuit reduced, int[] standIns) = Presolve.Reduce(circuit);
        (Formula formula, int[] variableOf) = Encode(reduced);

        // Without a useful start, a search that is cut short would return nothing at all.
        int[] carried = [.. start.Select(item => standIns[item]).Where(item => item >= 0).Distinct()];
        bool[] values = reduced.Evaluate(carried);
        var known = new bool[formula.VariableCount + 1];
        for (int node = 0; node < variableOf.Length; node++)
        {
            known[variableOf[node]] = variableOf[node] != 0 && values[node];
        }

        Assignment best = engine.Solve(formula, known, budget, cancellation);
        int[] items =
        [
            .. Enumerable
                .Range(0, circuit.ItemCount)
                .Where(item => variableOf[Circuit.Item(item)] is not 0 and var variable && best.Values[variable]),
        ];
        items = best.IsOptimal ? items : LocalSearch.Improve(reduced, items);
        items = circuit.CostOf(items) < circuit.CostOf(start) ? items : start;
        return new(items, circuit.CostOf(items), best.IsOptimal, formula.VariableCount, formula.Hard.Count);
    }

    /// <summary>Each gate is tied to its inputs only in the directions that some demand could exploit (Plaisted and Greenbaum).</summary>
    private static (Formula Formula, int[] VariableOf) Encode(Circuit circuit)
    {
        (bool[] helps, bool[] harms) = circuit.Polarities();
        var formula = new Formula();
        var variableOf = new int[helps.Length];
        for (int node = Circuit.Item(0); node < variableOf.Length; node++)
        {
            if (!helps[node] && !harms[node])
            {
                continue;
            }

            int output = variableOf[node] = formula.NewVariable();
            if (node < circuit.FirstGate)
            {
                formula.Soft.Add(new(-output, circuit.ItemCost));
                continue;
            }

            // An or-gate is an and-gate with every literal negated.
            Gate gate = circuit.Gates[node - circuit.FirstGate];
            int sign = gate.IsAnd ? 1 : -1;
            if (gate.IsAnd ? helps[node] : harms[node])
            {
                formula.Hard.AddRange(gate.Inputs.Select(input => new[] { -sign * output, sign * variableOf[input] }));
            }

            if (gate.IsAnd ? harms[node] : helps[node])
            {
                formula.Hard.Add([sign * output, .. gate.Inputs.Select(input => -sign * variableOf[input])]);
            }
        }

        formula.Soft.AddRange(
            circuit
                .Demands.Where(demand => demand.Node > Circuit.True && demand.Weight > 0)
                .Select(demand => new SoftLiteral(demand.Wanted ? variableOf[demand.Node] : -variableOf[demand.Node], demand.Weight))
        );
        return (formula, variableOf);
    }
}
