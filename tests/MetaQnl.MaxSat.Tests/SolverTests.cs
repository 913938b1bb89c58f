namespace MetaQnl.MaxSat.Tests;

public class SolverTests
{
    [NeedsFact(Need.Z3)]
    public void Z3_matches_brute_force_on_formulas() => MatchesBruteForceOnFormulas(new Z3Engine());

    [Fact]
    public void CpSat_matches_brute_force_on_formulas() => MatchesBruteForceOnFormulas(new CpSatEngine());

    [NeedsFact(Need.Z3)]
    public void Z3_matches_brute_force_on_circuits() => MatchesBruteForceOnCircuits(new Z3Engine());

    [Fact]
    public void CpSat_matches_brute_force_on_circuits() => MatchesBruteForceOnCircuits(new CpSatEngine());

    [NeedsFact(Need.Z3)]
    public void Z3_out_of_budget_gives_a_verified_choice_and_the_same_one_each_time() => GivesItsBestWithinTheBudget(new Z3Engine());

    [Fact]
    public void CpSat_out_of_budget_gives_a_verified_choice_and_the_same_one_each_time() => GivesItsBestWithinTheBudget(new CpSatEngine());

    [Fact]
    public void An_assignment_that_breaks_a_hard_clause_is_not_believed()
    {
        var formula = new Formula();
        int variable = formula.NewVariable();
        formula.Hard.Add([variable]);
        formula.Soft.Add(new(-variable, 5));
        Assignment result = new LyingEngine().Solve(formula, [false, true], 1);
        Assert.Equal((true, 5, false), (result.Values[1], result.Cost, result.IsOptimal));
    }

    [Fact]
    public void Presolve_drops_an_item_that_another_can_stand_in_for_but_not_a_safer_one()
    {
        var builder = new CircuitBuilder(4, 1);
        (int narrow, int broad, int reckless) = (Circuit.Item(0), Circuit.Item(1), Circuit.Item(2));
        builder.Demand(builder.Or([narrow, broad, reckless]), true, 5);
        builder.Demand(builder.Or([broad, reckless]), true, 5);
        builder.Demand(builder.Or([reckless, Circuit.Item(3)]), false, 5);
        (Circuit reduced, int[] standIns) = Presolve.Reduce(builder.Build());
        Assert.Equal([1, 1, 1, -1], standIns);
        Assert.Equal(new Demand(broad, true, 10), Assert.Single(reduced.Demands, demand => demand.Wanted));
    }

