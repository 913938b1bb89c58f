namespace MetaQnl.Induction;

/// <summary>A conclusion that clauses are searched for, with the cases that it fits.</summary>
/// <param name="Head">The units of the goal or query, with the complement of its number in place of each variable.</param>
/// <param name="Answer">
/// The same for an answer that is copied from the assumptions. It is null for a goal, and where each clause spells its answer out.
/// </param>
/// <param name="Types">The type of each variable. Those of the head come first.</param>
/// <param name="Required">The variables that the premises must bind and connect.</param>
internal sealed record ClauseTarget(int[] Head, int[]? Answer, int[] Types, int[] Required, int[] Cases)
{
    /// <summary>A unit counts as coming from the assumptions if they have it in this share of the cases.</summary>
    private const double NearlyAlways = 0.95;

    private const int MinCases = 2;
    private const int MaxVariables = 8;

    /// <summary>Only so many types of a head, from the smallest, may be spelled out. Each doubles the number of targets.</summary>
    private const int MaxSpelledTypes = 3;

    public int HeadVariables => Head.Count(unit => unit < 0);

    /// <summary>Every target of the stories. A case has several, since each type in its head may be a variable or be spelled out.</summary>
    public static List<ClauseTarget> AllIn(Stories stories)
    {
        var casesByHead = new OrderedDictionary<int[], List<int>>(UnitsComparer.Instance);
        HashSet<int> linking = LinkingTypes(stories);
        foreach ((int index, Case each) in stories.Cases.Index())
        {
            foreach (int[] head in HeadsOf(each, linking, stories.Lexicon))
            {
                casesByHead.TryAdd(head, []);
                casesByHead[head].Add(index);
            }
        }

        var targets = new List<ClauseTarget>();
        HashSet<int> haveVariables = [];
        foreach ((int[] head, List<int> cases) in casesByHead.OrderBy(entry => entry.Key.All(unit => unit >= 0)))
        {
            // A head is spelled out in full only if nothing in it varies. Otherwise there would be a rule for each name.
            if (head.All(unit => unit >= 0) && haveVariables.Contains(cases[0]))
            {
                continue;
            }

            Case[] provable = [.. cases.Select(index => stories.Cases[index]).Where(each => each.Goal.Provable)];

            // A variable that always has the same unit would claim more than the data shows.
            IEnumerable<int> gaps = Enumerable.Range(0, head.Length).Where(at => head[at] < 0);
            bool varies = gaps.GroupBy(at => head[at])
                .All(ofType => ofType.Any(at => provable.Any(each => each.Head[at] != provable[0].Head[at])));
            if (provable.Length >= MinCases && varies)
            {
                haveVariables.UnionWith(cases);
                targets.AddRange(For(head, [.. cases], provable, stories));
            }
        }

        return targets.FindAll(target => target.Types.Length <= MaxVariables);
    }

    /// <summary>The units that a case gives the variables of the head.</summary>
    public IEnumerable<int> ValuesIn(Case each) => each.Head.Where((_, at) => Head[at] < 0);

    /// <summary>The case's head with the complement of its type in place of each unit that is to be a variable, in every way.</summary>
    private static IEnumerable<int[]> HeadsOf(Case each, HashSet<int> linking, Lexicon lexicon)
    {
        IEnumerable<int> types = each.Head.Select(lexicon.TypeOf).Except([Lexicon.NoType, .. linking]);
        int[] optional = [.. types.OrderBy(lexicon.SizeOf).Take(MaxSpelledTypes)];
        for (int choice = 0; choice < 1 << optional.Length; choice++)
        {
            int[] spelled = [Lexicon.NoType, .. optional.Where((_, index) => (choice & (1 << index)) != 0)];
            yield return Array.ConvertAll(each.Head, unit => spelled.Contains(lexicon.TypeOf(unit)) ? unit : ~lexicon.TypeOf(unit));
        }
    }

    /// <summary>
    /// The types that always stand for variables: an example nearly always mentions such a unit of its own provable goal, and far less
    /// surely that of another example's.
    /// </summary>
    private static HashSet<int> LinkingTypes(Stories stories)
    {
        const int MinMissesByChance = 5;
        IEnumerable<IGrouping<int, (int Example, int Unit)>> byType = stories
            .Cases.Where(each => each.Goal.Provable)
            .SelectMany(each => each.Head.Select(unit => (each.Example, Unit: unit)))
            .GroupBy(use => stories.Lexicon.TypeOf(use.Unit));
        var linking = new HashSet<int>();
        foreach (IGrouping<int, (int Example, int Unit)> type in byType)
        {
            (int Example, int Unit)[] uses = [.. type];
            int misses = uses.Count(use => !stories.Mentions(use.Example, use.Unit));
            int byChance = uses.Where((use, at) => !stories.Mentions(use.Example, uses[(at + (uses.Length / 2)) % uses.Length].Unit))
                .Count();
            if (byChance >= MinMissesByChance && misses <= (1 - NearlyAlways) * byChance)
            {
                linking.Add(type.Key);
            }
        }

        return linking;
    }

    private static IEnumerable<ClauseTarget> For(int[] typedHead, int[] cases, Case[] provable, Stories stories)
    {
        var types = new List<int>();
        var required = new List<int>();
        int[] head = Numbered(typedHead, types);

        // A question with a blank is not known in full, so it cannot give a variable its value.
        bool hasBlank = provable[0].HasBlank;
        for (int at = 0; at < head.Length; at++)
        {
            if (head[at] < 0 && (hasBlank || ComeFromAssumptions(provable, each => [each.Head[at]], stories)))
            {
                required.Add(~head[at]);
            }
        }

        if (provable[0].Answer is null || !ComeFromAssumptions(provable, each => each.Answer!, stories))
        {
            yield return new ClauseTarget(head, Answer: null, [.. types], [.. required], cases);
        }

        IEnumerable<KeyValuePair<int[], int>> shapes = provable
            .Where(each => each.Answer is not null)
            .CountBy(each => ShapeOfAnswer(each, stories), UnitsComparer.Instance);
        foreach ((int[] shape, _) in shapes.Where(shape => shape.Value >= MinCases && Array.Exists(shape.Key, unit => unit < 0)))
        {
            List<int> allTypes = [.. types];
            int[] answer = Numbered(shape, allTypes);
            yield return new ClauseTarget(
                head,
                answer,
                [.. allTypes],
                [.. required, .. Enumerable.Range(0, allTypes.Count).Skip(types.Count)],
                cases
            );
        }
    }

    private static int[] ShapeOfAnswer(Case each, Stories stories)
    {
        return Array.ConvertAll(each.Answer!, unit => IsCopied(unit) ? ~stories.Lexicon.TypeOf(unit) : unit);

        bool IsCopied(int unit) => stories.Lexicon.TypeOf(unit) != Lexicon.NoType && stories.Mentions(each.Example, unit);
    }

    private static bool ComeFromAssumptions(Case[] cases, Func<Case, int[]> unitsOf, Stories stories) =>
        cases.Count(each => unitsOf(each).All(unit => stories.Mentions(each.Example, unit))) >= NearlyAlways * cases.Length;

    /// <summary>Gives each typed gap a new variable, whose type is added to the list.</summary>
    private static int[] Numbered(int[] typed, List<int> types)
    {
        int[] numbered = [.. typed];
        for (int at = 0; at < typed.Length; at++)
        {
            if (typed[at] < 0)
            {
                numbered[at] = ~types.Count;
                types.Add(~typed[at]);
            }
        }

        return numbered;
    }
}
