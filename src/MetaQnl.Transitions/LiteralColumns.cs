using System.Numerics;
using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Transitions;

/// <summary>For each literal, the states in which it holds, as a bit set. A body is then tried on 64 states at a time.</summary>
internal sealed class LiteralColumns(int literals, int states)
{
    private readonly ulong[][] _holds = [.. Enumerable.Range(0, literals).Select(_ => new ulong[(states + 63) / 64])];

    public void Set(int literal, int state) => BitRows.Flip(_holds[literal], state);

    public ulong[] StatesWhere(Func<int, bool> test)
    {
        var set = new ulong[(states + 63) / 64];
        for (int state = 0; state < states; state++)
        {
            set[state >> 6] |= test(state) ? 1UL << state : 0;
        }

        return set;
    }

    /// <summary>How many of the states the body applies to.</summary>
    [MethodImpl(Jit.Hot)]
    public int Count(ReadOnlySpan<int> body, ulong[] among)
    {
        int count = 0;
        for (int word = 0; word < among.Length; word++)
        {
            count += BitOperations.PopCount(Matching(body, among[word], word));
        }

        return count;
    }

    /// <summary>
    /// Prime bodies that between them apply to every positive state. Each grows from one that is not covered yet, by the literal
    /// that keeps the best share of such states, until no negative is left, and then loses the literals that it can do without.
    /// </summary>
    public IEnumerable<int[]> Cover(ulong[] positives, ulong[] negatives, CancellationToken cancellation)
    {
        ulong[] open = [.. positives];
        while (Array.FindIndex(open, word => word != 0) is >= 0 and var first)
        {
            cancellation.ThrowIfCancellationRequested();
            int state = (64 * first) + BitOperations.TrailingZeroCount(open[first]);
            int[] own = [.. Enumerable.Range(0, literals).Where(literal => BitRows.Has(_holds[literal], state))];
            int[] body = [];
            for (int wrong; (wrong = Count(body, negatives)) > 0;)
            {
                body = own.Except(body)
                    .Select(literal => (int[])[.. body, literal])
                    .Select(longer => (Body: longer, Wrong: Count(longer, negatives)))
                    .Where(longer => longer.Wrong < wrong)
                    .MaxBy(longer => Count(longer.Body, open) / (longer.Wrong + 0.5))
                    .Body;
            }

            body = body.Aggregate(body, (kept, literal) =>
                kept.Except([literal]).ToArray() is var shorter && Count(shorter, negatives) == 0 ? shorter : kept
            );
            for (int word = 0; word < open.Length; word++)
            {
                open[word] &= ~Matching(body, open[word], word);
            }

            yield return body;
        }
    }

    [MethodImpl(Jit.Inline)]
    private ulong Matching(ReadOnlySpan<int> body, ulong bits, int word)
    {
        foreach (int literal in body)
        {
            bits &= _holds[literal][word];
        }

        return bits;
    }
}
