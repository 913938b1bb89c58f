using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Transitions;

/// <summary>
/// Merges the states after which a head does not follow into few anti-rules. They are put in a reduced decision diagram, whose
/// paths leave out every variable that makes no difference. A head that depends on four of twenty variables so has at most sixteen
/// anti-rules, where there were half a million.
/// </summary>
internal sealed class AntiRules
{
    private const int None = 0;
    private const int All = 1;

    private readonly StateTable _table;
    private readonly Func<int, bool> _follows;
    private readonly List<(int Variable, int[] Children)> _nodes = [default, default];
    private readonly Dictionary<ulong, List<int>> _byHash = [];
    private readonly int[][] _scratch;
    private readonly int _root;

    public AntiRules(StateTable table, Func<int, bool> follows)
    {
        (_table, _follows) = (table, follows);
        _scratch = Array.ConvertAll(table.Before, values => new int[values.Length]);
        int row = 0;
        _root = Build(0, ref row, table.Count);
    }

    /// <summary>Hands over each as a set of literals, and stops if that returns false.</summary>
    public bool Each(int[] firstLiteral, Func<ulong[], bool> take)
    {
        var literals = new ulong[Math.Max(1, (firstLiteral[^1] + 63) / 64)];
        Array.Fill(literals, ulong.MaxValue);
        return Walk(_root);

        bool Walk(int node)
        {
            if (node <= All)
            {
                return node == None || take(literals);
            }

            (int variable, int[] children) = _nodes[node];
            bool goesOn = true;
            FlipAll(variable);
            for (int value = 0; goesOn && value < children.Length; value++)
            {
                BitRows.Flip(literals, firstLiteral[variable] + value);
                goesOn = Walk(children[value]);
                BitRows.Flip(literals, firstLiteral[variable] + value);
            }

            FlipAll(variable);
            return goesOn;
        }

        void FlipAll(int variable)
        {
            for (int literal = firstLiteral[variable]; literal < firstLiteral[variable + 1]; literal++)
            {
                BitRows.Flip(literals, literal);
            }
        }
    }

    /// <summary>The node for the rows from here to the end, which agree on all earlier variables.</summary>
    [MethodImpl(Jit.Hot)]
    private int Build(int variable, ref int row, int end)
    {
        if (variable == _scratch.Length)
        {
            return _follows(row++) ? None : All;
        }

        int[] children = _scratch[variable];
        Array.Clear(children);
        while (row < end)
        {
            int value = _table.ValueBefore(row, variable);
            children[value] = Build(variable + 1, ref row, EndOf(value, variable, row, end));
        }

        return children.AsSpan().ContainsAnyExcept(children[0]) ? Intern(variable, children) : children[0];
    }

    [MethodImpl(Jit.Inline)]
    private int EndOf(int value, int variable, int row, int end)
    {
        for (row++; row < end;)
        {
            int middle = (row + end) >>> 1;
            (row, end) = _table.ValueBefore(middle, variable) == value ? (middle + 1, end) : (row, middle);
        }

        return row;
    }

    private int Intern(int variable, int[] children)
    {
        ulong hash = (ulong)variable;
        foreach (int child in children)
        {
            hash = Phrases.Mix(hash, (ulong)child);
        }

        List<int> alike = _byHash.TryGetValue(hash, out List<int>? known) ? known : _byHash[hash] = [];
        foreach (int node in alike)
        {
            if (_nodes[node].Variable == variable && _nodes[node].Children.AsSpan().SequenceEqual(children))
            {
                return node;
            }
        }

        alike.Add(_nodes.Count);
        _nodes.Add((variable, [.. children]));
        return alike[^1];
    }
}
