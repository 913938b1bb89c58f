namespace MetaQnl.Language;

/// <summary>How questions become goals.</summary>
internal enum TaskKind
{
    /// <summary>An input has an output: <c>input $MAPS_TO$ output</c>.</summary>
    Pairs,

    /// <summary>A goal follows from the assumptions or does not.</summary>
    Entailment,

    /// <summary>A statement is true, false or unknown: one goal under <c>$TRUE$</c> and one under <c>$FALSE$</c>.</summary>
    Truth,
}

/// <summary>How text becomes words.</summary>
internal enum TextMode
{
    /// <summary>Split at white space, and otherwise kept as it is.</summary>
    Verbatim,

    /// <summary>Lower case, with punctuation split off and inflections removed.</summary>
    English,
}

/// <summary>Rules and all else that is needed to answer with them.</summary>
internal sealed record Model(Vocabulary Vocabulary, TaskKind Task, TextMode Text, IReadOnlyList<Rule> Rules, Precedence Precedence)
{
    public const int DefaultMaxDepth = 32;

    /// <summary>The depth limit that it was trained with, and answers with unless told otherwise.</summary>
    public int MaxDepth { get; init; } = DefaultMaxDepth;

    public int Symbols => Rules.Sum(rule => rule.Symbols);
}
