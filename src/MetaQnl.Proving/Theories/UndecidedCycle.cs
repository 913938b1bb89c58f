namespace MetaQnl.Proving;

/// <summary>Finds the cycle through an exception that leaves some sentences undecided, so that its rules can be named.</summary>
internal sealed class UndecidedCycle
{
    /// <summary>In place of the rule by which a demanded node rests on its plain one.</summary>
    private const int NoRule = -1;

    /// <summary>By undecided node: the undecided nodes that it rests on.</summary>
    private readonly Dictionary<int, List<Edge>> _edges = [];
    private readonly WellFoundedSolver _solver;
    private long _fuel;

    private UndecidedCycle(GroundProgram program, WellFoundedSolver solver, long fuel)
    {
        _fuel = fuel;
        _solver = solver;
        foreach ((int step, _) in solver.Possible.Steps.All)
        {
            if (IsUndecided(program.Steps[step].Conclusion))
            {
                AddEdges(program, step);
            }
        }
    }

    /// <summary>The numbers of the rules of one cycle that the nodes rest on. There is none if only a limit left them undecided.</summary>
    /// <returns>Null if the fuel ran out.</returns>
    public static int[]? RulesBehind(IEnumerable<int> nodes, GroundProgram program, WellFoundedSolver solver, long fuel)
    {
        int[] undecided = [.. nodes.Where(node => solver.Possible.Has(node) && !solver.True.Has(node))];
        return undecided.Length == 0 ? [] : new UndecidedCycle(program, solver, fuel).Find(undecided);
    }

    private bool IsUndecided(int node) => _solver.Possible.Has(node) && !_solver.True.Has(node);

    private void AddEdges(GroundProgram program, int step)
    {
        (int rule, int conclusion, _, _, _) = program.Steps[step];
        foreach (int premise in program.PremisesOf(step))
        {
            AddEdge(new Edge(conclusion, premise, rule, IsException: false));
        }

        FactTables tables = program.Tables;
        foreach (GroundException exception in program.ExceptionsOf(step))
        {
            for (int at = tables.LastMatchOf(exception.Table); at != FactTables.EndOfList; at = tables.Matches[at].Earlier)
            {
                if (exception.Includes(tables.Matches[at].Position))
                {
                    AddEdge(new Edge(conclusion, tables.Matches[at].Node, rule, IsException: true));
                }
            }
        }

        if (!Nodes.IsDemanded(conclusion))
        {
            AddEdge(new Edge(Nodes.Demanded(Nodes.SentenceOf(conclusion)), conclusion, NoRule, IsException: false));
        }
    }

    private void AddEdge(Edge edge)
    {
        if (IsUndecided(edge.From) && IsUndecided(edge.To))
        {
            _edges.TryAdd(edge.From, []);
            _edges[edge.From].Add(edge);
        }
    }

    private int[]? Find(int[] nodes)
    {
        // A cycle tends to lie at the far end of what rests on it, so the farthest nodes are tried first.
        foreach (int node in Reach(nodes).Keys.Reverse())
        {
            foreach (Edge exception in _edges.GetValueOrDefault(node, []).Where(edge => edge.IsException))
            {
                OrderedDictionary<int, Edge?> paths = Reach([exception.To]);
                if (paths.ContainsKey(node))
                {
                    return RulesOnPath(paths, exception);
                }

                if (_fuel < 0)
                {
                    return null;
                }
            }
        }

        return [];
    }

    private static int[] RulesOnPath(OrderedDictionary<int, Edge?> paths, Edge exception)
    {
        var rules = new SortedSet<int>();
        for (Edge? edge = exception; edge is not null; edge = paths[edge.From])
        {
            rules.Add(edge.Rule);
        }

        rules.Remove(NoRule);
        return [.. rules];
    }

    /// <summary>The nodes that these rest on, nearest first, each with the edge by which it was reached.</summary>
    private OrderedDictionary<int, Edge?> Reach(int[] starts)
    {
        var reached = new OrderedDictionary<int, Edge?>();
        foreach (int start in starts)
        {
            reached.TryAdd(start, value: null);
        }

        for (int next = 0; next < reached.Count; next++)
        {
            foreach (Edge edge in _edges.GetValueOrDefault(reached.GetAt(next).Key, []))
            {
                _fuel--;
                reached.TryAdd(edge.To, edge);
            }
        }

        return reached;
    }

    private sealed record Edge(int From, int To, int Rule, bool IsException);
}
