namespace MetaQnl.Testing;

/// <summary>
/// Random rules with exceptions, positions, built-in premises and open rules, and assumptions for them, in the notation of a model file.
/// A sentence is a numbered predicate and one or two objects. In a stratified program, no premise has a higher predicate than its
/// conclusion, and no exception as high a one.
/// </summary>
internal sealed class RandomProgram
{
    public static readonly string[] Objects = ["a", "b", "c"];

    private const int Predicates = 5;

    private readonly Random _random;
    private readonly bool _isStratified;

    public RandomProgram(int seed, bool isStratified)
    {
        _random = new Random(seed);
        _isStratified = isStratified;
        Rules = [.. Enumerable.Range(0, _random.Next(4, 9)).Select(_ => DrawRule())];
        Assumptions = [.. Enumerable.Range(0, _random.Next(3, 7)).Select(_ => Atom(_random.Next(3), Objects))];
    }

    /// <summary>Every sentence without a position.</summary>
    public static string[] Goals { get; } =
        [
            .. from predicate in Enumerable.Range(0, Predicates)
            from first in Objects
            from rest in IsBinary(predicate) ? Objects.Select(second => $" {second}") : [""]
            select $"p{predicate} {first}{rest}",
        ];

    public string[] Rules { get; }

    public string[] Assumptions { get; }

    public override string ToString() => string.Join('\n', [.. Rules, .. Assumptions]);

    private static bool IsBinary(int predicate) => predicate % 2 == 1;

    private string Pick(IReadOnlyList<string> choices) => choices[_random.Next(choices.Count)];

    private bool OneIn(int count) => _random.Next(count) == 0;

    private string Atom(int predicate, IReadOnlyList<string> terms) =>
        IsBinary(predicate) ? $"p{predicate} {Pick(terms)} {Pick(terms)}" : $"p{predicate} {Pick(terms)}";

    private string DrawRule()
    {
        int head = _random.Next(1, Predicates);
        var premises = new List<string>();
        var times = new List<string>();
        foreach (string time in new[] { "[T]", "[U]" }.Take(OneIn(8) ? 0 : _random.Next(1, 3)))
        {
            string atom = Atom(_random.Next(_isStratified ? head + 1 : Predicates), ["[A]", "[A]", "[B]", "[B]", "a"]);
            if (OneIn(3))
            {
                times.Add(time);
                atom += $" $AT$ {time}";
            }

            premises.Add(atom);
        }

        List<string> terms = ["b", .. new[] { "[A]", "[B]" }.Where(variable => premises.Exists(premise => premise.Contains(variable)))];
        string conclusion = Atom(head, [.. terms, .. terms.Skip(1), "[C]"]);
        if (conclusion.Contains("[C]"))
        {
            terms.Add("[C]");
        }

        if (OneIn(3))
        {
            string symbol = Pick(["$IS_NOT$", "$WITHOUT$"]);
            premises.Add(times.Count == 2 ? "[T] $BEFORE$ [U]" : $"{Pick(terms)} {symbol} {Pick([.. terms, "c"])}");
        }

        foreach (string own in new[] { "[E]", "[F]" }.Take(_random.Next(3)))
        {
            string atom = Atom(_random.Next(_isStratified ? head : Predicates), [.. terms, .. terms.Skip(1), own]);
            premises.Add($"$UNLESS$ {atom}{Window(times)}");
        }

        string position = times.Count > 0 && OneIn(2) ? $" $AT$ {Pick(times)}" : "";
        return $"{string.Join(" ; ", premises)} |- {conclusion}{position}";
    }

    private string Window(List<string> times)
    {
        if (times.Count == 0)
        {
            return OneIn(10) ? " $AFTER$ #2" : "";
        }

        return Pick(["", $" $AFTER$ {times[0]}", $" $BEFORE$ {times[0]}", $" $AFTER$ {times[0]} $BEFORE$ {times[^1]}"]);
    }
}
