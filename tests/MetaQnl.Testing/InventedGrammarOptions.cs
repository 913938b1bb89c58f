namespace MetaQnl.Testing;

/// <summary>Where an operator's keyword stands in an input.</summary>
internal enum KeywordPosition
{
    First,
    Last,

    /// <summary>After the first operand if that is a name, and otherwise first.</summary>
    Mixed,
}

/// <summary>The shape of an <see cref="InventedGrammar"/>. Equal options give the same grammar and the same pairs.</summary>
internal sealed record InventedGrammarOptions
{
    public int Seed { get; init; }

    /// <summary>The words that are phrases by themselves. They are shared evenly among the classes.</summary>
    public int LexiconSize { get; init; } = 60;

    /// <summary>The classes of phrases. If there are several, the first holds only names: words, and no operator's phrases.</summary>
    public int Classes { get; init; } = 3;

    /// <summary>The operators that make a phrase of some class.</summary>
    public int PhraseOperators { get; init; } = 8;

    /// <summary>The operators that make a whole input. Their phrases are never operands, so no part is an example by itself.</summary>
    public int SentenceOperators { get; init; } = 6;

    /// <summary>Further operators that have another's words, and differ in the class of the first operand and in their output.</summary>
    public int Overloads { get; init; }

    public int MinOperands { get; init; } = 1;

    /// <summary>The operators take every number of operands up to this one in turn.</summary>
    public int MaxOperands { get; init; } = 6;

    /// <summary>Whether an output may have the operands in another order than its input.</summary>
    public bool PermutesOperands { get; init; } = true;

    public KeywordPosition KeywordPosition { get; init; } = KeywordPosition.Mixed;

    /// <summary>The chance that an operator always has a word such as "to" between two of its operands.</summary>
    public double SeparatorChance { get; init; } = 0.3;

    /// <summary>The optional words that mean nothing.</summary>
    public int Fillers { get; init; }

    /// <summary>The chance that such a word stands beside a phrase.</summary>
    public double FillerChance { get; init; } = 0.15;

    /// <summary>Whether outputs read <c>f(a, g(b))</c>, and not <c>f a g b</c>.</summary>
    public bool IsBracketed { get; init; } = true;

    /// <summary>The chance that an operand is an operator's phrase, where its class has any.</summary>
    public double NestingChance { get; init; } = 0.3;

    /// <summary>How many operators may lie inside each other, that of the sentence included.</summary>
    public int MaxDepth { get; init; } = 3;

    public int MaxInputWords { get; init; } = 30;

    /// <summary>In how many training pairs each word of a test pair occurs at the least.</summary>
    public int MinOccurrences { get; init; } = 2;
}
