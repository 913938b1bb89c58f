using System.Runtime.InteropServices;

namespace MetaQnl.Data;

/// <summary>
/// Draws a theory of one of ProofWriter's four kinds: about attributes or about relations, with or without negation. It plants
/// a chain of rules of the wanted depth and adds others around it. A property is only ever asserted one way, so no theory
/// contradicts itself, but conditions ask for it both ways.
/// </summary>
internal sealed class TheoryDraft
{
    private static readonly string[] Names = ["Ada", "Boris", "Carmen", "Dmitri", "Elif", "Farid", "Greta", "Hugo", "Ingrid", "Jun"];
    private static readonly string[] Animals =
    [
        "the otter",
        "the heron",
        "the badger",
        "the lynx",
        "the moose",
        "the barn owl",
        "the newt",
        "the sea lion",
        "the wolf",
    ];
    private static readonly string[] Verbs = ["follow", "help", "watch", "carry", "fear", "greet", "admire", "push"];
    private static readonly string[] Attributes =
    [
        "calm",
        "tall",
        "shy",
        "brave",
        "wet",
        "loud",
        "slow",
        "proud",
        "tidy",
        "warm",
        "pale",
        "swift",
        "bold",
        "keen",
        "heavy",
        "sleepy",
        "clever",
        "gentle",
        "hungry",
        "lucky",
        "narrow",
        "polite",
        "rich",
        "silly",
        "thin",
        "wild",
        "witty",
        "old",
        "sharp",
        "soft",
    ];

    private readonly Random _random;
    private readonly Dictionary<Property, bool> _polarity = [];
    private readonly Property[] _chain;
    private readonly Property[] _others;

    public TheoryDraft(Random random, int depth, int size)
    {
        _random = random;
        (HasRelations, HasNegation) = (random.Next(2) == 0, random.Next(2) == 0);
        Theory = new(Some(HasRelations ? Animals : Names, random.Next(3, 5)), [], []);
        int wanted = depth + 1 + Math.Max(4, size / 3);
        IEnumerable<Property> relations = HasRelations
            ? Some(Verbs, 3).SelectMany(verb => Theory.Entities.Select(entity => new Property(verb, entity)))
            : [];
        string[] attributes =
        [
            .. Some(Attributes, HasRelations ? Math.Max(5, wanted - 8) : wanted),
            .. Enumerable.Range(0, Math.Max(0, wanted - Attributes.Length)).Select(MadeUpWord),
        ];
        Property[] properties = Some([.. attributes.Select(word => new Property(word)), .. relations], wanted);
        (_chain, _others) = (properties[..(depth + 1)], properties[(depth + 1)..]);
        PlantChain();

        // Near the chain, other rules give second proofs and may cut it short. In a long chain they nearly always would.
        for (int attempts = 4 * size; Theory.Facts.Count + Theory.Rules.Count < size && attempts > 0; attempts--)
        {
            AddDistraction(mayTouchChain: random.Next(size) < 3);
        }

        random.Shuffle(CollectionsMarshal.AsSpan(Theory.Facts));
        random.Shuffle(CollectionsMarshal.AsSpan(Theory.Rules));
    }

    public Theory Theory { get; }

    public bool HasRelations { get; }

    public bool HasNegation { get; }

    /// <summary>A statement that the theory may or may not settle. Half are what some rule would conclude.</summary>
    public Literal AnyStatement() =>
        Theory.Rules.Count > 0 && _random.Next(2) == 0
            ? Theory.Rules[_random.Next(Theory.Rules.Count)].Conclusion.About(Any(Theory.Entities))
            : new(Any(Theory.Entities), AnyProperty(), true);

    private static string MadeUpWord(int number) =>
        $"{"bdfgklmnprtv"[number % 12]}{"aeiou"[number / 12 % 5]}{(number < 60 ? "lish" : MadeUpWord((number / 60) - 1))}";

    private void PlantChain()
    {
        Literal reached = Asserted(Any(Theory.Entities), _chain[0]);
        AddFact(reached);
        foreach (Property next in _chain[1..])
        {
            Literal[] conditions = [reached];
            if (_random.Next(2) == 0)
            {
                conditions = [reached, Asserted(Mentioned(conditions), Any(_others))];
                AddFact(conditions[1]);
                _random.Shuffle(conditions.AsSpan(conditions[1].Subject == reached.Subject ? 0 : 1));
            }

            reached = Asserted(Mentioned(conditions), next);
            AddRule(conditions, reached);
        }
    }

    private void AddDistraction(bool mayTouchChain)
    {
        string subject = Any(Theory.Entities);
        Property concluded = mayTouchChain ? AnyProperty() : Any(_others);
        if (_random.Next(3) > 0)
        {
            AddFact(Asserted(subject, concluded));
            return;
        }

        Literal[] conditions = [Asserted(subject, AnyProperty())];
        conditions = _random.Next(2) == 0 ? conditions : [conditions[0], Asserted(Mentioned(conditions), AnyProperty())];
        if (conditions.Select(condition => condition.Property).Append(concluded).Distinct().Count() > conditions.Length)
        {
            AddRule(
                [.. conditions.Select(condition => HasNegation && _random.Next(4) == 0 ? condition.Opposite : condition)],
                Asserted(Mentioned(conditions), concluded)
            );
        }
    }

    /// <summary>As in ProofWriter, a clause is about the subject or the object of an earlier one.</summary>
    private string? Mentioned(Literal[] earlier) =>
        Any(earlier) is var clause && _random.Next(2) == 0 ? clause.Property.Object ?? clause.Subject : clause.Subject;

    /// <summary>Most rules have a variable in place of their first subject. In ProofWriter, a denial never introduces it.</summary>
    private void AddRule(Literal[] conditions, Literal conclusion)
    {
        string? variable = !conditions[0].Holds || _random.Next(6) == 0 ? null : conditions[0].Subject;
        Literal Lift(Literal literal) => literal.Subject == variable ? literal with { Subject = null } : literal;
        Theory.Rules.Add(new([.. conditions.Select(Lift)], Lift(conclusion)));
    }

    private void AddFact(Literal fact)
    {
        if (!Theory.Facts.Contains(fact))
        {
            Theory.Facts.Add(fact);
        }
    }

    private Literal Asserted(string? subject, Property property) =>
        new(
            subject,
            property,
            _polarity.TryGetValue(property, out bool holds) ? holds : _polarity[property] = !HasNegation || _random.Next(5) > 0
        );

    private Property AnyProperty() => _random.Next(_chain.Length + _others.Length) < _chain.Length ? Any(_chain) : Any(_others);

    private T Any<T>(T[] items) => items[_random.Next(items.Length)];

    private T[] Some<T>(T[] items, int count)
    {
        T[] shuffled = [.. items];
        _random.Shuffle(shuffled);
        return shuffled[..Math.Min(count, shuffled.Length)];
    }
}
