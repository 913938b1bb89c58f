using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Aligns the tokens of an input with those of its output, by a stochastic edit distance whose chances are learned by expectation
/// maximisation (Ristad and Yianilos). An edit reads one token or none, and writes one token or none.
/// </summary>
internal sealed class EditAligner
{
    public const int Rounds = 6;

    /// <summary>An example with more tokens on either side is not aligned, and so teaches no pieces.</summary>
    public const int MaxTokens = 256;

    /// <summary>Before anything is counted, a copy is this many times as likely as any other edit.</summary>
    private const double CopyPrior = 10;

    /// <summary>The share of an example that every edit is taken to have, so that none is impossible.</summary>
    private const double Smoothing = 0.001;

    /// <summary>What it costs to start or stop copying, in natural logarithms. It keeps the letters of a stem together.</summary>
    private const double SwitchCost = 2;

    private readonly Dictionary<Edit, double> _counts;
    private readonly double _total;

    /// <summary>What every copy is taken to have beyond its count, so that a rare token is copied too.</summary>
    private readonly double _copyCount;

    /// <param name="counts">Those of the round before, or none.</param>
    public EditAligner(EditCount[] counts)
    {
        _counts = counts.ToDictionary(entry => entry.Edit, entry => entry.Count);
        _copyCount = counts.Length == 0 ? CopyPrior * Smoothing : 1;
        _total = counts.Length == 0 ? _copyCount : counts.Sum(entry => entry.Count);
    }

    /// <summary>Adds how often each edit is expected in an example, over all of its alignments.</summary>
    [MethodImpl(Jit.Hot)]
    public void Count(string[] input, string[] output, Dictionary<Edit, double> counts)
    {
        double[,] chances = ChancesOf(input, output);
        double[,] forward = new double[input.Length + 2, output.Length + 2];
        double[,] backward = new double[input.Length + 2, output.Length + 2];

        // Place 0 of each side stands for no token, and forward[i + 1, j + 1] covers the first i and j tokens.
        for (int i = 0; i <= input.Length; i++)
        {
            for (int j = 0; j <= output.Length; j++)
            {
                forward[i + 1, j + 1] =
                    i + j == 0
                        ? 1
                        : (forward[i, j] * chances[i, j]) + (forward[i, j + 1] * chances[i, 0]) + (forward[i + 1, j] * chances[0, j]);
            }
        }

        double whole = forward[input.Length + 1, output.Length + 1];
        if (!double.IsNormal(whole))
        {
            return;
        }

        double[,] expected = new double[input.Length + 1, output.Length + 1];
        backward[input.Length + 1, output.Length + 1] = 1 / whole;
        for (int i = input.Length; i >= 0; i--)
        {
            for (int j = output.Length; j >= 0; j--)
            {
                double after = backward[i + 1, j + 1];
                backward[i, j] += chances[i, j] * after;
                backward[i, j + 1] += chances[i, 0] * after;
                backward[i + 1, j] += chances[0, j] * after;
                expected[i, j] += forward[i, j] * chances[i, j] * after;
                expected[i, 0] += forward[i, j + 1] * chances[i, 0] * after;
                expected[0, j] += forward[i + 1, j] * chances[0, j] * after;
            }
        }

        for (int i = 0; i <= input.Length; i++)
        {
            for (int j = 0; j <= output.Length; j++)
            {
                if (expected[i, j] > Smoothing)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(counts, EditOf(input, i, output, j), out _) += expected[i, j];
                }
            }
        }
    }

    /// <summary>The likeliest alignment. Of equally likely ones, it takes that which reads as early as it can.</summary>
    [MethodImpl(Jit.Hot)]
    public List<Edit> Align(string[] input, string[] output)
    {
        // The cost of the rest from each place, after a copy (1) or after any other edit (0).
        double[,] chances = ChancesOf(input, output);
        var rest = new (double Cost, int Reads, int Writes)[input.Length + 1, output.Length + 1, 2];
        for (int i = input.Length; i >= 0; i--)
        {
            for (int j = output.Length; j >= 0; j--)
            {
                if (i < input.Length || j < output.Length)
                {
                    rest[i, j, 0] = rest[i, j, 1] = (double.PositiveInfinity, 0, 0);
                    Consider(i, j, reads: 1, writes: 1);
                    Consider(i, j, reads: 1, writes: 0);
                    Consider(i, j, reads: 0, writes: 1);
                }
            }
        }

        var edits = new List<Edit>();
        for (int i = 0, j = 0; i < input.Length || j < output.Length;)
        {
            (_, int reads, int writes) = rest[i, j, edits is [.., { IsCopy: false }] ? 0 : 1];
            i += reads;
            j += writes;
            edits.Add(EditOf(input, reads * i, output, writes * j));
        }

        return edits;

        void Consider(int i, int j, int reads, int writes)
        {
            if (i + reads > input.Length || j + writes > output.Length)
            {
                return;
            }

            int copies = reads + writes == 2 && input[i] == output[j] ? 1 : 0;
            double cost = rest[i + reads, j + writes, copies].Cost - Math.Log(chances[reads * (i + 1), writes * (j + 1)]);
            for (int afterCopy = 0; afterCopy < 2; afterCopy++)
            {
                double total = cost + (afterCopy == copies ? 0 : SwitchCost);
                if (total < rest[i, j, afterCopy].Cost - 1e-9)
                {
                    rest[i, j, afterCopy] = (total, reads, writes);
                }
            }
        }
    }

    private static Edit EditOf(string[] input, int i, string[] output, int j) =>
        new(i == 0 ? "" : input[i - 1], j == 0 ? "" : output[j - 1]);

    /// <summary>The chance of the edit for each two tokens. Place 0 of each side stands for no token.</summary>
    private double[,] ChancesOf(string[] input, string[] output)
    {
        double[,] chances = new double[input.Length + 1, output.Length + 1];
        for (int i = 0; i <= input.Length; i++)
        {
            for (int j = i == 0 ? 1 : 0; j <= output.Length; j++)
            {
                Edit edit = EditOf(input, i, output, j);
                bool isAlike = edit.Read.Equals(edit.Written, StringComparison.OrdinalIgnoreCase);
                double prior = isAlike ? _copyCount : Smoothing;
                chances[i, j] = (_counts.GetValueOrDefault(edit) + prior) / _total;
            }
        }

        return chances;
    }
}
