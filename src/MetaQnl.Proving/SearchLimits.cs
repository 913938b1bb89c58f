using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>Bounds on one search. They count work and never time, so a search gives the same result everywhere.</summary>
/// <param name="Depth">The greatest height of a proof.</param>
/// <param name="Sentences">How many different facts and subgoals the search may hold.</param>
/// <param name="SentenceLength">How many tokens a sentence may have.</param>
/// <param name="Work">The fuel that the search starts with. One unit is about one choice in matching, or one token written.</param>
internal sealed record SearchLimits(
    int Depth = Model.DefaultMaxDepth,
    int Sentences = 100_000,
    int SentenceLength = InputLimits.MaxSentenceTokens,
    long Work = 20_000_000
)
{
    /// <summary>Added to <see cref="Work"/> for each assumption.</summary>
    public long WorkPerAssumption { get; init; }

    /// <summary>Whether a search without goals counts every atom with a name that the model has never seen as asked about.</summary>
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

    /// <summary>A goal rests on a sentence that depends on itself through an exception. See <see cref="ProofGraph.CycleRules"/>.</summary>
    ExceptionCycle = 64,
}
