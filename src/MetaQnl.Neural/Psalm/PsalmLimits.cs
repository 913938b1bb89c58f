using MetaQnl.Learning;

namespace MetaQnl.Neural;

/// <summary>The limits that can change what PSALM learns. Each has an option, and a run names those that it reached.</summary>
internal sealed class PsalmLimits(LimitSet set)
{
    public LimitSet Set => set;

    public Limit KnownWords { get; } =
        set.Define("--max-known-words", 20_000, "The most words, from the most frequent, that get a vector of their own.");

    public Limit TeacherExamples { get; } =
        set.Define("--max-teacher-examples", 2000, "The most examples, drawn at random, that the teacher learns from.");

    public Limit TeacherEpochs { get; } = set.Define("--max-teacher-epochs", 6, "The most epochs of the teacher.");
}
