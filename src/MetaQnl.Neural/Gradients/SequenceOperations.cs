using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Neural;

/// <summary>What a transformer needs besides attention. Each gradient stands above its operation.</summary>
internal static unsafe class SequenceOperations
{
    private static readonly Operation Picked = new(
        (tape, in node) =>
        {
            for (int row = 0; row < node.Result.Rows; row++)
            {
                Span<float> source = tape.Gradient(node.A.RowRange(tape.Indexes(node.I, node.Result.Rows)[row], 1));
                TensorPrimitives.Add(source, tape.Gradient(node.Result.RowRange(row, 1)), source);
            }
        }
    );

    private static readonly Operation Rectified = new(
        (tape, in node) =>
        {
            Span<float> signs = new(tape.Scratch(node.A.Size), node.A.Size);
            TensorPrimitives.Ceiling(tape[node.Result], signs);
            TensorPrimitives.Min(signs, 1, signs);
            TensorPrimitives.MultiplyAdd(signs, tape.Gradient(node.Result), tape.Gradient(node.A), tape.Gradient(node.A));
        }
    );

    private static readonly Operation Standardised = new(
        (tape, in node) =>
        {
            for (int row = 0; row < node.A.Rows; row++)
            {
                Span<float> values = tape[node.Result.RowRange(row, 1)];
                Span<float> given = tape.Gradient(node.Result.RowRange(row, 1));
                TensorPrimitives.MultiplyAdd(values, -TensorPrimitives.Dot(given, values) / values.Length, given, given);
                TensorPrimitives.MultiplyAdd(
                    given,
                    tape[node.B][row],
                    tape.Gradient(node.A.RowRange(row, 1)),
                    tape.Gradient(node.A.RowRange(row, 1))
                );
            }
        }
    );

    private static readonly Operation Smoothed = new(
        (tape, in node) =>
        {
            for (int part = 0, at = 0; part < node.Result.Size; part++)
            {
                for (; at < tape.Indexes(node.I, node.Result.Size)[part]; at++)
                {
                    tape.Gradient(node.A)[at] +=
                        tape.Gradient(node.Result)[part] * tape[node.B][at] * (1 + (node.X * (tape[node.A][at] - tape[node.Result][part])));
                }
            }
        }
    );

    extension(Tape tape)
    {
        /// <summary>These rows, in this order.</summary>
        public Tensor Pick(Tensor a, ReadOnlySpan<int> rows)
        {
            Tensor result = tape.New(rows.Length, a.Columns, a.IsConstant);
            for (int row = 0; row < rows.Length; row++)
            {
                tape[a.RowRange(rows[row], 1)].CopyTo(tape[result.RowRange(row, 1)]);
            }

            return tape.Record(new(Picked, result, a, I: tape.Keep(rows)));
        }

        public Tensor Rectify(Tensor a)
        {
            Tensor result = tape.New(a.Rows, a.Columns);
            TensorPrimitives.Max(tape[a], 0, tape[result]);
            return tape.Record(new(Rectified, result, a));
        }

        /// <summary>Scales each row to a mean square of one.</summary>
        [MethodImpl(Jit.Hot)]
        public Tensor Standardise(Tensor a)
        {
            (Tensor result, Tensor scales) = (tape.New(a.Rows, a.Columns), tape.New(a.Rows, 1));
            for (int row = 0; row < a.Rows; row++)
            {
                tape[scales][row] = 1 / MathF.Sqrt((TensorPrimitives.SumOfSquares(tape[a.RowRange(row, 1)]) / a.Columns) + 1e-5f);
                TensorPrimitives.Multiply(tape[a.RowRange(row, 1)], tape[scales][row], tape[result.RowRange(row, 1)]);
            }

            return tape.Record(new(Standardised, result, a, scales));
        }

        /// <summary>
        /// For each part of the elements, their mean as weighed by their softmax: a smooth maximum or, with a sign of -1, minimum.
        /// </summary>
        /// <param name="ends">Where each part ends.</param>
        public Tensor SmoothExtremes(Tensor a, ReadOnlySpan<int> ends, float sign)
        {
            (Tensor result, Tensor shares) = (tape.New(1, ends.Length), tape.New(1, a.Size));
            TensorPrimitives.Multiply(tape[a], sign, tape[shares]);
            for (int part = 0, start = 0; part < ends.Length; start = ends[part++])
            {
                Span<float> weights = tape[shares][start..ends[part]];
                Operations.Normalise(weights, weights);
                tape[result][part] = TensorPrimitives.Dot(weights, tape[a][start..ends[part]]);
            }

            return tape.Record(new(Smoothed, result, a, shares, I: tape.Keep(ends), X: sign));
        }
    }
}
