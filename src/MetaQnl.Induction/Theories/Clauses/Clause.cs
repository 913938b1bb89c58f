namespace MetaQnl.Induction;

/// <summary>A narrowed skeleton.</summary>
/// <param name="Conditions">The first ones give each literal its class, in the order of the literals.</param>
/// <param name="LatestBy">Unless it is -1, only the rows in which this literal stands latest give the answer.</param>
internal sealed record Clause(Condition[] Conditions, int LatestBy = -1)
{
    // Estimates of what each part adds to the TheoryLength of the rules. The search scores far too many clauses to write them all out.
    private const int BitsPerLiteral = 2;
    private const int BitsPerWording = 4;
    private const int BitsPerCondition = 3;
    private const int BitsPerSurrounding = 10;
    private const int BitsOfExtraRule = 24;

    /// <summary>Equal for clauses with the same conditions in any order.</summary>
    public ulong Key => Conditions.Aggregate((ulong)LatestBy, (sum, condition) => sum + condition.Key);

    public static Clause Widest(InstanceTable table) =>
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
