using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// What follows from some assumptions by the well-founded semantics, for the <see cref="ProofChecker"/>. It is the definition written out,
/// and shares no search with the provers: every rule is applied again and again until nothing is new. It throws an
/// <see cref="InputException"/> at any of its limits, so it never gives a part of the result.
/// </summary>
internal sealed class ReferenceClosure
{
    private readonly RulePlan[] _plans;
    private readonly Sentence[] _assumed;
    private readonly ReferenceMatcher _matcher = new();

    /// <summary>The sentences that open rules are applied to.</summary>
    private readonly HashSet<Sentence> _demands;

    private Facts _true = new([], []);
    private Facts _possible = new([], []);

    /// <param name="assumed">With the facts about their positions, if the model has those.</param>
    /// <param name="demands">The concrete exceptions that will be asked about.</param>
    public ReferenceClosure(RulePlan[] plans, Sentence[] assumed, IEnumerable<Sentence> demands)
    {
        _plans = plans;
        _assumed = assumed;
        _demands = [.. demands];
        bool isComplete = false;
        while (!isComplete)
        {
            isComplete = Alternate();
        }
    }

    /// <summary>A proved sentence that blocks an exception, or null.</summary>
    /// <param name="exception">Only its own variables are left in it.</param>
    public Sentence? TrueBlocker(ExceptionPremise exception) => Blocker(exception, _true);

    /// <summary>The same among the sentences that are proved or undecided.</summary>
    public Sentence? PossibleBlocker(ExceptionPremise exception) => Blocker(exception, _possible);

    /// <summary>Works out what is possible from what is true, and the other way round. False if new demands make it start again.</summary>
    private bool Alternate()
    {
        HashSet<Sentence> settled = [.. _demands];
        _true = Derive(blockers: null, settled);
        int trueCount;
        do
        {
            trueCount = _true.Count;
            _possible = Derive(_true, settled);
            if (_demands.Count > settled.Count)
            {
                return false;
            }

            _true = Derive(_possible, settled);
        } while (_true.Count > trueCount && _true.Count < _possible.Count);

        return true;
    }

    /// <summary>All that follows by the steps that these facts do not block. Without facts, no exception holds.</summary>
    /// <param name="settled">The demands that the blockers take account of.</param>
    private Facts Derive(Facts? blockers, HashSet<Sentence> settled)
    {
        var facts = new Facts([.. _assumed], []);
        _matcher.Add(_assumed);
        int size;
        do
        {
            size = facts.Count + _demands.Count;
            foreach (RulePlan plan in _plans.Where(plan => blockers is not null || plan.Exceptions.Length == 0))
            {
                Sentence[] conclusions =
                [
                    .. Instances(plan, facts)
                        .Where(phrases => plan.Tests.All(test => BuiltIns.Holds(_matcher.Fill(test, phrases))))
                        .Where(phrases => blockers is null || ExceptionsHold(plan, phrases, blockers, settled))
                        .Select(phrases => _matcher.Fill(plan.Rule.Conclusion, phrases)),
                ];
                HashSet<Sentence> concluded = plan.IsOpen ? facts.OfOpenRules : facts.Plain;
                concluded.UnionWith(conclusions);
                _matcher.Add(conclusions);
            }
        } while (facts.Count + _demands.Count > size);

        return facts;
    }

    /// <summary>The phrases of the rule's variables, for each way in which the facts meet its ordinary premises.</summary>
    private List<Token[]?[]> Instances(RulePlan plan, Facts facts)
    {
        List<Token[]?[]> instances = [new Token[]?[plan.Rule.VariableCount]];
        uint given = 0;
        if (plan.IsOpen)
        {
            instances = [.. _demands.SelectMany(demand => Starts(plan, demand))];
            given = plan.Rule.Conclusion.VariableSet;
        }

        foreach (PlannedPremise premise in plan.Premises)
        {
            instances = premise.IsDemanded(given)
                ? instances.FindAll(phrases => Demand(_matcher.Fill(premise.Pattern, phrases), facts))
                : [.. instances.SelectMany(phrases => _matcher.Extensions(premise.Pattern, phrases, facts.Plain))];
        }

        return instances;
    }

    private bool Demand(Sentence sentence, Facts facts)
    {
        _demands.Add(sentence);
        return facts.Has(sentence);
    }

    private bool ExceptionsHold(RulePlan plan, Token[]?[] phrases, Facts blockers, HashSet<Sentence> settled)
    {
        ExceptionPremise[] exceptions =
        [
            .. plan.Rule.Premises.Where(premise => ExceptionPremise.IsException(premise))
                .Select(premise => ExceptionPremise.Of(_matcher.Fill(premise, phrases))),
        ];
        Sentence[] demands = [.. exceptions.Select(exception => exception.Blockers).Where(IsConcludedByOpenRule)];
        _demands.UnionWith(demands);
        return demands.All(settled.Contains) && exceptions.All(exception => Blocker(exception, blockers) is null);
    }

    private bool IsConcludedByOpenRule(Sentence sentence) =>
        sentence.Tokens.IsConcrete && Array.Exists(_plans, plan => plan.IsOpen && Starts(plan, sentence).Count > 0);

    private List<Token[]?[]> Starts(RulePlan plan, Sentence demand) =>
        _matcher.Matches(plan.Rule.Conclusion, demand, new Token[]?[plan.Rule.VariableCount]);

    private Sentence? Blocker(ExceptionPremise exception, Facts facts)
    {
        Sentence pattern = exception.Blockers;
        if (pattern.Tokens.IsConcrete)
        {
            return facts.Has(pattern) ? pattern : null;
        }

        IEnumerable<Sentence> inside = _matcher.InstancesOf(pattern).Where(fact => !exception.HasWindow || exception.IsInWindow(fact));
        return inside.FirstOrDefault(facts.Plain.Contains);
    }

    /// <param name="Plain">The assumptions, and the conclusions of rules that are not open.</param>
    private sealed record Facts(HashSet<Sentence> Plain, HashSet<Sentence> OfOpenRules)
    {
        public int Count => Plain.Count + OfOpenRules.Count;

        public bool Has(Sentence sentence) => Plain.Contains(sentence) || OfOpenRules.Contains(sentence);
    }
}
