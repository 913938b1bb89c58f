namespace MetaQnl.MaxSat;

/// <summary>Changes a choice one item at a time, and works out only the part of the circuit that each change reaches.</summary>
internal sealed class LocalSearch
{
    private readonly Circuit _circuit;
    private readonly List<int>[] _feeds;
    private readonly int[] _trueInputs;
    private readonly long[] _costOfTrue;
    private readonly bool[] _values;
    private readonly Stack<int> _changed = new();

    public LocalSearch(Circuit circuit, IReadOnlyCollection<int> chosen)
    {
        _circuit = circuit;
        _values = circuit.Evaluate(chosen);
        Cost = circuit.CostOf(chosen);
        _feeds = [.. _values.Select(_ => new List<int>())];
        _trueInputs = new int[_values.Length];
        _costOfTrue = new long[_values.Length];
        Array.Fill(_costOfTrue, circuit.ItemCost, Circuit.Item(0), circuit.ItemCount);
        foreach (Demand demand in circuit.Demands)
        {
            _costOfTrue[demand.Node] += demand.Wanted ? -demand.Weight : demand.Weight;
        }

        for (int node = circuit.FirstGate; node < _values.Length; node++)
        {
            foreach (int input in circuit.Gates[node - circuit.FirstGate].Inputs)
            {
                _feeds[input].Add(node);
                _trueInputs[node] += _values[input] ? 1 : 0;
            }
        }
    }

    public long Cost { get; private set; }

    public int[] Chosen => [.. Enumerable.Range(0, _circuit.ItemCount).Where(IsChosen)];

    /// <summary>
    /// The better of two descents: from the given choice, and from choosing everything, which can find items that help only together.
    /// </summary>
    public static int[] Improve(Circuit circuit, int[] chosen)
    {
        LocalSearch[] searches = [new(circuit, chosen), new(circuit, [.. Enumerable.Range(0, circuit.ItemCount)])];
        foreach (LocalSearch search in searches)
        {
            search.Descend();
        }

        return searches.MinBy(search => search.Cost)!.Chosen;
    }

    public bool IsChosen(int item) => _values[Circuit.Item(item)];

    /// <summary>Drops a chosen item, and returns the items that could make up for some demand that this breaks.</summary>
    public HashSet<int> Drop(int item)
    {
        int[] met = [.. _circuit.Demands.Where(demand => demand.Wanted && _values[demand.Node]).Select(demand => demand.Node)];
        Flip(item);
        var open = new Stack<int>(met.Where(node => !_values[node]).Take(1));
        HashSet<int> reached = [.. open];
        while (open.TryPop(out int node))
        {
            foreach (int input in node < _circuit.FirstGate ? [] : _circuit.Gates[node - _circuit.FirstGate].Inputs)
            {
                if (!_values[input] && reached.Add(input))
                {
                    open.Push(input);
                }
            }
        }

        return [.. reached.Where(node => node < _circuit.FirstGate).Select(Circuit.ItemOf)];
    }

    public void Flip(int item)
    {
        bool value = !IsChosen(item);
        _values[Circuit.Item(item)] = value;
        _changed.Push(Circuit.Item(item));
        while (_changed.TryPop(out int node))
        {
            Cost += value ? _costOfTrue[node] : -_costOfTrue[node];
            foreach (int parent in _feeds[node])
            {
                Gate gate = _circuit.Gates[parent - _circuit.FirstGate];
                _trueInputs[parent] += value ? 1 : -1;
                if (_values[parent] != _trueInputs[parent] >= (gate.IsAnd ? gate.Inputs.Length : 1))
                {
                    _values[parent] = value;
                    _changed.Push(parent);
                }
            }
        }
    }

    private void Descend()
    {
        // Items that feed the fewest gates are tried first, so narrow items are dropped while broad ones still cover for them.
        int[] order = [.. Enumerable.Range(0, _circuit.ItemCount).OrderBy(item => _feeds[Circuit.Item(item)].Count)];
        for (long before = long.MaxValue; Cost < before;)
        {
            before = Cost;
            foreach (int item in order)
            {
                long cost = Cost;
                Flip(item);
                if (Cost >= cost)
                {
                    Flip(item);
                }
            }
        }
    }
}
