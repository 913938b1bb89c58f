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

    public ulong Key =>
        new[] { (ulong)First, (ulong)Second, (ulong)Class, (ulong)(Class >> 64) }.Aggregate(Phrases.Mix(0, (ulong)Kind), Phrases.Mix);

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

/// <summary>A narrowed skeleton.</summary>
/// <param name="Conditions">The first ones give each literal its class, in the order of the literals.</param>
/// <param name="LatestBy">Unless it is -1, only the rows in which this literal stands latest give the answer.</param>
internal sealed record Clause(Condition[] Conditions, int LatestBy = -1)
{
    // Roughly the symbols that each part takes in a rule.
    private const int BitsPerLiteral = 2;
    private const int BitsPerWording = 4;
    private const int BitsPerCondition = 3;
    private const int BitsPerSurrounding = 10;
    private const int BitsOfExtraRule = 24;

    /// <summary>Equal for clauses with the same conditions in any order.</summary>
    public ulong Key => Conditions.Aggregate((ulong)LatestBy, (sum, condition) => sum + condition.Key);

    public static Clause MostGeneral(InstanceTable table) =>
        new([.. table.LiteralWordings.Select((wordings, literal) => new Condition(ConditionKind.Worded, literal, Class: wordings.All))]);

    public Clause With(Condition condition) => this with { Conditions = [.. Conditions, condition] };

    public Clause Without(int index) => this with { Conditions = [.. Conditions[..index], .. Conditions[(index + 1)..]] };

    public Clause WithClass(int index, UInt128 wordings)
    {
        Condition[] conditions = [.. Conditions];
        conditions[index] = conditions[index] with { Class = wordings };
        return this with { Conditions = conditions };
    }

    /// <summary>Whether a variable that connects nothing is not tested either. It then only makes the clause claim more.</summary>
    public bool HasIdleVariable(InstanceTable table)
    {
        return !table.Skeleton.Loose.All(variable => Conditions.Any(condition => Tests(condition, variable)));

        bool Tests(Condition condition, int variable) =>
            condition.Kind switch
            {
                ConditionKind.Differ => condition.First == variable || condition.Second == variable,
                ConditionKind.Absent or ConditionKind.Present => table.Surroundings[condition.First].Variables.Contains(variable),
                _ => false,
            };
    }

    /// <summary>An estimate of its description length.</summary>
    public int BitsIn(InstanceTable table)
    {
        int bits = table.Skeleton.Target.Head.Length + (LatestBy < 0 ? 0 : BitsOfExtraRule);
        foreach (Literal literal in table.Skeleton.Literals)
        {
            bits += literal.IsChain ? BitsOfExtraRule : BitsPerLiteral;
        }

        foreach (Condition condition in Conditions)
        {
            int ofClass = condition.HasClass ? BitsPerWording * condition.WordingsIn(table).CostOf(condition.Class) : 0;
            bits += ofClass + (condition.Kind is ConditionKind.Absent or ConditionKind.Present ? BitsPerSurrounding : BitsPerCondition);
        }

        return bits;
    }
}
