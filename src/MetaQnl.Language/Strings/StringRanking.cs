namespace MetaQnl.Language;

/// <param name="Weight">In hundredths, so that sums are exact in any program.</param>
internal readonly record struct MoveWeight(Move Move, int Weight);

/// <summary>The weights that count wherever each of some probes has its value.</summary>
/// <param name="Probes">Their names, with spaces between them. At most one has several values at once.</param>
internal sealed record ContextWeights(string Probes, string[] Values, MoveWeight[] Weights);

/// <summary>A rule that fits the training examples as well as one of the model's, and is about as short.</summary>
/// <param name="Of">The position of the model's rule.</param>
internal sealed record Rival(int Of, Rule Rule);

/// <summary>What a model of string rules has beside its rules. It only chooses among proofs, so the checker needs none of it.</summary>
internal sealed record StringRanking
{
    /// <summary>A weight of 1 in the units that are stored.</summary>
    public const int WeightUnit = 100;

    /// <summary>The characters that have the shape V.</summary>
    public string Vowels { get; init; } = "";

    public ContextWeights[] Contexts { get; init; } = [];

    /// <summary>The weight of each rule that concludes a tag, in their order.</summary>
    public int[] TagWeights { get; init; } = [];

    public Rival[] Rivals { get; init; } = [];

    public int WeightCount => Contexts.Sum(context => context.Weights.Length);

    /// <summary>Whether the other gives the same answers with the same rules.</summary>
    public bool SameAs(StringRanking? other) =>
        other is not null
        && Vowels == other.Vowels
        && TagWeights.SequenceEqual(other.TagWeights)
        && Contexts.Select(StringModelNotation.Write).SequenceEqual(other.Contexts.Select(StringModelNotation.Write));
}
