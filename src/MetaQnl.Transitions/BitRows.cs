using System.Numerics;
using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Transitions;

/// <summary>A list of bit sets of one width, in one array. Each is the body of a rule, or a state.</summary>
internal sealed class BitRows(int bits)
{
    private ulong[] _words = new ulong[16];

    public int Width { get; } = Math.Max(1, (bits + 63) / 64);

    public int Count { get; set; }

    public Span<ulong> this[int row] => _words.AsSpan(row * Width, Width);

    [MethodImpl(Jit.Inline)]
    public static bool IsSubset(ReadOnlySpan<ulong> part, ReadOnlySpan<ulong> whole)
    {
        for (int word = 0; word < part.Length; word++)
        {
            if ((part[word] & ~whole[word]) != 0)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Jit.Inline)]
    public static bool Has(ReadOnlySpan<ulong> set, int bit) => (set[bit >> 6] >> bit & 1) != 0;

    [MethodImpl(Jit.Inline)]
    public static void Flip(Span<ulong> set, int bit) => set[bit >> 6] ^= 1UL << bit;

    /// <summary>Adds a copy of the set, or an empty one.</summary>
    public Span<ulong> Add(ReadOnlySpan<ulong> set = default)
    {
        if ((Count + 1) * Width > _words.Length)
        {
            Array.Resize(ref _words, 2 * (Count + 1) * Width);
        }

        Span<ulong> row = this[Count++];
        row.Clear();
        set.CopyTo(row);
        return row;
    }

    public int[] Members(int row)
    {
        var members = new List<int>();
        for (int word = 0; word < Width; word++)
        {
            for (ulong rest = this[row][word]; rest != 0; rest &= rest - 1)
            {
                members.Add((64 * word) + BitOperations.TrailingZeroCount(rest));
            }
        }

        return [.. members];
    }
}
