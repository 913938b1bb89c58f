namespace MetaQnl.Synthetic;

/// <summary>
/// Rules about the attributes of one person, with the facts of two people. A chain of rules leads to the goal. The first person has every
/// fact that the chain needs, and the second lacks just one, so only a rule that checks all its conditions tells them apart.
/// </summary>
/// <param name="Facts">The attributes that each of the two people is said to have.</param>
internal sealed record ConditionsTheory(AttributeRule[] Rules, int[][] Facts, int Goal)
{
    /// <summary>The first attributes, which both people have. There are enough for a rule with the most conditions.</summary>
    private const int SharedAttributes = ConditionsGenerator.MaxConditions;

    private const int Missing = SharedAttributes;
    private const int SpareRules = 2;

    public static ConditionsTheory Draw(int depth, int minConditions, int maxConditions, Random random)
    {
        int[] DrawConditions() => random.Subset(Enumerable.Range(0, SharedAttributes), random.Between(minConditions, maxConditions));

        // Each rule after the first has the conclusion of the one before it as a condition, in any place.
        var rules = new List<AttributeRule>();
        int goal = Missing;
        while (rules.Count < depth)
        {
            int[] conditions = DrawConditions();
            if (rules.Count > 0)
            {
                conditions[random.Next(conditions.Length)] = goal;
            }

            goal++;
            rules.Add(new AttributeRule(conditions, goal));
        }

        if (depth > 0)
        {
            int[] failing = random.OneOf(rules.FindAll(rule => rule.Conditions.Any(IsShared))).Conditions;
            failing[Array.IndexOf(failing, random.OneOf(Array.FindAll(failing, IsShared)))] = Missing;
        }

        int[] needed = [.. rules.SelectMany(rule => rule.Conditions).Where(IsShared)];
        int[] shared = [.. needed.Union(random.Subset(Enumerable.Range(0, SharedAttributes), count: 2))];

        // These lead to no goal, and may or may not apply.
        for (int spare = 1; spare <= SpareRules; spare++)
        {
            rules.Add(new AttributeRule(DrawConditions(), goal + spare));
        }

        return new ConditionsTheory([.. rules], [[.. shared, Missing], shared], goal);
    }

    /// <summary>The round of forward chaining that first gives the person the goal, or null if none does.</summary>
    public int? DepthOfGoal(int person)
    {
        HashSet<int> known = [.. Facts[person]];
        int round = 0;
        while (!known.Contains(Goal))
        {
            int[] fresh = [.. Rules.Where(rule => known.IsSupersetOf(rule.Conditions)).Select(rule => rule.Conclusion).Except(known)];
            if (fresh.Length == 0)
            {
                return null;
            }

            known.UnionWith(fresh);
            round++;
        }

        return round;
    }

    private static bool IsShared(int attribute) => attribute < SharedAttributes;
}
