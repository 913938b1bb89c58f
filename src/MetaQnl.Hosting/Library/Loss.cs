namespace MetaQnl;

/// <summary>What learning makes as small as it can.</summary>
public enum Loss
{
    /// <summary>
    /// <see cref="Length"/>, unless a lambda is given, or pairs come with known rules that have no weights. Otherwise
    /// <see cref="Rules"/>.
    /// </summary>
    ByData,

    /// <summary>The description length of the rules and of the examples that they get wrong.</summary>
    Length,

    /// <summary>The number of rules, and a lambda for each goal that comes out wrong.</summary>
    Rules,
}
