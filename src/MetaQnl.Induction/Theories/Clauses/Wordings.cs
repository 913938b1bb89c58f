namespace MetaQnl.Induction;

/// <summary>One way to fill some roles from a sentence.</summary>
/// <param name="Wording">The set that holds just its wording.</param>
/// <param name="Values">The unit in each role.</param>
internal readonly record struct RoleFilling(UInt128 Wording, int[] Values);

/// <summary>
/// The ways in which the data says something about units in some roles. A wording is a sentence with gaps: for the roles of a person and a
/// place, "[1] went to the [2]" and "[1] is not in the [2]" are two. Other units of a type that variables stand for are gaps too. A set of
/// wordings is a class, and is kept as bits, so only the commonest <see cref="MaxCount"/> are known.
/// </summary>
internal sealed class Wordings
{
    public const int MaxCount = 128;

    /// <summary>Longer sentences hardly recur, and each of their words might need a variable.</summary>
    public const int MaxLength = 24;

    /// <summary>In a wording, a gap that is no role. Role number r is written as its complement, and units as they are.</summary>
    public const int FreeGap = int.MinValue;

    /// <summary>A sentence with more gaps states a rule rather than a fact, and has too many ways to fill the roles.</summary>
    private const int MaxGaps = 4;

    /// <summary>The units of a larger type are names, and are never spelled out.</summary>
    private const int MaxSpelledTypeSize = 48;

    /// <summary>A group of wordings that is taken whole costs as much as so many single ones.</summary>
    private const int WordingsPerGroup = 3;

    private readonly Stories _stories;
    private readonly int[] _roles;
    private readonly int[] _variableTypes;

    public Wordings(Stories stories, int[] roles, int[] variableTypes)
    {
        _stories = stories;
        _roles = roles;
        _variableTypes = variableTypes;
        List<(int[] Wording, int[] Values)>[] found = Array.ConvertAll(stories.Sentences, FillingsOf);
        IEnumerable<KeyValuePair<int[], int>> uses = found
            .SelectMany((fillings, sentence) => fillings.Select(filling => (filling.Wording, Uses: stories.Uses[sentence])))
            .AggregateBy(entry => entry.Wording, seed: 0, (sum, entry) => sum + entry.Uses, UnitsComparer.Instance);
        Patterns = [.. uses.OrderByDescending(entry => entry.Value).Take(MaxCount).Select(entry => entry.Key)];

        Dictionary<int[], int> numbers = Patterns.Index().ToDictionary(entry => entry.Item, entry => entry.Index, UnitsComparer.Instance);
        BySentence = Array.ConvertAll(found, fillings =>
            fillings
                .Where(filling => numbers.ContainsKey(filling.Wording))
                .Select(filling => new RoleFilling(UInt128.One << numbers[filling.Wording], filling.Values))
                .ToArray()
        );

        All = Where(_ => true);
        var gapTypes = new int[Patterns.Length][];
        foreach ((int sentence, RoleFilling[] fillings) in BySentence.Index())
        {
            foreach (RoleFilling filling in fillings)
            {
                gapTypes[FirstOf(filling.Wording)] ??= [.. stories.Sentences[sentence].Where(IsGap).Select(stories.Lexicon.TypeOf).Order()];
            }
        }

        Groups = [.. gapTypes.Select(types => Where(other => gapTypes[other].SequenceEqual(types))).Prepend(All).Distinct()];
        IEnumerable<int> words = Patterns.SelectMany(pattern => pattern).Where(unit => unit >= 0).Distinct();
        WithCommonWord = [.. words.Select(word => Where(other => Patterns[other].Contains(word))).Distinct()];
    }

    /// <summary>The wordings, from the commonest.</summary>
    public int[][] Patterns { get; }

    /// <summary>By sentence of the stories.</summary>
    public RoleFilling[][] BySentence { get; }

    public UInt128 All { get; }

    /// <summary>All the wordings, and then each set of those whose gaps have the same types.</summary>
    public UInt128[] Groups { get; }

    /// <summary>For each word, the wordings that have it.</summary>
    public UInt128[] WithCommonWord { get; }

    public static int FirstOf(UInt128 wordings) => (int)UInt128.TrailingZeroCount(wordings);

    public static IEnumerable<int> MembersOf(UInt128 wordings)
    {
        for (UInt128 rest = wordings; rest != 0; rest &= rest - 1)
        {
            yield return FirstOf(rest);
        }
    }

    /// <summary>How many wordings it takes to describe a class. A whole group is cheap, so its rare members come along.</summary>
    public int CostOf(UInt128 wordings)
    {
        int cost = (int)UInt128.PopCount(wordings);
        foreach (UInt128 group in Groups)
        {
            cost = Math.Min(cost, WordingsPerGroup + (int)UInt128.PopCount(wordings ^ group));
        }

        return cost;
    }

    /// <summary>The wordings that fill the roles from some sentence which a class of other wordings also reads.</summary>
    public UInt128 SharingSentencesWith(Wordings other, UInt128 ofOther)
    {
        UInt128 shared = 0;
        for (int sentence = 0; sentence < BySentence.Length; sentence++)
        {
            if (Array.Exists(other.BySentence[sentence], filling => (filling.Wording & ofOther) != 0))
            {
                shared = BySentence[sentence].Aggregate(shared, (sum, filling) => sum | filling.Wording);
            }
        }

        return shared;
    }

    private UInt128 Where(Func<int, bool> holds) =>
        Enumerable.Range(0, Patterns.Length).Where(holds).Aggregate(UInt128.Zero, (set, wording) => set | (UInt128.One << wording));

    private bool IsGap(int unit)
    {
        int type = _stories.Lexicon.TypeOf(unit);
        return type != Lexicon.NoType && (_variableTypes.Contains(type) || _stories.Lexicon.SizeOf(type) > MaxSpelledTypeSize);
    }

    private List<(int[] Wording, int[] Values)> FillingsOf(int[] sentence)
    {
        var fillings = new List<(int[], int[])>();
        int[] wording = Array.ConvertAll(sentence, unit => IsGap(unit) ? FreeGap : unit);
        var values = new int[_roles.Length];
        if (wording.Length is > 0 and <= MaxLength && wording.Count(FreeGap) <= MaxGaps)
        {
            Fill(role: 0);
        }

        return fillings;

        void Fill(int role)
        {
            if (role == _roles.Length)
            {
                fillings.Add(([.. wording], [.. values]));
                return;
            }

            for (int at = 0; at < sentence.Length; at++)
            {
                if (wording[at] == FreeGap && _stories.Lexicon.TypeOf(sentence[at]) == _roles[role])
                {
                    wording[at] = ~role;
                    values[role] = sentence[at];
                    Fill(role + 1);
                    wording[at] = FreeGap;
                }
            }
        }
    }
}
