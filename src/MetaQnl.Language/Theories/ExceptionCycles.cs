namespace MetaQnl.Language;

/// <summary>
/// Finds rules by which a sentence depends on itself through an exception, whatever the assumptions say.
/// <para>
/// It starts from a rule's conclusion, with a placeholder word for each variable, and follows the rules backwards. Placeholders match only
/// variables, so distinct variables are never equated. The search is bounded and skips exceptions with windows. A cycle that it misses is
/// still found by the provers, on each theory that has it.
/// </para>
/// </summary>
internal sealed class ExceptionCycles
{
    /// <summary>How many sentences are followed from one conclusion.</summary>
    private const int MaxSentences = 64;

    /// <summary>The work for one conclusion.</summary>
    private const int MaxWork = 50_000;

    /// <summary>Placeholders are characters, which rules about assumptions never have. Those of the start come first.</summary>
    private const int FirstPlaceholder = Characters.FirstFixedIndex;

    private const int FirstLaterPlaceholder = FirstPlaceholder + InputLimits.MaxVariables;

    private readonly RulePlan[] _plans;
    private readonly int _longestPremise;
    private readonly List<Dependency> _found = [];
    private readonly HashSet<(Sentence Sentence, bool IsDemanded, bool IsBehindException)> _seen = [];
    private Sentence _start = new([]);
    private bool _startsAtOpenRule;
    private long _fuel;

    private ExceptionCycles(RulePlan[] plans)
    {
        _plans = plans;
        _longestPremise = plans.SelectMany(plan => plan.Rule.Premises).Max(premise => premise.Length);
    }

    /// <summary>The numbers of the rules of one such cycle, in ascending order, or null if it finds none.</summary>
    public static int[]? Find(IReadOnlyList<Rule> rules)
    {
        if (!rules.Any(rule => rule.Tokens.Contains(TheorySymbols.Unless)))
        {
            return null;
        }

        var search = new ExceptionCycles(RulePlan.Of(rules));
        return Enumerable.Range(0, rules.Count).Select(search.CycleFrom).FirstOrDefault(cycle => cycle is not null);
    }

    /// <summary>Gives each variable a placeholder, and renumbers all but those of the start, so that like sentences are equal.</summary>
    private static Sentence WithPlaceholders(Sentence pattern)
    {
        var numbers = new Dictionary<Token, int>();
        return new Sentence(Array.ConvertAll(pattern.Tokens.ToArray(), Replace));

        Token Replace(Token token)
        {
            if (!token.IsVariable && !IsLaterPlaceholder(token))
            {
                return token;
            }

            numbers.TryAdd(token, numbers.Count);
            return Tokens.Word(FirstLaterPlaceholder + numbers[token]);
        }
    }

    private static Token AtStart(Token token) => token.IsVariable ? Tokens.Word(FirstPlaceholder + token.VariableIndex) : token;

    private static bool IsLaterPlaceholder(Token token) => token.IsCharacter && token.VocabularyIndex >= FirstLaterPlaceholder;

    /// <summary>Whether a built-in premise fails whatever its placeholders stand for.</summary>
    private static bool MustFail(Sentence test) =>
        test.Tokens is [var left, TheorySymbols.Before, var right] ? left == right : !BuiltIns.Holds(test);

    private int[]? CycleFrom(int rule)
    {
        Token[] conclusion = [.. _plans[rule].Rule.Conclusion];
        _start = new Sentence(Array.ConvertAll(conclusion, AtStart));
        _startsAtOpenRule = _plans[rule].IsOpen;
        _fuel = MaxWork;
        _seen.Clear();
        _found.Clear();
        Dependency? closing = Follow(new Dependency(_start, IsDemanded: true, IsBehindException: false, rule, Parent: null), rule);
        for (int next = 0; closing is null && next < _found.Count && _fuel >= 0; next++)
        {
            for (int other = 0; closing is null && other < _plans.Length; other++)
            {
                closing = Follow(_found[next], other);
            }
        }

        var rules = new SortedSet<int>();
        for (Dependency? link = closing; link is not null; link = link.Parent)
        {
            rules.Add(link.Rule);
        }

        return closing is null ? null : [.. rules];
    }

    /// <summary>Notes what a sentence depends on by one rule. Returns any dependency that leads back to the start.</summary>
    private Dependency? Follow(Dependency from, int rule)
    {
        RulePlan plan = _plans[rule];
        _fuel--;
        if (plan.IsOpen && !from.IsDemanded)
        {
            return null;
        }

        Span<Slice> bindings = stackalloc Slice[plan.Rule.VariableCount];
        var matcher = new Matcher(plan.Rule.Conclusion, from.Sentence, new Slice(0, from.Sentence.Length), bindings);
        while (matcher.Next(ref _fuel))
        {
            _fuel -= plan.Rule.Symbols + from.Sentence.Length;
            Substitution substitution = Substitution.Of(bindings, from.Sentence);
            if (Array.Exists(plan.Tests, test => MustFail(substitution.Apply(test))))
            {
                continue;
            }

            if (FollowPremises(from, rule, substitution) is { } closing)
            {
                return closing;
            }
        }

        return null;
    }

    private Dependency? FollowPremises(Dependency from, int rule, Substitution substitution)
    {
        RulePlan plan = _plans[rule];
        uint given = plan.IsOpen ? plan.Rule.Conclusion.VariableSet : 0;
        foreach (PlannedPremise premise in plan.Premises)
        {
            Sentence sentence = WithPlaceholders(substitution.Apply(premise.Pattern));
            var dependency = new Dependency(sentence, premise.IsDemanded(given), from.IsBehindException, rule, from);
            if (Add(dependency, includesStart: sentence.Equals(_start)))
            {
                return dependency;
            }
        }

        foreach (ExceptionPremise exception in plan.Exceptions.Where(exception => !exception.HasWindow))
        {
            // An exception's own variables stand for any phrase, so it may take in the start without being equal to it.
            Sentence pattern = substitution.Apply(exception.Pattern);
            bool hasOnlyOwnVariables = (pattern.Tokens.VariableSet & plan.BoundVariables) == 0;
            var dependency = new Dependency(WithPlaceholders(pattern), plan.IsFixed(exception), IsBehindException: true, rule, from);
            if (Add(dependency, includesStart: hasOnlyOwnVariables && pattern.Covers(_start)))
            {
                return dependency;
            }
        }

        return null;
    }

    /// <summary>Keeps a dependency to be followed later, and says whether it closes a cycle through an exception.</summary>
    private bool Add(Dependency dependency, bool includesStart)
    {
        bool hasRoom = _found.Count < MaxSentences && dependency.Sentence.Length <= _start.Length + _longestPremise;
        bool mayLeadBack = HasPlaceholdersOfStart(dependency.Sentence);
        if (hasRoom && mayLeadBack && _seen.Add((dependency.Sentence, dependency.IsDemanded, dependency.IsBehindException)))
        {
            _found.Add(dependency);
        }

        return includesStart && dependency.IsBehindException && (dependency.IsDemanded || !_startsAtOpenRule);
    }

    /// <summary>No rule brings back a placeholder that has been lost.</summary>
    private bool HasPlaceholdersOfStart(Sentence sentence)
    {
        foreach (Token token in _start.Tokens)
        {
            if (token.IsCharacter && !sentence.Tokens.Contains(token))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A sentence that the start depends on.</summary>
    /// <param name="IsDemanded">Whether open rules may conclude it here.</param>
    /// <param name="Rule">The rule that leads from the parent to it.</param>
    private sealed record Dependency(Sentence Sentence, bool IsDemanded, bool IsBehindException, int Rule, Dependency? Parent);
}
