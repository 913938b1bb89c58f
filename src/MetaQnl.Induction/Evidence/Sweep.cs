namespace MetaQnl.Induction;

/// <summary>What one block of examples showed about a model.</summary>
internal sealed record BlockVerdict(Verdict Verdict, int[] Wrong);

/// <summary>
/// One model's pass over the data, block by block, round from where the last model's pass ended. Learning uses only a
/// working set of examples, and the pass finds those that must join it. A pass over large data pauses once it has found
/// some, so only a model that looks right pays for all of it.
/// </summary>
/// <param name="Admitted">Wrongly answered examples that join the working set.</param>
/// <param name="Overflowed">Whether there were more of those than one epoch admits.</param>
internal sealed record Sweep(int FirstBlock, int BlocksDone, Verdict Verdict, int[] Admitted, bool Overflowed)
{
    /// <summary>The size of the first working set.</summary>
    public const int Sample = 512;

    private const int MostAdmitted = 128;
    private const int LeastExamined = 4096;

    public bool MayPause => Admitted.Length > 0 && Verdict.Examples >= LeastExamined;

    public static Sweep From(int block) => new(block, 0, new Verdict(), [], false);

    /// <summary>The pass for the next model. If that is the same model, and no mistake of it was passed over, this pass goes on.</summary>
    public Sweep Next(bool isSameModel, int blocks) =>
        isSameModel && !Overflowed ? this with { Admitted = [] } : From((FirstBlock + BlocksDone) % blocks);

    public Sweep Add(Verdict block, IEnumerable<int> newlyWrong)
    {
        var verdict = new Verdict();
        verdict.Add(Verdict);
        verdict.Add(block);
        int[] wrong = [.. Admitted, .. newlyWrong];
        return new(FirstBlock, BlocksDone + 1, verdict, [.. wrong.Take(MostAdmitted)], Overflowed || wrong.Length > MostAdmitted);
    }
}
