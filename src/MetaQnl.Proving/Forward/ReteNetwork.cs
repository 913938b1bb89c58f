using System.Numerics;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// The rules compiled for forward chaining. It is immutable, and any number of <see cref="ForwardChainer"/>s share it.
/// Premises that are equal up to renaming share an alpha node, so a fact is matched against each pattern once. Joins on
/// the same variables of an alpha node share an index, so one lookup finds the waiting partial matches of all their rules.
/// A premise whose variables are all bound by then needs no alpha node: it is one sentence, and is waited for as such.
/// </summary>
internal sealed class ReteNetwork
{
    private readonly Dictionary<Sentence, Alpha> _alphas = [];
    private readonly List<Join> _joins = [];
    private int _indexCount;

    public ReteNetwork(IReadOnlyList<Rule> rules)
    {
        Rules = [.. rules];
        Theory = CompiledTheory.Of(rules);
        if (Theory is not null)
        {
            rules = [];
        }

        Sentence[] premises = [.. rules.SelectMany(rule => rule.Premises).Distinct()];
        FeedsNoRule = [.. rules.Select(rule => !Array.Exists(premises, premise => Unification.MayOverlap(rule.Conclusion, premise)))];
        IsGoalDirected = [.. rules.Select((rule, index) => FeedsNoRule[index] && ConclusionFixesPremises(rule))];
        for (int rule = 0; rule < rules.Count; rule++)
        {
            Compile(rule);
        }

        Alphas = [.. _alphas.Values];
        Joins = [.. _joins];
        Axioms = [.. Enumerable.Range(0, rules.Count).Where(rule => rules[rule].PremiseCount == 0)];
        GoalDirected = [.. Enumerable.Range(0, rules.Count).Where(rule => IsGoalDirected[rule])];
        HasUnboundVariable = [.. rules.Select(ConclusionHasUnboundVariable)];
        NeverShrinks = rules.All(rule => rule.Premises.All(premise => Validity.AlwaysFitsIn(premise, rule.Conclusion)));
    }

    public Rule[] Rules { get; }

    /// <summary>Null unless the rules need a <see cref="TheoryProver"/>. If they do, the network itself is empty.</summary>
    public CompiledTheory? Theory { get; }

    public Alpha[] Alphas { get; }

    public Join[] Joins { get; }

    /// <summary>The rules without premises.</summary>
    public int[] Axioms { get; }

    /// <summary>By rule: no premise can match what it concludes, so that matters only if it is a goal.</summary>
    public bool[] FeedsNoRule { get; }

    /// <summary>By rule: it feeds no rule, and a goal fixes its premises. So it is cheaper to try on the goals than on the facts.</summary>
    public bool[] IsGoalDirected { get; }

    /// <summary>The rules for which <see cref="IsGoalDirected"/> holds.</summary>
    public int[] GoalDirected { get; }

    /// <summary>By rule: its conclusion has a variable that no premise binds, so it cannot be applied forwards.</summary>
    public bool[] HasUnboundVariable { get; }

    /// <summary>No conclusion is ever shorter than a premise, so facts longer than the goals are of no use.</summary>
    public bool NeverShrinks { get; }

    private static bool ConclusionFixesPremises(Rule rule) =>
        rule.PremiseCount > 0 && rule.Tokens.VariableSet == rule.Conclusion.VariableSet;

    private static bool ConclusionHasUnboundVariable(Rule rule)
    {
        ReadOnlySpan<Token> premises = rule.Tokens[..^rule.Conclusion.Length];
        return (rule.Conclusion.VariableSet & ~premises.VariableSet) != 0;
    }

    /// <summary>The premise that shares the most bound variables, and then the one with the most words, which fewest facts match.</summary>
    private static Sentence NextPremise(List<Sentence> remaining, uint bound)
    {
        return remaining.MaxBy(premise => (SharedVariables(premise), Words(premise)))!;

        int SharedVariables(Sentence premise) => BitOperations.PopCount(premise.Tokens.VariableSet & bound);

        static int Words(Sentence premise) => premise.Tokens.ToArray().Count(token => !token.IsVariable);
    }

    private static int[] VariablesOf(Sentence premise) =>
        [.. premise.Tokens.ToArray().Where(token => token.IsVariable).Distinct().Select(token => token.VariableIndex)];

    /// <summary>Makes a chain of joins, with one for each premise of the rule.</summary>
    private void Compile(int ruleIndex)
    {
        Rule rule = Rules[ruleIndex];
        List<Sentence> remaining = [.. rule.Premises];
        uint bound = 0;
        Join? previous = null;
        while (remaining.Count > 0)
        {
            Sentence premise = NextPremise(remaining, bound);
            remaining.Remove(premise);
            bool isFixed = previous is not null && (premise.Tokens.VariableSet & ~bound) == 0;
            int[] variables = isFixed ? [] : VariablesOf(premise);
            int[] key = [.. Enumerable.Range(0, variables.Length).Where(local => (bound & (1u << variables[local])) != 0)];
            JoinIndex? index = previous is null || isFixed ? null : IndexOn(AlphaOf(premise), key);
            var join = new Join(_joins.Count, ruleIndex, rule.VariableCount, [.. premise.Tokens], variables, index);
            _joins.Add(join);
            if (previous is null)
            {
                Alpha alpha = AlphaOf(premise);
                alpha.Starts = [.. alpha.Starts, join];
                alpha.ServesOnlyGoals &= IsGoalDirected[ruleIndex];
            }
            else
            {
                previous.Next = join;
            }

            previous = join;
            bound |= premise.Tokens.VariableSet;
        }
    }

    private Alpha AlphaOf(Sentence premise)
    {
        var pattern = new Sentence(premise.Tokens.Renumbered());
        if (!_alphas.TryGetValue(pattern, out Alpha? alpha))
        {
            alpha = new Alpha([.. pattern.Tokens]);
            _alphas[pattern] = alpha;
        }

        return alpha;
    }

    private JoinIndex IndexOn(Alpha alpha, int[] key)
    {
        alpha.ServesOnlyGoals = false;
        JoinIndex? index = Array.Find(alpha.Indexes, known => known.Key.SequenceEqual(key));
        if (index is null)
        {
            index = new JoinIndex(_indexCount, key);
            _indexCount++;
            alpha.Indexes = [.. alpha.Indexes, index];
        }

        return index;
    }

    /// <summary>The pattern of some premises, with its variables numbered from the left.</summary>
    internal sealed class Alpha(Token[] pattern)
    {
        public Token[] Pattern { get; } = pattern;

        public ulong Signature { get; } = new ReadOnlySpan<Token>(pattern).Signature;

        public int VariableCount { get; } = new ReadOnlySpan<Token>(pattern).VariableCount;

        /// <summary>The rules whose first premise this is.</summary>
        public Join[] Starts { get; set; } = [];

        public JoinIndex[] Indexes { get; set; } = [];

        /// <summary>It only starts goal-directed rules, so a search whose goals are known need not match it.</summary>
        public bool ServesOnlyGoals { get; set; } = true;
    }

    /// <param name="Key">The alpha node's variables that are already bound when the join is reached.</param>
    internal sealed record JoinIndex(int Id, int[] Key)
    {
        public ulong Seed { get; } = Phrases.Mix(0, (ulong)Id);
    }

    /// <param name="Variables">The rule's variable for each of the alpha node's.</param>
    /// <param name="Index">Null for a rule's first premise, and for one that is fixed by those before it.</param>
    internal sealed record Join(int Id, int Rule, int RuleVariableCount, Token[] Premise, int[] Variables, JoinIndex? Index)
    {
        public Join? Next { get; set; }
    }
}
