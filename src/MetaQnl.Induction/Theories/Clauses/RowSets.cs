using System.Numerics;

namespace MetaQnl.Induction;

/// <summary>
/// Remembers which rows of a table meet each condition, as bits. The clauses of one search share most of their conditions.
/// </summary>
internal sealed class RowSets(InstanceTable table)
{
    private const int BitsPerWord = 64;

    private readonly int[] _all = [.. Enumerable.Range(0, table.Count)];
    private readonly int[] _scratch = new int[table.Count];
    private readonly Dictionary<Condition, ulong[]> _sets = [];

    /// <summary>The rows that meet all the conditions, in order.</summary>
    public int[] Meeting(Condition[] conditions)
    {
        if (conditions.Length == 0)
        {
            return _all;
        }

        ulong[][] sets = Array.ConvertAll(conditions, SetOf);
        int count = 0;
        for (int word = 0; word < sets[0].Length; word++)
        {
            ulong bits = ulong.MaxValue;
            foreach (ulong[] set in sets)
            {
                bits &= set[word];
            }

            for (; bits != 0; bits &= bits - 1)
            {
                _scratch[count] = (word * BitsPerWord) + BitOperations.TrailingZeroCount(bits);
                count++;
            }
        }

        return _scratch[..count];
    }

    private ulong[] SetOf(Condition condition)
    {
        if (!_sets.TryGetValue(condition, out ulong[]? set))
        {
            set = new ulong[(table.Count + BitsPerWord - 1) / BitsPerWord];
            foreach (int row in _scratch.AsSpan(0, condition.Filter(_all, table, _scratch)))
            {
                set[row / BitsPerWord] |= 1UL << (row % BitsPerWord);
            }

            _sets[condition] = set;
        }

        return set;
    }
}
