namespace MetaQnl.Neural;

/// <summary>A linear map with a bias.</summary>
/// <param name="gain">Scales its first weights.</param>
internal sealed class Linear(Tape tape, int inputs, int outputs, Random random, double gain = 1)
{
    private readonly Tensor _weights = tape.Parameter(inputs, outputs, random, gain / Math.Sqrt(inputs));

    public Tensor Bias { get; } = tape.Parameter(1, outputs, random, 0);

    public Tensor Apply(Tensor rows) => tape.Add(tape.Multiply(rows, _weights), Bias);
}
