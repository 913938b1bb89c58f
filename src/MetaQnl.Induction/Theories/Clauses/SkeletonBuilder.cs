namespace MetaQnl.Induction;

/// <summary>
/// Lists the skeletons of one size for a target: the ways to connect the target's variables through sentences that the data has.
/// Small ones may also have a variable that occurs once, or one sentence that only its position links to the rest. In larger ones, every
/// sentence is needed for the connection.
/// </summary>
internal sealed class SkeletonBuilder(ClauseTarget target, Stories stories, int size)
{
    private const int MaxRoles = 3;

    /// <summary>Skeletons up to this size may have parts that connect nothing.</summary>
    private const int MaxLooseSize = 2;

    private const int MaxPartialSkeletons = 20_000;

    private readonly int[] _linkTypes = LinkTypesOf(stories);
    private readonly int[][] _typesBySentence =
    [
        .. stories
            .Sentences.Select(sentence => sentence.Select(stories.Lexicon.TypeOf).Where(type => type != Lexicon.NoType).Order().ToArray())
            .Distinct(UnitsComparer.Instance),
    ];

    public List<Skeleton> Build()
    {
        // A chain counts as two sentences, so that it is not taken before the plain clauses of that length have been seen.
        List<Skeleton> skeletons = [.. WithLiterals(size), .. WithLiterals(size - 1).SelectMany(WithChains)];

        // An answer may also be the default, which needs no premise.
        if (size == 1 && target.Answer is null && stories.Cases[target.Cases[0]] is { Answer: not null, HasBlank: false })
        {
            skeletons.Add(new Skeleton(target, target.Types, []));
        }

        return skeletons;
    }

    private static int[] LinkTypesOf(Stories stories) =>
        [.. stories.Sentences.SelectMany(sentence => sentence.Select(stories.Lexicon.TypeOf)).Distinct().Except([Lexicon.NoType])];

    /// <summary>Equal for skeletons that differ only in the order of their literals and in the numbers of their own variables.</summary>
    private static string KeyOf(Skeleton skeleton)
    {
        int given = skeleton.Target.Types.Length;
        return string.Join(';', skeleton.Literals.Select(literal => Describe(literal, NameWithNeighbours)).Order(StringComparer.Ordinal));

        string Name(int variable) => variable < given ? $"v{variable}" : $"t{skeleton.Types[variable]}";

        string NameWithNeighbours(int variable)
        {
            IEnumerable<Literal> users = skeleton.Literals.Where(literal => literal.Variables.Contains(variable));
            return $"{Name(variable)}({string.Join('|', users.Select(user => Describe(user, Name)).Order(StringComparer.Ordinal))})";
        }

        static string Describe(Literal literal, Func<int, string> name) =>
            string.Join(',', literal.Variables.Select(name).Order(StringComparer.Ordinal));
    }

    private static bool Connects(Literal[] literals, int[] variables)
    {
        if (!variables.All(variable => literals.Any(literal => literal.Variables.Contains(variable))))
        {
            return false;
        }

        HashSet<int> reached = [.. variables.Take(1)];
        for (int round = 0; round < literals.Length; round++)
        {
            foreach (Literal literal in literals.Where(literal => literal.Variables.Any(reached.Contains)))
            {
                reached.UnionWith(literal.Variables);
            }
        }

        return variables.All(reached.Contains);
    }

    private static IEnumerable<Skeleton> WithChains(Skeleton skeleton)
    {
        foreach ((int index, Literal literal) in skeleton.Literals.Index())
        {
            bool isLink = literal.Variables is [var from, var to] && skeleton.Types[from] == skeleton.Types[to];
            if (isLink && IsNeeded(skeleton, literal))
            {
                Literal[] literals = [.. skeleton.Literals];
                literals[index] = literal with { IsChain = true };
                yield return skeleton with
                {
                    Literals = literals,
                };
            }
        }
    }

