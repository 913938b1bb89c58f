using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// A growing array that is emptied and used again, so a prover allocates nothing once it is warm. Entries refer to each other by their
/// indexes. An addition may move the array, and what is then written through an earlier span or reference is lost.
/// </summary>
internal sealed class Arena<T>
    where T : struct
{
    private const int InitialCapacity = 256;

    private T[] _items = new T[InitialCapacity];

    /// <summary>The number of entries. Lowering it drops the last ones.</summary>
    public int Count { get; set; }

    public ReadOnlySpan<T> All => _items.AsSpan(0, Count);

    public ref T this[int index] => ref _items[index];

    public Span<T> Range(int start, int length) => _items.AsSpan(start, length);

    public void Clear() => Count = 0;

    [MethodImpl(Jit.Inline)]
    public int Add(in T item)
    {
        int index = Reserve(1);
        _items[index] = item;
        return index;
    }

    [MethodImpl(Jit.Inline)]
    public int Add(ReadOnlySpan<T> items)
    {
        int start = Reserve(items.Length);
        items.CopyTo(_items.AsSpan(start));
        return start;
    }

    /// <summary>The entry at an index. If there is none yet, the arena is filled up to there.</summary>
    [MethodImpl(Jit.Inline)]
    public ref T GrowTo(int index, T filler)
    {
        while (Count <= index)
        {
            Add(filler);
        }

        return ref _items[index];
    }

    /// <summary>Replaces all entries by copies of one value.</summary>
    public void Fill(int count, T value)
    {
        Clear();
        Reserve(count);
        Range(0, count).Fill(value);
    }

    /// <summary>Makes room, without clearing it, and returns where it starts.</summary>
    [MethodImpl(Jit.Inline)]
    public int Reserve(int length)
    {
        int start = Count;
        Count += length;
        if (Count > _items.Length)
        {
            Array.Resize(ref _items, Count * 2);
        }

        return start;
    }
}
