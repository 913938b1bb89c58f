using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>Bounds on one search. They count work and never time, so a search gives the same result everywhere.</summary>
internal sealed record SearchLimits(
    int Depth = Model.DefaultMaxDepth,
    int Sentences = 100_000,
    int SentenceLength = Limits.SentenceTokens,
    long Work = 20_000_000
)
{
    public long WorkPerAssumption { get; init; }

    /// <summary>Whether a rule for atoms that are asked about may also conclude those with new names.</summary>
    public bool IsOpenEnded { get; init; }

    public long WorkFor(int assumptions) => Work + (WorkPerAssumption * assumptions);
}

/// <summary>Why a search may have missed proofs. With none, a goal that was not proved is unprovable.</summary>
[Flags]
internal enum Cutoffs
{
    None = 0,
    Depth = 1,
    Sentences = 2,
    SentenceLength = 4,
    Work = 8,

    /// <summary>A rule applied, but nothing gave a variable of its conclusion a value.</summary>
    UnboundVariable = 16,

    /// <summary>The input has more words than a chart takes.</summary>
    InputLength = 32,
}
