using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MetaQnl.Language;

namespace MetaQnl.Neural;

/// <summary>Kingma and Ba's optimiser for a tape's parameters.</summary>
internal sealed class Adam(Tape tape)
{
    private const float FirstDecay = 0.9f;
    private const float SecondDecay = 0.999f;
    private const float Epsilon = 1e-8f;

    /// <summary>Keeps an idle moment from decaying into numbers that the processor handles slowly.</summary>
    private const float Floor = 1e-30f;

    private readonly float[] _first = new float[tape.ParameterCount];
    private readonly float[] _second = new float[tape.ParameterCount];
    private int _steps;

    /// <summary>Follows the gradient that has built up, and clears it.</summary>
    /// <param name="mostNorm">A longer gradient is shortened to this.</param>
    [MethodImpl(Jit.Hot)]
    public void Step(float rate, float mostNorm = float.PositiveInfinity)
    {
        Span<Vector256<float>> values = Lanes(tape.Parameters);
        Span<Vector256<float>> gradients = Lanes(tape.ParameterGradients);
        Span<Vector256<float>> first = Lanes(_first);
        Span<Vector256<float>> second = Lanes(_second);
        float scale = float.IsFinite(mostNorm) ? Math.Min(1, mostNorm / (TensorPrimitives.Norm(tape.ParameterGradients) + Epsilon)) : 1;
        _steps++;
        (float stride, float correction) = (rate / (1 - MathF.Pow(FirstDecay, _steps)), 1 / (1 - MathF.Pow(SecondDecay, _steps)));
        for (int at = 0; at < values.Length; at++)
        {
            Vector256<float> gradient = gradients[at] * scale;
            first[at] = (first[at] * FirstDecay) + (gradient * (1 - FirstDecay)) + Vector256.Create(Floor);
            second[at] = (second[at] * SecondDecay) + (gradient * gradient * (1 - SecondDecay)) + Vector256.Create(Floor);
            values[at] -= first[at] * stride / (Vector256.Sqrt(second[at] * correction) + Vector256.Create(Epsilon));
            gradients[at] = default;
        }
    }

    /// <summary>The parameters, and all that it takes to go on as if nothing had happened.</summary>
    public byte[] Save() =>
        [.. BitConverter.GetBytes(_steps), .. MemoryMarshal.AsBytes<float>([.. tape.Parameters, .. _first, .. _second])];

    public void Load(byte[] saved)
    {
        _steps = BitConverter.ToInt32(saved);
        ReadOnlySpan<float> floats = MemoryMarshal.Cast<byte, float>(saved.AsSpan(sizeof(int)));
        floats[.._first.Length].CopyTo(tape.Parameters);
        floats[_first.Length..^_second.Length].CopyTo(_first);
        floats[^_second.Length..].CopyTo(_second);
    }

    private static Span<Vector256<float>> Lanes(Span<float> floats) => MemoryMarshal.Cast<float, Vector256<float>>(floats);
}
