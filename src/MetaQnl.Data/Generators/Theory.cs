namespace MetaQnl.Data;

/// <summary>An attribute, or a verb with its object.</summary>
internal readonly record struct Property(string Word, string? Object = null);

/// <summary>That a subject has a property, or has not. In a rule, no subject means the rule's variable.</summary>
internal readonly record struct Literal(string? Subject, Property Property, bool Holds)
{
    public Literal About(string subject) => this with { Subject = Subject ?? subject };

    public Literal Opposite => this with { Holds = !Holds };
}

internal sealed record Implication(Literal[] Conditions, Literal Conclusion);

/// <summary>Why a literal holds: it is a fact, or a rule gives it from others.</summary>
/// <param name="Source">The index of the fact or the rule.</param>
internal sealed record Derivation(Literal Literal, int Depth, int Source, Derivation[] From);

/// <summary>A theory in logical form. It labels its own questions, with no code of the provers that it is there to test.</summary>
internal sealed record Theory(string[] Entities, List<Literal> Facts, List<Implication> Rules)
{
    /// <summary>Everything that follows, round by round, so that each literal has its least depth.</summary>
    public Dictionary<Literal, Derivation> Close()
    {
        var known = new Dictionary<Literal, Derivation>();
        foreach ((int index, Literal fact) in Facts.Index())
        {
            known.TryAdd(fact, new(fact, 0, index, []));
        }

        ILookup<Property, int> byCondition = Rules
            .Index()
            .SelectMany(rule => rule.Item.Conditions.Select(condition => (condition.Property, rule.Index)))
            .ToLookup(entry => entry.Property, entry => entry.Index);
        List<Derivation> latest = [.. known.Values];
        for (int depth = 1; latest.Count > 0; depth++)
        {
            var found = new List<Derivation>();
            foreach (int rule in latest.SelectMany(derived => byCondition[derived.Literal.Property]))
            {
                (Literal[] conditions, Literal conclusion) = Rules[rule];
                foreach (string entity in Entities)
                {
                    if (
                        !known.ContainsKey(conclusion.About(entity))
                        && conditions.All(condition => known.ContainsKey(condition.About(entity)))
                    )
                    {
                        found.Add(
                            new(conclusion.About(entity), depth, rule, [.. conditions.Select(condition => known[condition.About(entity)])])
                        );
                    }
                }
            }

            latest = [.. found.Where(derived => known.TryAdd(derived.Literal, derived))];
        }

        return known;
    }
}
