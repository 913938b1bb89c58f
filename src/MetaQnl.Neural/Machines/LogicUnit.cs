using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaQnl.Language;

namespace MetaQnl.Neural;

/// <summary>
/// One arity of one layer: expand, permute, a linear map and a sigmoid, fused. The map is linear, so it is applied first, to each
/// tuple once with the weights of every permutation side by side, and the results are then added up through the permutations. Neither
/// the expanded nor the permuted predicates are ever written out, and those of the arity below cost a tuple's worth less.
/// </summary>
internal sealed unsafe class LogicUnit : IOperation
{
    /// <summary>
    /// A sigmoid's slope is a quarter, and an even draw has a third of its spread's square, so this keeps a signal's size.
    /// </summary>
    private const double FirstVariance = 48;

    private readonly int _arity;
    private readonly int _width;
    private readonly int[][] _permutations;

    /// <param name="own">How many predicates it gets of its own arity, with those that are reduced to it.</param>
    /// <param name="lower">How many it gets of the arity below.</param>
    public LogicUnit(Tape tape, int arity, int own, int lower, int width, Random random)
    {
        (_arity, _width) = (arity, width);
        _permutations = [.. Permutations([.. Enumerable.Range(0, arity)])];
        double spread = Math.Sqrt(FirstVariance / (_permutations.Length * (own + lower)));
        OwnWeights = own == 0 ? default : tape.Parameter(own, _permutations.Length * width, random, spread);
        LowerWeights = lower == 0 ? default : tape.Parameter(lower, _permutations.Length * width, random, spread);
        Bias = tape.Parameter(1, width, random, spread);
    }

    public Tensor OwnWeights { get; }

    public Tensor LowerWeights { get; }

    public Tensor Bias { get; }

    [MethodImpl(Jit.Hot)]
    public Tensor Apply(Tape tape, Tensor own, Tensor lower, int objects)
    {
        Tensor result = tape.New((long)Math.Pow(objects, _arity), _width);
        Span<float> bias = tape[Bias];
        Span<Vector256<float>> rows = System.Runtime.InteropServices.MemoryMarshal.Cast<float, Vector256<float>>(tape[result]);
        for (int at = 0, column = 0; at < rows.Length; at++, column = column + 8 == _width ? 0 : column + 8)
        {
            rows[at] = Vector256.LoadUnsafe(ref bias[column]);
        }

        Forward(tape, own, OwnWeights, _arity, result, objects);
        Forward(tape, lower, LowerWeights, _arity - 1, result, objects);
        Operations.Squash(tape[result], tape[result]);
        return tape.Record(new(this, result, own, lower, I: objects));
    }

    [MethodImpl(Jit.Hot)]
    public void Backward(Tape tape, in Node node)
    {
        float* values = tape.Values(node.Result);
        float* given = tape.Gradients(node.Result);
        for (int column = 0; column < _width; column += 8)
        {
            Vector256<float> sum = default;
            for (int at = column; at < node.Result.Size; at += _width)
            {
                Vector256<float> value = Vector256.Load(values + at);
                Vector256<float> slope = Vector256.Load(given + at) * value * (Vector256<float>.One - value);

                // What is this small changes nothing, and would soon be too small for the processor's fast path.
                slope &= Vector256.GreaterThan(Vector256.Abs(slope), Vector256.Create(1e-18f));
                slope.Store(given + at);
                sum += slope;
            }

            (Vector256.Load(tape.Gradients(Bias) + column) + sum).Store(tape.Gradients(Bias) + column);
        }

        Backward(tape, node.A, OwnWeights, _arity, node.Result, node.I);
        Backward(tape, node.B, LowerWeights, _arity - 1, node.Result, node.I);
    }

    private static IEnumerable<int[]> Permutations(int[] items) =>
        items.Length == 0
            ?
            [
                [],
            ]
            : items.SelectMany(first => Permutations([.. items.Except([first])]).Select(rest => (int[])[first, .. rest]));

    private void Forward(Tape tape, Tensor input, Tensor weights, int arity, Tensor result, int objects)
    {
        if (input.Exists)
        {
            float* mapped = tape.Scratch((long)input.Rows * weights.Columns);
            Kernels.Multiply(
                tape.Values(input),
                input.Columns,
                1,
                tape.Values(weights),
                mapped,
                input.Rows,
                input.Columns,
                weights.Columns,
                adds: false
            );
            Permute(mapped, arity, tape.Values(result), result.Rows, objects, isBackward: false);
        }
    }

    private void Backward(Tape tape, Tensor input, Tensor weights, int arity, Tensor result, int objects)
    {
        if (input.Exists)
        {
            int size = input.Rows * weights.Columns;
            float* mapped = tape.Scratch(size + weights.Size);
            new Span<float>(mapped, size).Clear();
            Permute(mapped, arity, tape.Gradients(result), result.Rows, objects, isBackward: true);
            Kernels.MultiplyBackward(tape, input, weights, mapped, mapped + size);
        }
    }

    /// <summary>Adds to each tuple of the result what was mapped for each of its permutations or, backwards, the other way round.</summary>
    /// <param name="arity">How many objects, from the first of a permuted tuple, pick the mapped row.</param>
    [MethodImpl(Jit.Hot)]
    private void Permute(float* mapped, int arity, float* result, int tuples, int objects, bool isBackward)
    {
        // For each permutation, how far the mapped row moves with each object of the tuple, from its last.
        long* strides = stackalloc long[4 * _permutations.Length];
        for (int permutation = 0; permutation < _permutations.Length; permutation++)
        {
            long stride = _permutations.Length * _width;
            for (int place = arity - 1; place >= 0; place--, stride *= objects)
            {
                strides[(4 * permutation) + _arity - 1 - _permutations[permutation][place]] = stride;
            }
        }

        // A world without objects still has its one tuple of no arguments.
        objects = Math.Max(1, objects);
        (int run, int width) = (_arity == 0 ? 1 : objects, _width);
        for (int outer = 0; outer < tuples / run; outer++, result += run * width)
        {
            (int second, int third, int fourth) = (outer % objects, outer / objects % objects, outer / objects / objects);
            for (int permutation = 0; permutation < _permutations.Length; permutation++)
            {
                long* stride = strides + (4 * permutation);
                for (int column = 0; column < width; column += 8)
                {
                    float* row =
                        mapped + (second * stride[1]) + (third * stride[2]) + (fourth * stride[3]) + (permutation * width) + column;
                    if (isBackward)
                    {
                        AddAlong(result + column, width, row, stride[0], run);
                    }
                    else
                    {
                        AddAlong(row, stride[0], result + column, width, run);
                    }
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void AddAlong(float* source, long sourceStride, float* target, long targetStride, int count)
    {
        for (; count > 0; count--, source += sourceStride, target += targetStride)
        {
            (Vector256.Load(target) + Vector256.Load(source)).Store(target);
        }
    }
}
