using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Induction;

internal enum ConditionKind
{
    /// <summary>The wording of a literal is in a class.</summary>
    Worded,

    /// <summary>One literal stands before another.</summary>
    Before,

    /// <summary>Two variables have different units.</summary>
    Differ,

    /// <summary>No sentence of a class is in a surrounding. This is an exception.</summary>
    Absent,

    /// <summary>Some sentence of a class is in a surrounding. This is a further premise.</summary>
    Present,
}

/// <summary>What a clause asks of the rows of an <see cref="InstanceTable"/>.</summary>
/// <param name="First">The number of a literal, a variable or a surrounding, as its kind says.</param>
/// <param name="Second">The other literal or variable, where there is one.</param>
internal readonly record struct Condition(ConditionKind Kind, int First, int Second = 0, UInt128 Class = default)
{
    public bool HasClass => Kind is not (ConditionKind.Before or ConditionKind.Differ);

    public ulong Key
    {
        get
        {
            ulong key = Phrases.Mix(Phrases.Mix(Phrases.Mix(0, (ulong)Kind), (ulong)First), (ulong)Second);
            return Phrases.Mix(Phrases.Mix(key, (ulong)Class), (ulong)(Class >> 64));
        }
    }

    public Wordings WordingsIn(InstanceTable table) =>
        Kind == ConditionKind.Worded ? table.LiteralWordings[First] : table.Surroundings[First].Wordings;

    /// <summary>Writes the rows that meet it, and returns how many those are.</summary>
    [MethodImpl(Jit.Hot)]
    public int Filter(ReadOnlySpan<int> rows, InstanceTable table, Span<int> kept)
    {
        UInt128[] around = Kind is ConditionKind.Absent or ConditionKind.Present ? table.WordingsIn(First) : [];
        Surrounding? window = Kind == ConditionKind.Absent && table.Surroundings[First].HasWindow ? table.Surroundings[First] : null;
        int count = 0;
        foreach (int row in rows)
        {
            bool holds = Kind switch
            {
                ConditionKind.Worded => (table.WordingOf(row, First) & ~Class) == 0,
                ConditionKind.Before => table.PositionOf(row, First) > 0 && table.PositionOf(row, First) < table.PositionOf(row, Second),
                ConditionKind.Differ => table.ValueOf(row, First) != table.ValueOf(row, Second),
                ConditionKind.Absent => (around[row] & Class) == 0 && (window is null || table.HasWindow(row, window)),
                _ => (around[row] & Class) != 0,
            };
            kept[count] = row;
            count += holds ? 1 : 0;
        }

        return count;
    }
}
