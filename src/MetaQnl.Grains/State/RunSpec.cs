using System.Numerics;
using MetaQnl.Data;
using MetaQnl.Induction;

namespace MetaQnl.Grains;

internal enum Part
{
    Training,
    Validation,
}

/// <summary>The size of a stored data set. Ids stay below <paramref name="IdLimit"/>, with a gap at the end of each file.</summary>
internal sealed record Dataset(int IdLimit, long Examples, long Questions)
{
    /// <summary>Each example has its own grain up to here. Beyond it, activations and calls would cost more than the proving.</summary>
    private const int MostSingleGrains = 512;

    public int BlockSize => (int)Math.Min(BitOperations.RoundUpToPowerOf2((uint)((IdLimit + MostSingleGrains - 1) / MostSingleGrains)), Chunk.Capacity);

    public int Blocks => (IdLimit + BlockSize - 1) / BlockSize;

    /// <summary>The given examples, by the block that holds them.</summary>
    public (int Block, int[] Examples)[] ByBlock(IEnumerable<int> examples) =>
        [.. examples.Order().GroupBy(id => id / BlockSize).Select(block => (block.Key, block.ToArray()))];
}

/// <summary>What a run was asked to do. It never changes.</summary>
internal sealed record RunSpec(InductionSettings Settings, Dataset Training, Dataset? Validation)
{
    public Dataset Of(Part part) => part == Part.Training ? Training : Validation!;
}
