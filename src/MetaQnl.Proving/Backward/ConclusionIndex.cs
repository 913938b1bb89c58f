using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>A rule and the bindings under which it could conclude a goal.</summary>
internal readonly record struct Application(int Rule, Slice[] Bindings, long Rank);

/// <summary>
/// The rules compiled for backward chaining. Variables never bind special symbols, so a goal and a conclusion fall into
/// segments that must agree one by one. A concrete segment of the goal binds the rule's variables. One with variables
/// binds none, and only rules out conclusions that cannot unify with it. That keeps the subgoals finitely many where
/// full unification would build ever longer patterns.
/// </summary>
internal sealed class ConclusionIndex(IReadOnlyList<Rule> rules, Precedence precedence)
{
    private readonly Ranking _ranking = new(rules, precedence);

    /// <summary>By rule: a Bloom filter of the words in the first segment of its conclusion.</summary>
    private readonly ulong[] _firstSegmentWords = [.. rules.Select(rule => rule.Conclusion[..rule.Conclusion.SegmentLength()].Signature)];

    private readonly Lazy<CompiledTheory?> _theory = new(() => CompiledTheory.Of(rules));

    public IReadOnlyList<Rule> Rules => rules;

    /// <summary>Null unless the rules need a <see cref="TheoryProver"/>.</summary>
    public CompiledTheory? Theory => _theory.Value;

    /// <summary>Every application to the goal, in order of precedence. Bindings point into the buffer.</summary>
    public List<Application> ApplicationsTo(ReadOnlySpan<Token> buffer, Slice goal, ref long fuel)
    {
        var found = new List<Application>();
        ReadOnlySpan<Token> first = goal.In(buffer)[..goal.In(buffer).SegmentLength()];
        ulong missingWords = first.IsConcrete ? ~first.Signature : 0;
        Span<Slice> bindings = stackalloc Slice[InputLimits.MaxVariables];
        for (int rule = 0; rule < rules.Count; rule++)
        {
            if ((_firstSegmentWords[rule] & missingWords) == 0)
            {
                Bind(rule, rules[rule].Conclusion, buffer, goal, bindings[..rules[rule].VariableCount], found, ref fuel);
            }
        }

        return found.Count < 2 ? found : [.. found.OrderBy(application => application.Rank)];
    }

    /// <summary>Matches the first segment of what is left of the conclusion with that of the goal, and then the others.</summary>
    private void Bind(
        int rule,
        ReadOnlySpan<Token> pattern,
        ReadOnlySpan<Token> buffer,
        Slice goal,
        Span<Slice> bindings,
        List<Application> found,
        ref long fuel
    )
    {
        ReadOnlySpan<Token> text = goal.In(buffer);
        ReadOnlySpan<Token> own = pattern[..pattern.SegmentLength()];
        ReadOnlySpan<Token> wanted = text[..text.SegmentLength()];
        bool isLast = own.Length == pattern.Length;
        bool isLastOfGoal = wanted.Length == text.Length;
        bool endsAlike = isLast ? isLastOfGoal : !isLastOfGoal && pattern[own.Length] == text[wanted.Length];
        if (!endsAlike)
        {
            return;
        }

        // A concrete segment may match in several ways. One with variables binds nothing, so it passes once or not at all.
        bool isConcrete = wanted.IsConcrete;
        var matcher = new Matcher(own, buffer, new Slice(goal.Start, wanted.Length), bindings);
        bool matches = isConcrete ? matcher.Next(ref fuel) : Unification.EndsAgree(own, wanted);
        while (matches)
        {
            if (isLast)
            {
                fuel -= bindings.Length;
                found.Add(new Application(rule, [.. bindings], _ranking.RankOf(rule, bindings)));
            }
            else
            {
                var rest = new Slice(goal.Start + wanted.Length + 1, goal.Length - wanted.Length - 1);
                Bind(rule, pattern[(own.Length + 1)..], buffer, rest, bindings, found, ref fuel);
            }

            matches = isConcrete && matcher.Next(ref fuel);
        }
    }
}
