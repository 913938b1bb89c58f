using System.Collections.Concurrent;
using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// The steps of the proofs in the data. They are part of what a model has to describe, so a step that no rule covers costs as much as
/// writing it down. A model therefore keeps a rule that only one proof needs, and gains nothing by a short cut that the proofs do not take.
/// </summary>
internal sealed class GivenSteps(IEnumerable<Rule> steps)
{
    private readonly Rule[] _steps = [.. steps.Distinct()];
    private readonly ConcurrentDictionary<Rule, int[]> _covered = [];

    public int BitsLeftBy(Rule[] rules)
    {
        if (_steps.Length == 0)
        {
            return 0;
        }

        HashSet<int> covered = [.. rules.SelectMany(rule => _covered.GetOrAdd(rule, StepsOf))];
        return _steps.Where((_, number) => !covered.Contains(number)).Sum(TheoryLength.Of);
    }

    /// <summary>The data's steps name no positions, exceptions, guards or things, so those are left out of the comparison.</summary>
    private int[] StepsOf(Rule rule)
    {
        IEnumerable<Sentence> premises = rule
            .Premises.Select(premise => premise.Tokens is [.. var sentence, TheorySymbols.At, _] ? Sentence.Of(sentence) : premise)
            .Where(premise => !TheorySymbols.AreIn(premise));
        Rule plain = Rule.Create([.. premises], Sentence.Of(rule.Conclusion));
        return [.. Enumerable.Range(0, _steps.Length).Where(number => plain.Covers(_steps[number]))];
    }
}
