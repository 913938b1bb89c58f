using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <param name="Premises">Without the exceptions and the built-in ones, which need no proof.</param>
/// <param name="Bindings">The phrase for each variable of the rule, by its name there.</param>
internal sealed record ProofStep(
    string Rule,
    IReadOnlyDictionary<string, string> Bindings,
    IReadOnlyList<string> Premises,
    string Conclusion
)
{
    /// <summary>Its premises with <c>$BEFORE$</c>, <c>$IS_NOT$</c> or <c>$WITHOUT$</c>.</summary>
    public IReadOnlyList<string> BuiltIns { get; init; } = [];

    /// <summary>Its premises with <c>$UNLESS$</c>. An exception's own variables keep their names.</summary>
    public IReadOnlyList<string> Exceptions { get; init; } = [];

    public bool IsRuleItself => Premises.Count == 0 && Bindings.Count == 0 && BuiltIns.Count == 0 && Exceptions.Count == 0;

    /// <summary>Whether it has one premise and changes only the spelling of input words. This is for display, and is not stored.</summary>
    public bool IsRespelling { get; init; }
}

/// <summary>One proof in the notation of the model file, with all that is needed to check it without a search.</summary>
/// <param name="Assumptions">Those that the proof uses, unless <see cref="HasAllAssumptions"/>.</param>
/// <param name="Steps">Each comes after those that it rests on.</param>
internal sealed record Proof(string Goal, IReadOnlyList<string> Assumptions, IReadOnlyList<ProofStep> Steps)
{
    /// <summary>The newest format that this program reads. Only a proof that <see cref="HasAllAssumptions"/> needs it.</summary>
    public const int FormatVersion = 2;

    /// <summary>Whether it lists every assumption in order, as a proof with exceptions or positions must.</summary>
    public bool HasAllAssumptions { get; init; }

    /// <summary>Whether it is about the exact text of string rules. This is for display, and is not stored.</summary>
    public bool IsExact { get; init; }

    /// <summary>The shallowest proof of a fact, with those of any others that belong to the same answer.</summary>
    public static Proof Of(ProofGraph graph, int fact, Vocabulary vocabulary, params int[] others)
    {
        List<int> steps = [.. others.Prepend(fact).SelectMany(graph.ShallowestProofOf).Distinct()];
        IEnumerable<int> assumptions = steps
            .SelectMany(step => graph.PremisesOf(step).ToArray())
            .Append(fact)
            .Where(used => graph.DepthOf(used) == 0);
        bool needsAll = graph.Sentences[fact].Contains(TheorySymbols.At) || steps.Select(graph.RuleOf).Any(NeedsAllAssumptions);
        assumptions = needsAll ? graph.Assumptions : assumptions.Distinct().Order();
        return new Proof(
            Goal: vocabulary.Write(graph.Sentences[fact]),
            Assumptions: [.. assumptions.Select(used => vocabulary.Write(graph.Sentences[used]))],
            Steps: [.. steps.Select(step => Describe(graph, step, vocabulary))]
        )
        {
            IsExact = vocabulary.Quoting == Quoting.Exact,
            HasAllAssumptions = needsAll,
        };
    }

    /// <summary>The assumptions that it rests on, in their order. One whose position is used is given as <c>S $AT$ #n</c>.</summary>
    public IReadOnlyList<string> UsedAssumptions()
    {
        if (!HasAllAssumptions)
        {
            return Assumptions;
        }

        HashSet<string> used = [.. Steps.SelectMany(step => step.Premises), Goal];
        return [.. Assumptions.SelectMany(FactsOf).Where(used.Contains).Distinct()];

        static string[] FactsOf(string assumption, int index) =>
            [assumption, $"{assumption} $AT$ {TheorySymbols.NameOf(TheorySymbols.Position(index + 1))}"];
    }

    public static ProofStep Describe(Rule rule, Rule instance, Vocabulary vocabulary, bool bindsTerms) =>
        Describe(rule, rule.Match(instance, fuel: long.MaxValue, bindsTerms)!, vocabulary);

    private static bool NeedsAllAssumptions(Rule rule) => rule.Tokens.Contains(TheorySymbols.Unless) || TheoryRules.MentionsPositions(rule);

    private static ProofStep Describe(ProofGraph graph, int step, Vocabulary vocabulary) =>
        Describe(graph.RuleOf(step), graph.BindingsOf(step), vocabulary) with
        {
            IsRespelling = graph.IsRespelling(step),
        };

    private static ProofStep Describe(Rule rule, Substitution substitution, Vocabulary vocabulary)
    {
        Sentence[] premises = [.. rule.Premises.Where(premise => !StringSymbols.IsBuiltIn(premise))];
        return new ProofStep(
            Rule: vocabulary.Write(rule),
            Bindings: Notation
                .NamedVariables(rule)
                .Where(named => !substitution.Apply([named.Variable]).Tokens.Same([named.Variable]))
                .ToDictionary(named => named.Name, named => TextOf([named.Variable])),
            Premises: [.. premises.Where(premise => TheoryRules.IsOrdinary(premise)).Select(premise => TextOf(premise))],
            Conclusion: TextOf(rule.Conclusion)
        )
        {
            BuiltIns = [.. premises.Where(premise => BuiltIns.IsBuiltIn(premise)).Select(premise => TextOf(premise))],
            Exceptions = [.. premises.Where(premise => ExceptionPremise.IsException(premise)).Select(ExceptionText)],
        };

        string TextOf(ReadOnlySpan<Token> pattern) => vocabulary.Write(substitution.Apply(pattern));

        string ExceptionText(Sentence exception) => vocabulary.Write(Notation.AsNamedIn(rule, substitution.Apply(exception)));
    }
}
