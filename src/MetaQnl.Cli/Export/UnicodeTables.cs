using System.Text;
using MetaQnl.Language;

namespace MetaQnl.Cli;

/// <summary>The classes and cases of characters as Prolog facts, since Prolog's own depend on its locale.</summary>
internal static class UnicodeTables
{
    private const int MaxCodePoint = 0x10FFFF;
    private const int TermsPerLine = 8;

    private static IEnumerable<Rune> All => Enumerable.Range(0, MaxCodePoint + 1).Where(Rune.IsValid).Select(code => new Rune(code));

    public static IEnumerable<string> Lines() =>
        [
            Ranges("letter", Rune.IsLetter),
            Ranges("capital", Rune.IsUpper),
            Ranges("digit", Rune.IsDigit),
            Ranges("space", Rune.IsWhiteSpace),
            Ranges("mark", Characters.IsMark),
            Shifts("upper", Rune.ToUpperInvariant),
            Shifts("lower", Rune.ToLowerInvariant),
        ];

    private static string Ranges(string category, Func<Rune, bool> belongs)
    {
        var ranges = new List<(int Low, int High)>();
        foreach (Rune rune in All.Where(belongs))
        {
            if (ranges is [.., var last] && last.High == rune.Value - 1)
            {
                ranges[^1] = (last.Low, rune.Value);
            }
            else
            {
                ranges.Add((rune.Value, rune.Value));
            }
        }

        return Fact("ranges", category, ranges.Select(range => $"{range.Low}-{range.High}"));
    }

    /// <summary>A shift moves every first or second character of a range by the same distance.</summary>
    private static string Shifts(string letterCase, Func<Rune, Rune> convert)
    {
        var shifts = new List<(int Low, int High, int Step, int By)>();
        foreach (Rune rune in All.Where(rune => convert(rune) != rune))
        {
            int by = convert(rune).Value - rune.Value;
            (int Low, int High, int Step, int By) last = shifts.LastOrDefault();
            int step = rune.Value - last.High;
            if (last.By == by && (last.Low == last.High ? step <= 2 : step == last.Step))
            {
                shifts[^1] = (last.Low, rune.Value, step, by);
            }
            else
            {
                shifts.Add((rune.Value, rune.Value, 1, by));
            }
        }

        return Fact("shifts", letterCase, shifts.Select(shift => $"shift({shift.Low}, {shift.High}, {shift.Step}, {shift.By})"));
    }

    private static string Fact(string predicate, string key, IEnumerable<string> terms) =>
        $"{predicate}({key}, [\n    {string.Join(",\n    ", terms.Chunk(TermsPerLine).Select(line => string.Join(", ", line)))}]).";
}
