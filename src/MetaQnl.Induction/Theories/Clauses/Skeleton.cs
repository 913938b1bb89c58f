namespace MetaQnl.Induction;

/// <summary>A premise of a <see cref="Skeleton"/>: any sentence that has units in these roles, whatever its wording.</summary>
/// <param name="Variables">The variable in each role.</param>
/// <param name="IsChain">Whether it stands for one or more such sentences, each of which starts where the one before it ends.</param>
internal sealed record Literal(int[] Variables, bool IsChain = false);

/// <summary>
/// The most general clause of some shape: it says only which units its sentences share. "Where is [A]?" has the skeleton of one sentence
/// that has both [A] and the answer. <see cref="ClauseSearch"/> narrows it to wordings, an order and exceptions.
/// </summary>
/// <param name="Types">The type of each variable. Those of the target come first.</param>
internal sealed record Skeleton(ClauseTarget Target, int[] Types, Literal[] Literals)
{
    public Wordings WordingsOf(int[] variables, Stories stories) =>
        stories.WordingsOf(Array.ConvertAll(variables, variable => Types[variable]), Types);

    /// <summary>The variables that connect nothing: they are not the target's, and only one literal has them.</summary>
    public int[] Loose { get; } =
    [
        .. Enumerable
            .Range(0, Types.Length)
            .Skip(Target.Types.Length)
            .Where(each => Literals.Count(literal => literal.Variables.Contains(each)) == 1),
    ];

    public bool HasChain => Array.Exists(Literals, literal => literal.IsChain);

    public bool Binds(int variable) => Array.Exists(Literals, literal => literal.Variables.Contains(variable));
}
