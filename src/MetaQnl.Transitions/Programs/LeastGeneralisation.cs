using MetaQnl.Language;

namespace MetaQnl.Transitions;

/// <summary>Plotkin's least generalisation of two clauses.</summary>
internal sealed class LeastGeneralisation
{
    private readonly Dictionary<(Term, Term), Term> _variables = [];

    private LeastGeneralisation() { }

    /// <summary>Every pair of like atoms generalised, less the atoms that are redundant. Null if the heads are not alike.</summary>
    public static Clause? Of(Clause left, Clause right) => new LeastGeneralisation().Full(left, right);

    /// <summary>
    /// The same, kept to the size of the clauses. Pairing every atom with every other also states what merely happened to be
    /// so, and then each atom keeps only the partner that brings the fewest new variables.
    /// </summary>
    public static Clause? WithinClass(Clause left, Clause right)
    {
        Clause? paired = new LeastGeneralisation().OneToOne(left, right);
        return paired is null || left.Body.Length * right.Body.Length > Limits.Premises ? paired
            : Of(left, right) is { } full && full.Body.Length <= left.Body.Length ? full
            : paired;
    }

    private static bool AreAlike(Term left, Term right) =>
        left.Head == right.Head && !left.Head.IsVariable && left.Arguments.Length == right.Arguments.Length;

    private static Clause Reduce(Clause clause) =>
        clause
            .Body.Reverse()
            .Aggregate(clause, (kept, atom) =>
                kept with { Body = [.. kept.Body.Except([atom])] } is var shorter && Subsumption.Holds(kept, shorter) ? shorter : kept
            );

    private Clause? Full(Clause left, Clause right) =>
        AreAlike(left.Head, right.Head)
            ? Reduce(
                new(
                    Generalise(left.Head, right.Head),
                    [
                        .. left
                            .Body.SelectMany(first =>
                                right.Body.Where(second => AreAlike(first, second)).Select(second => Generalise(first, second))
                            )
                            .Distinct(),
                    ]
                )
            )
            : null;

    private Clause? OneToOne(Clause left, Clause right)
    {
        if (!AreAlike(left.Head, right.Head))
        {
            return null;
        }

        Term head = Generalise(left.Head, right.Head);
        var body = new List<Term>();
        List<(Term Left, Term Right)> pairs =
        [
            .. left.Body.SelectMany(first => right.Body.Where(second => AreAlike(first, second)).Select(second => (first, second))),
        ];
        while (pairs.Count > 0)
        {
            (Term first, Term second) = pairs.MinBy(pair =>
                Differences(pair.Left, pair.Right).ToArray() is var all
                    ? (
                        all.Length > 0,
                        all.Count(each => !_variables.ContainsKey(each)) - all.Count(_variables.ContainsKey),
                        -Shared(pair.Left, pair.Right)
                    )
                    : default
            );
            body.Add(Generalise(first, second));
            pairs.RemoveAll(pair => ReferenceEquals(pair.Left, first) || ReferenceEquals(pair.Right, second));
        }

        return body.Count == left.Body.Length ? Reduce(new(head, [.. body.Distinct()])) : null;
    }

    private static int Shared(Term left, Term right) => AreAlike(left, right) ? 1 + left.Arguments.Zip(right.Arguments, Shared).Sum() : 0;

    private static IEnumerable<(Term, Term)> Differences(Term left, Term right) =>
        AreAlike(left, right) ? left.Arguments.Zip(right.Arguments, Differences).SelectMany(pairs => pairs) : [(left, right)];

    private Term Generalise(Term left, Term right) =>
        AreAlike(left, right) ? new(left.Head, [.. left.Arguments.Zip(right.Arguments, Generalise)])
        : _variables.TryGetValue((left, right), out Term? known) ? known
        : _variables[(left, right)] = new(Tokens.Variable(_variables.Count));
}