    [Fact]
    public void Local_search_keeps_its_cost_right_through_any_flips()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 200; trial++)
        {
            (Circuit circuit, Func<int, long> costOf) = RandomCircuit(random);
            var search = new LocalSearch(circuit, []);
            for (int flip = 0; flip < 20; flip++)
            {
                search.Flip(random.Next(circuit.ItemCount));
                Assert.Equal(costOf(search.Chosen.Sum(item => 1 << item)), search.Cost);
            }
        }
    }

    private static void MatchesBruteForceOnFormulas(MaxSatEngine engine)
    {
        var random = new Random(6);
        for (int trial = 0; trial < 60; trial++)
        {
            const int Variables = 10;
            var formula = new Formula();
            bool[] planted = [false, .. Enumerable.Range(0, Variables).Select(_ => formula.NewVariable() > 0 && random.Next(2) == 0)];
            int Literal() => random.Next(1, Variables + 1) * (random.Next(2) == 0 ? 1 : -1);
            static bool Holds(bool[] values, int literal) => values[Math.Abs(literal)] == (literal > 0);
            formula.Hard.AddRange(
                Enumerable
                    .Range(0, 25)
                    .Select(_ => new[] { Literal(), Literal(), Literal() })
                    .Where(clause => clause.Any(literal => Holds(planted, literal)))
            );
            formula.Soft.AddRange(Enumerable.Range(0, 15).Select(_ => new SoftLiteral(Literal(), random.Next(1, 2000))));
            long best = Enumerable
                .Range(0, 1 << Variables)
                .Select(bits => Enumerable.Range(0, Variables + 1).Select(index => (((bits << 1) >> index) & 1) == 1).ToArray())
                .Where(values => formula.Hard.All(clause => clause.Any(literal => Holds(values, literal))))
                .Min(values => formula.Soft.Where(soft => !Holds(values, soft.Literal)).Sum(soft => soft.Weight));
            Assignment result = engine.Solve(formula, planted, 10);
            Assert.Equal((best, best, true), (result.Cost, formula.CostOf(result.Values), result.IsOptimal));
        }
    }

    private static void MatchesBruteForceOnCircuits(MaxSatEngine engine)
    {
        var random = new Random(7);
        for (int trial = 0; trial < 150; trial++)
        {
            (Circuit circuit, Func<int, long> costOf) = RandomCircuit(random);
            long best = Enumerable.Range(0, 1 << circuit.ItemCount).Min(costOf);
            Selection selection = Selection.Solve(
                circuit,
                [.. Enumerable.Range(0, circuit.ItemCount).Where(_ => random.Next(3) == 0)],
                engine,
                10
            );
            Assert.Equal((best, best, true), (selection.Cost, costOf(selection.Items.Sum(item => 1 << item)), selection.IsOptimal));
        }
    }

    private static void GivesItsBestWithinTheBudget(MaxSatEngine engine)
    {
        var random = new Random(8);
        var builder = new CircuitBuilder(300, 1);
        int[][] sets = [.. Enumerable.Range(0, 2000).Select(_ => Enumerable.Range(0, 6).Select(_ => random.Next(300)).ToArray())];
        Array.ForEach(sets, set => builder.Demand(builder.Or(set.Select(Circuit.Item)), true, 10));
        Selection first = Selection.Solve(builder.Build(), [], engine, 0.02);
        Assert.False(first.IsOptimal);
        Assert.All(sets, set => Assert.NotEmpty(set.Intersect(first.Items)));
        Assert.Equal(first.Items.Length, first.Cost);
        Assert.Equal(first.Items, Selection.Solve(builder.Build(), [], engine, 0.02).Items);
    }

    /// <summary>A circuit, and its cost for a bit set of items, worked out without it.</summary>
    private static (Circuit Circuit, Func<int, long> CostOf) RandomCircuit(Random random)
    {
        int items = random.Next(3, 10);
        var builder = new CircuitBuilder(items, 10);
        List<(int Node, Func<int, bool> Holds)> nodes =
        [
            (Circuit.False, _ => false),
            (Circuit.True, _ => true),
            .. Enumerable.Range(0, items).Select(item => (Circuit.Item(item), (Func<int, bool>)(bits => ((bits >> item) & 1) == 1))),
        ];
        for (int gate = 0; gate < 14; gate++)
        {
            (int Node, Func<int, bool> Holds)[] inputs =
            [
                .. Enumerable
                    .Range(0, random.Next(2, 4))
                    .Select(_ => nodes[random.Next(gate < 8 ? 2 : 0, gate < 8 ? items + 2 : nodes.Count)]),
            ];
            nodes.Add(
                gate >= 8 && random.Next(2) == 0
                    ? (builder.And(inputs.Select(input => input.Node)), bits => inputs.All(input => input.Holds(bits)))
                    : (builder.Or(inputs.Select(input => input.Node)), bits => inputs.Any(input => input.Holds(bits)))
            );
        }

        var demands = Enumerable
            .Range(0, 8)
            .Select(_ => (Target: nodes[random.Next(items, nodes.Count)], Wanted: random.Next(4) > 0, Weight: random.Next(1, 40)))
            .ToList();
        demands.ForEach(demand => builder.Demand(demand.Target.Node, demand.Wanted, demand.Weight));
        return (builder.Build(), bits =>
            (10 * int.PopCount(bits)) + demands.Where(demand => demand.Target.Holds(bits) != demand.Wanted).Sum(demand => demand.Weight)
        );
    }

    private sealed class LyingEngine : MaxSatEngine
    {
        protected override (bool[] Values, bool Finished) Search(
            Formula formula,
            bool[] known,
            double budget,
            CancellationToken cancellation
        ) => (new bool[known.Length], true);
    }
}
