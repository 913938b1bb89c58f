using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>How a clause does on its cases. A case counts as right by the share of its rows that are.</summary>
/// <param name="Covered">The cases that it applies to.</param>
/// <param name="Gained">What it gets right of the open cases, which are those that are still answered wrongly.</param>
internal readonly record struct ClauseScore(int Covered, double Right, double Gained)
{
    /// <summary>The bits that the clause saves. The higher the strictness, the more its precision matters beside its coverage.</summary>
    public double Merit(int strictness, double bitsPerMistake) =>
        Covered == 0 ? 0 : Gained * Math.Pow(Right / Covered, strictness) * bitsPerMistake;
}

/// <summary>Scores sets of a table's rows.</summary>
/// <param name="isRight">By row, whether it gives what its case expects.</param>
/// <param name="isOpen">By case, whether it is still answered wrongly.</param>
internal sealed class ClauseScorer(InstanceTable table, bool[] isRight, bool[] isOpen)
{
    private readonly int[] _latest = new int[table.Count];

    public InstanceTable Table => table;

    /// <summary>How many rows it has looked at.</summary>
    public long Work { get; private set; }

    public bool IsRight(int row) => isRight[row];

    /// <summary>The rows of each case in which a literal stands latest, or all rows if it is -1. They last until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<int> Latest(ReadOnlySpan<int> rows, int literal)
    {
        if (literal < 0)
        {
            return rows;
        }

        int count = 0;
        int firstOfCase = 0;
        int current = -1;
        int latest = 1;
        foreach (int row in rows)
        {
            if (table.CaseOf(row) != current)
            {
                current = table.CaseOf(row);
                firstOfCase = count;
                latest = 1;
            }

            if (table.PositionOf(row, literal) > latest)
            {
                latest = table.PositionOf(row, literal);
                count = firstOfCase;
            }

            if (table.PositionOf(row, literal) == latest)
            {
                _latest[count] = row;
                count++;
            }
        }

        return _latest.AsSpan(0, count);
    }

    /// <param name="allOrNothing">Whether a case with any wrong row counts as wholly wrong.</param>
    [MethodImpl(Jit.Hot)]
    public ClauseScore Score(ReadOnlySpan<int> rows, bool allOrNothing)
    {
        Work += rows.Length;
        int covered = 0;
        double right = 0;
        double gained = 0;
        for (int start = 0, end = 0; start < rows.Length; start = end)
        {
            int current = table.CaseOf(rows[start]);
            int rightRows = 0;
            for (; end < rows.Length && table.CaseOf(rows[end]) == current; end++)
            {
                rightRows += isRight[rows[end]] ? 1 : 0;
            }

            double share = allOrNothing && rightRows < end - start ? 0 : (double)rightRows / (end - start);
            covered++;
            right += share;
            gained += isOpen[current] ? share : 0;
        }

        return new ClauseScore(covered, right, gained);
    }

    /// <summary>The wordings that occur in some rows, from the one whose rows are most often right.</summary>
    public int[] RankWordings(int[] rows, Func<int, UInt128> wordingsOf)
    {
        var all = new int[Wordings.MaxCount];
        var right = new int[Wordings.MaxCount];
        int rightRows = 0;
        foreach (int row in rows)
        {
            int isRowRight = isRight[row] ? 1 : 0;
            rightRows += isRowRight;
            for (UInt128 rest = wordingsOf(row); rest != 0; rest &= rest - 1)
            {
                int wording = Wordings.FirstOf(rest);
                all[wording]++;
                right[wording] += isRowRight;
            }
        }

        // Two imagined rows of average quality keep a rare wording from either end.
        double average = (double)rightRows / Math.Max(1, rows.Length);
        IEnumerable<int> seen = Enumerable.Range(0, Wordings.MaxCount).Where(wording => all[wording] > 0);
        return [.. seen.OrderByDescending(wording => (right[wording] + (2 * average)) / (all[wording] + 2))];
    }
}
