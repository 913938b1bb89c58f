using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MetaQnl.Language;

namespace MetaQnl.Neural;

/// <summary>Reduction: for each tuple and predicate, the most and then the least over all other objects as one more argument.</summary>
internal sealed unsafe class Quantifiers : IOperation
{
    private static readonly Quantifiers Instance = new();

    /// <param name="arity">That of the result.</param>
    public static Tensor Reduce(Tape tape, Tensor predicates, int objects, int arity)
    {
        var node = new Node(
            Instance,
            tape.New((long)Math.Pow(objects, arity), 2 * predicates.Columns, predicates.IsConstant),
            predicates,
            I: objects,
            J: arity
        );
        Walk(tape, node, isBackward: false);
        return tape.Record(node);
    }

    public void Backward(Tape tape, in Node node) => Walk(tape, node, isBackward: true);

    [MethodImpl(Jit.Hot)]
    private static void Walk(Tape tape, in Node node, bool isBackward)
    {
        (int objects, int width) = (node.I, node.A.Columns);
        for (int tuple = 0; tuple < node.Result.Rows; tuple++)
        {
            (int, int, int) taken = (
                node.J > 0 ? tuple % objects : -1,
                node.J > 1 ? tuple / objects % objects : -1,
                node.J > 2 ? tuple / objects / objects : -1
            );
            for (int column = 0; column < width; column += 8)
            {
                (long source, long target) = (((long)tuple * objects * width) + column, (2L * tuple * width) + column);
                if (isBackward)
                {
                    Route(
                        tape.Values(node.A) + source,
                        tape.Gradients(node.A) + source,
                        tape.Values(node.Result) + target,
                        tape.Gradients(node.Result) + target,
                        objects,
                        width,
                        taken
                    );
                }
                else
                {
                    Extremes(tape.Values(node.A) + source, tape.Values(node.Result) + target, objects, width, taken);
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Extremes(float* values, float* result, int objects, int width, (int, int, int) taken)
    {
        (Vector256<float> most, Vector256<float> least) = (Vector256<float>.Zero, Vector256<float>.One);
        for (int other = 0; other < objects; other++, values += width)
        {
            if (other != taken.Item1 && other != taken.Item2 && other != taken.Item3)
            {
                (most, least) = (Vector256.MaxNative(most, Vector256.Load(values)), Vector256.MinNative(least, Vector256.Load(values)));
            }
        }

        most.Store(result);
        least.Store(result + width);
    }

    /// <summary>The gradient goes to the first object that has the extreme value.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Route(float* values, float* gradients, float* result, float* given, int objects, int width, (int, int, int) taken)
    {
        (Vector256<float> most, Vector256<float> least, Vector256<float> forMost, Vector256<float> forLeast) = (
            Vector256.Load(result),
            Vector256.Load(result + width),
            Vector256.Load(given),
            Vector256.Load(given + width)
        );
        for (int other = 0; other < objects; other++, values += width, gradients += width)
        {
            if (other != taken.Item1 && other != taken.Item2 && other != taken.Item3)
            {
                (Vector256<float> isMost, Vector256<float> isLeast) = (
                    Vector256.Equals(Vector256.Load(values), most),
                    Vector256.Equals(Vector256.Load(values), least)
                );
                (Vector256.Load(gradients) + (forMost & isMost) + (forLeast & isLeast)).Store(gradients);
                (forMost, forLeast) = (Vector256.AndNot(forMost, isMost), Vector256.AndNot(forLeast, isLeast));
            }
        }
    }
}
