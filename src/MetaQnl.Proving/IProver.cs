using MetaQnl.Language;

namespace MetaQnl.Proving;

internal enum ProverKind
{
    Forward,
    Backward,
}

/// <summary>A search for proofs with one set of rules. It is used by one thread at a time.</summary>
internal interface IProver
{
    /// <summary>Finds all proofs of the goals within the limits. Goals may hold variables. The graph lasts until the next call.</summary>
    ProofGraph Prove(ReadOnlySpan<Sentence> assumptions, ReadOnlySpan<Sentence> goals, SearchLimits limits);
}
