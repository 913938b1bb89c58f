namespace MetaQnl.Testing;

/// <summary>
/// Log lines of made-up templates, each with its template as the output. A template's chance falls with its rank, so the last of 500
/// is about one line in 3,400.
/// </summary>
internal sealed class InventedLogs
{
    public const string Gap = "<*>";

    private static readonly string[] Joints = [" ", " ", " ", ": ", "=", ", ", " - "];

    private readonly Random _random;
    private readonly string[] _words;
    private readonly (string[] Parts, int[] Kinds)[] _templates;
    private readonly double[] _totals;

    public InventedLogs(int templates, int seed)
    {
        _random = new Random(seed);
        _words = [.. Enumerable.Range(0, 300).Select(_ => Word())];
        _templates = [.. Enumerable.Range(0, templates).Select(_ => Template())];
        double total = 0;
        _totals = [.. Enumerable.Range(1, templates).Select(rank => total += 1.0 / rank)];
    }

    /// <summary>Lines with a tab between the input and the output.</summary>
    public IEnumerable<string> Lines(int count)
    {
        for (int line = 0; line < count; line++)
        {
            (string[] parts, int[] kinds) = _templates[~Array.BinarySearch(_totals, _random.NextDouble() * _totals[^1])];
            yield return $"{string.Concat(kinds.Select((kind, gap) => parts[gap] + Value(kind)))}{parts[^1]}\t{string.Join(Gap, parts)}";
        }
    }

    private string Word() => new(_random.GetItems<char>("abcdefghiklmnoprstuvw", _random.Next(3, 10)));

    private (string[] Parts, int[] Kinds) Template()
    {
        string Joint() => Joints[_random.Next(Joints.Length)];
        string Phrase() => string.Join(' ', _random.GetItems(_words, _random.Next(1, 5)));
        int gaps = _random.Next(1, 5);
        string[] parts = [.. Enumerable.Range(0, gaps).Select(gap => (gap == 0 ? "" : Joint()) + Phrase() + Joint()), Joint() + Phrase()];
        return (parts, [.. Enumerable.Range(0, gaps).Select(_ => _random.Next(5))]);
    }

    private string Value(int kind) =>
        kind switch
        {
            0 => $"{_random.Next(100_000)}",
            1 => $"192.0.2.{_random.Next(256)}:{_random.Next(1024, 65_536)}",
            2 => $"0x{_random.Next():x8}",
            3 => $"/{Word()}/{Word()}.{_random.Next(100)}",
            _ => Word(),
        };
}
