using MetaQnl.MaxSat;

namespace MetaQnl.Induction;

/// <summary>
/// Turns the and/or graph of one goal into a gate that is true exactly when the chosen rules prove the goal within the
/// depth limit by steps of the graph. A cycle would let a goal support itself, so a sentence gets one gate for each depth
/// that can matter. Outside cycles, and unless the limit is near, that is one gate.
/// </summary>
internal sealed class ProofEncoder
{
    private readonly CircuitBuilder _circuit;
    private readonly Dictionary<ulong, Node> _nodes = [];
    private readonly Dictionary<(Node Node, int Depth), int> _gates = [];
    private readonly Stack<Node> _open = new();
    private int _visited;

    private ProofEncoder(CircuitBuilder circuit) => _circuit = circuit;

    /// <param name="gateOfStep">The gate that is true when a chosen rule covers the step.</param>
    public static int Encode(GoalProofs goal, Func<ulong, int> gateOfStep, int maxDepth, CircuitBuilder circuit)
    {
        if (goal.IsAssumed)
        {
            return Circuit.True;
        }

        var encoder = new ProofEncoder(circuit);
        foreach (Edge edge in goal.Edges)
        {
            if (gateOfStep(edge.Step) is not Circuit.False and var gate)
            {
                encoder.NodeOf(edge.Conclusion).Steps.Add((gate, Array.ConvertAll(edge.Premises, encoder.NodeOf)));
            }
        }

        Node root = encoder.NodeOf(goal.Goal);
        encoder.FindHeights(root);
        return encoder.GateOf(root, maxDepth);
    }

    private Node NodeOf(ulong sentence) => _nodes.TryGetValue(sentence, out Node? node) ? node : _nodes[sentence] = new Node();

    private int GateOf(Node node, int depth)
    {
        depth = Math.Min(depth, node.Height);
        if (depth == 0)
        {
            return Circuit.False;
        }

        if (!_gates.TryGetValue((node, depth), out int gate))
        {
            _gates[(node, depth)] = gate = _circuit.Or(
                node.Steps.Select(step => _circuit.And(step.Premises.Select(premise => GateOf(premise, depth - 1)).Prepend(step.Gate)))
            );
        }

        return gate;
    }

    /// <summary>Tarjan's search. A proof that repeats no sentence passes each component at most once through each member.</summary>
    private void FindHeights(Node node)
    {
        int order = node.Lowest = ++_visited;
        _open.Push(node);
        foreach ((_, Node[] premises) in node.Steps)
        {
            foreach (Node premise in premises)
            {
                if (premise.Lowest == 0)
                {
                    FindHeights(premise);
                }

                node.Lowest = premise.Height == 0 ? Math.Min(node.Lowest, premise.Lowest) : node.Lowest;
                node.Below = Math.Max(node.Below, premise.Height);
            }
        }

        if (node.Lowest == order)
        {
            List<Node> component = [];
            do
            {
                component.Add(_open.Pop());
            } while (component[^1] != node);

            int height = component.Count + component.Max(member => member.Below);
            component.ForEach(member => member.Height = height);
        }
    }

    private sealed class Node
    {
        public List<(int Gate, Node[] Premises)> Steps { get; } = [];

        /// <summary>No shallowest proof of it is higher. Zero until its component is complete.</summary>
        public int Height { get; set; }

        public int Below { get; set; }

        public int Lowest { get; set; }
    }
}