    private static bool IsNeeded(Skeleton skeleton, Literal literal) =>
        skeleton.Target.Required.Length > 1
        && !Connects([.. skeleton.Literals.Where(other => !ReferenceEquals(other, literal))], skeleton.Target.Required);

    private IEnumerable<Skeleton> WithLiterals(int count)
    {
        bool isLoose = count <= MaxLooseSize;
        List<Skeleton> partial = [new(target, target.Types, [])];
        for (int added = 0; added < count; added++)
        {
            partial = [.. partial.SelectMany(skeleton => Extensions(skeleton, isLoose)).DistinctBy(KeyOf).Take(MaxPartialSkeletons)];
        }

        return partial.Where(skeleton => count > 0 && IsComplete(skeleton, isLoose)).OrderBy(skeleton => skeleton.Types.Length);
    }

    /// <summary>The skeleton with one more literal, which has at most one variable that is new.</summary>
    private IEnumerable<Skeleton> Extensions(Skeleton skeleton, bool isLoose)
    {
        foreach (int[] known in Subsets(skeleton.Types.Length, isLoose ? MaxRoles : 2))
        {
            if (IsSaid(known, skeleton.Types, isLoose))
            {
                yield return With(known, skeleton.Types);
            }

            foreach (int type in _linkTypes.Where(_ => known.Length > 0))
            {
                int[] types = [.. skeleton.Types, type];
                int[] variables = [.. known, skeleton.Types.Length];
                if (IsSaid(variables, types, isLoose))
                {
                    yield return With(variables, types);
                }
            }
        }

        Skeleton With(int[] variables, int[] types) =>
            new(target, types, [.. skeleton.Literals, new Literal([.. variables.OrderBy(variable => types[variable])])]);
    }

    /// <summary>Whether a literal may have these variables, and some sentence has units for all of them.</summary>
    private bool IsSaid(int[] variables, int[] types, bool isLoose)
    {
        bool hasRightSize = isLoose ? variables.Length <= MaxRoles : variables.Length == 2;
        int[] wanted = Array.ConvertAll(variables, variable => types[variable]);
        return hasRightSize && Array.Exists(_typesBySentence, has => wanted.All(type => has.Count(type) >= wanted.Count(type)));
    }

    private static List<int[]> Subsets(int count, int maxSize)
    {
        List<int[]> subsets =
        [
            [],
        ];
        for (int next = 0; next < count; next++)
        {
            subsets.AddRange([.. subsets.Where(subset => subset.Length < maxSize).Select(subset => (int[])[.. subset, next])]);
        }

        return subsets;
    }

    private bool IsComplete(Skeleton skeleton, bool isLoose)
    {
        Literal[] literals = skeleton.Literals;
        int[] used = [.. literals.SelectMany(literal => literal.Variables).Union(target.Required)];
        if (!isLoose)
        {
            return Connects(literals, used) && literals.All(literal => IsNeeded(skeleton, literal));
        }

        // An answer that is copied needs only the sentences that lead to it.
        if (literals.All(literal => literal.Variables.Length > 0) && Connects(literals, used))
        {
            bool isGoal = stories.Cases[target.Cases[0]].Answer is null;
            return isGoal || ((target.Answer is null || skeleton.Loose.Length == 0) && literals.All(literal => !IsPartOfAnother(literal)));
        }

        // One sentence has the variables of the head, and the other has just those of the answer, as after a pronoun.
        int[] ofHead = Array.FindAll(target.Required, variable => variable < target.HeadVariables);
        int[] ofAnswer = [.. target.Required.Except(ofHead)];
        return literals.Length == 2 && ofHead.Length > 0 && literals.Any(HasJust(ofHead)) && literals.Any(HasJust(ofAnswer));

        bool IsPartOfAnother(Literal literal) =>
            literals.Any(other => !ReferenceEquals(other, literal) && literal.Variables.All(other.Variables.Contains));

        static Func<Literal, bool> HasJust(int[] variables) => literal => literal.Variables.Order().SequenceEqual(variables);
    }
}
