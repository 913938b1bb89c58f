using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>What a run stores when it revises rules under description length.</summary>
internal static class RevisionKeys
{
    /// <summary>The examples that were drawn for the first epoch of revision while the data was read.</summary>
    public static Key<int[]> Drawn => new("drawn");

    public static Key<int[]> WorkingSet(int epoch) => new($"working-set/{epoch}");

    public static Key<Revision[]> Suggested(int epoch) => new($"suggested/{epoch}");

    /// <summary>The suggested revisions that shorten the description by themselves.</summary>
    public static Key<Revision[]> Saving(int epoch) => new($"saving/{epoch}");
}
