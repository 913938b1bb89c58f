using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Verifies the exceptions of one proof, once its steps have been verified. It works out a <see cref="ReferenceClosure"/> of the proof's
/// assumptions, under those rules that could lead to something that blocks one of the exceptions.
/// </summary>
internal sealed class ExceptionChecker(RulePlan[] plans, Vocabulary vocabulary)
{
    private readonly List<Claim> _claims = [];

    /// <summary>Notes the exceptions of a step.</summary>
    /// <param name="where">Names the step in a fault.</param>
    /// <param name="instances">Its exceptions, in which only their own variables are left.</param>
    public void Add(string where, IEnumerable<Sentence> instances) =>
        _claims.AddRange(instances.Select(instance => new Claim(where, instance, ExceptionPremise.Of(instance))));

    /// <summary>Why an exception does not hold, or null if all do.</summary>
    /// <param name="assumed">With the facts about their positions, if the model has those.</param>
    public string? FaultOf(Sentence[] assumed)
    {
        if (_claims.Count == 0)
        {
            return null;
        }

        IEnumerable<Sentence> demands = _claims.Select(claim => claim.Exception.Blockers).Where(pattern => pattern.Tokens.IsConcrete);
        var closure = new ReferenceClosure(RelevantRules(), assumed, demands);
        foreach ((string where, Sentence instance, ExceptionPremise exception) in _claims)
        {
            if (closure.TrueBlocker(exception) is { } proved)
            {
                return $"{where}: '{vocabulary.Write(instance)}' does not hold, since '{vocabulary.Write(proved)}' has a proof";
            }

            if (closure.PossibleBlocker(exception) is { } undecided)
            {
                return $"{where}: '{vocabulary.Write(instance)}' does not hold, "
                    + $"since a cycle through an exception leaves '{vocabulary.Write(undecided)}' undecided";
            }
        }

        return null;
    }

    private RulePlan[] RelevantRules()
    {
        var relevant = new HashSet<RulePlan>();
        List<Sentence> wanted = [.. _claims.Select(claim => claim.Exception.Blockers)];
        for (int next = 0; next < wanted.Count; next++)
        {
            foreach (RulePlan plan in plans)
            {
                if (TheoryRules.MayOverlap(plan.Rule.Conclusion, wanted[next]) && relevant.Add(plan))
                {
                    wanted.AddRange(plan.Premises.Select(premise => premise.Pattern));
                    wanted.AddRange(plan.Exceptions.Select(exception => exception.Blockers));
                }
            }
        }

        return Array.FindAll(plans, relevant.Contains);
    }

    private sealed record Claim(string Where, Sentence Instance, ExceptionPremise Exception);
}
