namespace MetaQnl.Testing;

/// <summary>The paper's top-down algorithm as it is written: sets of atoms, and one anti-rule for each transition and head.</summary>
internal static class PlainLf1t
{
    /// <summary>Each rule as its sorted body, an arrow and its head.</summary>
    /// <param name="variableOf">Atoms of one variable exclude each other.</param>
    public static HashSet<string> Learn(IReadOnlyList<(string[] Before, string[] After)> transitions, Func<string, string> variableOf)
    {
        string[] heads = [.. transitions.SelectMany(transition => transition.After).Distinct()];
        string[] atoms = [.. transitions.SelectMany(transition => transition.Before).Union(heads.Where(head => variableOf(head) == head))];
        Dictionary<string, List<HashSet<string>>> program = heads.ToDictionary(head => head, _ => new List<HashSet<string>> { new() });
        foreach ((string[] before, string[] after) in transitions)
        {
            HashSet<string> state = [.. before];
            foreach (List<HashSet<string>> bodies in heads.Except(after).Select(head => program[head]))
            {
                List<HashSet<string>> refuted = bodies.FindAll(state.IsSupersetOf);
                bodies.RemoveAll(refuted.Contains);
                foreach (HashSet<string> body in refuted)
                {
                    foreach (
                        string atom in atoms.Where(atom =>
                            !state.Contains(atom) && !body.Any(other => variableOf(other) == variableOf(atom))
                        )
                    )
                    {
                        HashSet<string> longer = [.. body, atom];
                        if (!bodies.Exists(longer.IsSupersetOf))
                        {
                            bodies.RemoveAll(longer.IsSubsetOf);
                            bodies.Add(longer);
                        }
                    }
                }
            }
        }

        return [.. program.SelectMany(entry => entry.Value.Select(body => Show(body, entry.Key)))];
    }

    public static string Show(IEnumerable<string> body, string head) => $"{string.Join(", ", body.Order(StringComparer.Ordinal))} > {head}";

    /// <summary>The rows of a table whose first half of columns is before.</summary>
    public static (string[] Before, string[] After)[] ReadTable(string path)
    {
        string[] names =
        [
            .. File.ReadLines(path).First().Split(',').Select(name => name[..name.LastIndexOf("_t", StringComparison.Ordinal)]),
        ];
        return
        [
            .. File.ReadLines(path)
                .Skip(1)
                .Select(line => line.Split(',').Select((value, column) => string.Intern($"{names[column]}={value}")).ToArray())
                .Select(atoms => (atoms[..(atoms.Length / 2)], atoms[(atoms.Length / 2)..])),
        ];
    }

    /// <summary>The rules of a model file in the same form.</summary>
    public static HashSet<string> RulesOf(string model) =>
        [
            .. model
                .Split('\n')
                .Where(line => line.Contains("|- $NEXT$"))
                .Select(line => line.Split("|- $NEXT$ "))
                .Select(sides =>
                    Show(sides[0].Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries), sides[1])
                ),
        ];
}
