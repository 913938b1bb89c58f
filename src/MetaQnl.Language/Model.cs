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

    /// <summary>A form has a set: its <c>$LEMMA$</c> and each <c>$TAG$</c>.</summary>
    Analysis,

    /// <summary>A set of atoms leads to another, whose atoms stand under <c>$NEXT$</c>.</summary>
    Transitions,
}

/// <summary>How text becomes words.</summary>
internal enum TextMode
{
    /// <summary>Split at white space, and otherwise kept as it is.</summary>
    Verbatim,

    /// <summary>Lower case, with punctuation split off and inflections removed.</summary>
    English,

    /// <summary>Each character is a word, and so is the space between two words.</summary>
    Characters,

    /// <summary>Each sentence is a <see cref="Term"/>.</summary>
    Terms,
}

/// <summary>Rules and all else that is needed to answer with them.</summary>
internal sealed record Model(Vocabulary Vocabulary, TaskKind Task, TextMode Text, IReadOnlyList<Rule> Rules, Precedence Precedence)
{
    public const int DefaultMaxDepth = 32;

    /// <summary>The depth limit that it was trained with, and answers with unless told otherwise.</summary>
    public int MaxDepth { get; init; } = DefaultMaxDepth;

    public Declarations Declarations { get; init; } = Declarations.None;

    /// <summary>How many training questions each rule helped to answer rightly, where that is known.</summary>
    public IReadOnlyDictionary<Rule, long> Support { get; init; } = new Dictionary<Rule, long>();

    public int Symbols => Rules.Sum(rule => rule.Symbols);

    /// <summary>Tokens as text again, without escapes.</summary>
    public string Plain(ReadOnlySpan<Token> tokens) =>
        Text == TextMode.Terms && Term.Of(tokens) is { } term
            ? term.ToText(Vocabulary.Plain)
            : string.Join(Text == TextMode.Characters ? "" : " ", tokens.ToArray().Select(Vocabulary.Plain));
}
