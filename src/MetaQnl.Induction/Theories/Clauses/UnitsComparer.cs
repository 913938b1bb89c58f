using System.Runtime.InteropServices;

namespace MetaQnl.Induction;

/// <summary>Compares arrays of numbers by their content.</summary>
internal sealed class UnitsComparer : IEqualityComparer<int[]>
{
    public static UnitsComparer Instance { get; } = new();

    public bool Equals(int[]? left, int[]? right) => left.AsSpan().SequenceEqual(right);

    public int GetHashCode(int[] units)
    {
        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(units.AsSpan()));
        return hash.ToHashCode();
    }
}
