using System.Numerics;
using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>
/// One model's pass over the training data, block by block. Learning uses only a working set of examples, and the sweep finds those that
/// must join it. On large data it pauses once it has found some, so only a model that looks right pays for all of the data. The next
/// model's sweep starts where this one paused, and wraps around at the end.
/// </summary>
/// <param name="Admitted">Wrongly answered examples that join the working set.</param>
/// <param name="Overflowed">Whether there were more of those than one epoch admits.</param>
internal sealed record Sweep(int FirstBlock, int BlocksDone, Verdict Verdict, int[] Admitted, bool Overflowed)
{
    public const int MaxAdmitted = 128;

    /// <summary>A sweep never pauses before it has tried so many examples.</summary>
    public const int MinExamined = 4096;

    /// <summary>The examples of a sweep over a fixed sample.</summary>
    public const int FixedSampleSize = 16_384;

    private const int RunLength = 4;

    /// <summary>The distance between the blocks of a sweep over a fixed sample. Null in an ordinary sweep.</summary>
    public int? Stride { get; init; }

    /// <summary>An ordinary sweep pauses only once it has admitted more mistakes than this.</summary>
    public int MistakesBeforePause { get; init; }

    public bool MayPause
    {
        get
        {
            if (Stride is null)
            {
                return Admitted.Length > MistakesBeforePause && Verdict.Examples >= MinExamined;
            }

            bool isPlainlyTooGeneral = Overflowed && 2 * Verdict.WronglyProved > Verdict.Examples;
            return Verdict.Examples >= FixedSampleSize || isPlainlyTooGeneral;
        }
    }

    public static Sweep From(int block) => new(block, BlocksDone: 0, new Verdict(), Admitted: [], Overflowed: false);

    /// <summary>
    /// Where labels are wrong, every model has mistakes, and how many a sweep meets is luck. So all models are tried on the same examples.
    /// A stride near the golden ratio spreads those over the data, and one that shares no factor with the blocks visits each block once.
    /// </summary>
    public static Sweep OverFixedSample(int blocks)
    {
        int stride = (blocks * 5 / 8) + 1;
        while (!BigInteger.GreatestCommonDivisor(stride, blocks).IsOne)
        {
            stride++;
        }

        return From(0) with { Stride = stride };
    }

    /// <summary>
    /// The admitted examples, each with the few just before it in its chunk. Wrong labels alone would soon outweigh the sound examples of
    /// the working set, and the neighbours keep the balance.
    /// </summary>
    public int[] AdmittedWithNeighbours()
    {
        var ids = new List<int>();
        foreach (int id in Admitted)
        {
            int firstOfChunk = id - (id % Dataset.ChunkSize);
            for (int neighbour = id; neighbour > id - RunLength && neighbour >= firstOfChunk; neighbour--)
            {
                ids.Add(neighbour);
            }
        }

        return [.. ids.Distinct()];
    }

    /// <summary>The blocks that are still to be done, in order.</summary>
    public IEnumerable<int> Remaining(int blocks)
    {
        for (long turn = BlocksDone; turn < blocks; turn++)
        {
            yield return (int)((FirstBlock + (turn * (Stride ?? 1))) % blocks);
        }
    }

    /// <summary>
    /// The sweep for the next model. If that is the same model, and no mistake of it was passed over, this sweep goes on.
    /// </summary>
    public Sweep Next(bool isSameModel, int blocks)
    {
        bool goesOn = isSameModel && !Overflowed && (Stride is null || BlocksDone == blocks);
        return goesOn ? this with { Admitted = [] } : From((FirstBlock + BlocksDone) % blocks);
    }

    /// <param name="newlyWrong">The block's wrongly answered examples that are not in the working set yet.</param>
    public Sweep Add(Verdict block, IEnumerable<int> newlyWrong)
    {
        int[] wrong = [.. Admitted, .. newlyWrong];
        return this with
        {
            BlocksDone = BlocksDone + 1,
            Verdict = Verdict.Plus(block),
            Admitted = [.. wrong.Take(MaxAdmitted)],
            Overflowed = Overflowed || wrong.Length > MaxAdmitted,
        };
    }
}
