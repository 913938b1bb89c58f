using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>Rules with exceptions, positions, built-in premises or open rules, compiled for all <see cref="TheoryProver"/>s.</summary>
internal sealed class CompiledTheory
{
    private readonly Lazy<int[]>[] _consumers;

    private CompiledTheory(IReadOnlyList<Rule> rules)
    {
        Plans = RulePlan.Of(rules);
        HasPositions = TheoryRules.UsePositions(rules);
        Open = new RuleGroup(Plans, isOpen: true);
        Closed = new RuleGroup(Plans, isOpen: false);
        _consumers = [.. rules.Select(rule => new Lazy<int[]>(() => FindConsumers(rule)))];
    }

    public RulePlan[] Plans { get; }

    public bool HasPositions { get; }

    public RuleGroup Open { get; }

    /// <summary>The rules that are not open.</summary>
    public RuleGroup Closed { get; }

    public bool HasOpenRules => Open.Numbers.Length > 0;

    /// <summary>Null if the rules need none of this.</summary>
    public static CompiledTheory? Of(IReadOnlyList<Rule> rules) => TheoryRules.NeedGrounding(rules) ? new CompiledTheory(rules) : null;

    /// <summary>The rules with an ordinary premise that this rule could conclude.</summary>
    public int[] ConsumersOf(int rule) => _consumers[rule].Value;

    private int[] FindConsumers(Rule rule)
    {
        return [.. Enumerable.Range(0, Plans.Length).Where(other => Array.Exists(Plans[other].Premises, MayConclude))];

        bool MayConclude(PlannedPremise premise) => TheoryRules.MayOverlap(rule.Conclusion, premise.Pattern);
    }

    /// <summary>Some of the rules, with an index of their conclusions.</summary>
    internal sealed class RuleGroup
    {
        private readonly Lazy<ConclusionIndex> _conclusions;

        public RuleGroup(RulePlan[] plans, bool isOpen)
        {
            Numbers = [.. Enumerable.Range(0, plans.Length).Where(rule => plans[rule].IsOpen == isOpen)];
            Rule[] rules = [.. Numbers.Select(rule => plans[rule].Rule)];
            _conclusions = new Lazy<ConclusionIndex>(() => new ConclusionIndex(rules, Precedence.None));
        }

        /// <summary>The number in the model of each rule of the group.</summary>
        public int[] Numbers { get; }

        /// <summary>It numbers the rules within the group.</summary>
        public ConclusionIndex Conclusions => _conclusions.Value;
    }
}
