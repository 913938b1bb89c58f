using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>
/// Suggests revisions from the examples that a model gets wrong. For a goal without a proof, these are rules that would conclude it or
/// one of its subgoals. For a wrong proof, they are the <see cref="Refutation"/>s of its steps. It is used by one thread.
/// </summary>
internal sealed class Suggester
{
    private readonly SearchSample _sample;
    private readonly InductionLimits _limits;
    private readonly ModelProver _prover;
    private readonly BridgeFinder _bridges;

    public Suggester(SearchSample sample)
    {
        _sample = sample;
        _limits = sample.Limits;
        _prover = new ModelProver(sample.Compile(sample.Start.Rules));
        _bridges = new BridgeFinder(sample, _prover);
    }

    /// <summary>The examples with mistakes, from the smallest, as far as the limit allows.</summary>
    public IEnumerable<int> Examples =>
        _limits.SuggestingExamples.Take(
            Enumerable
                .Range(0, _sample.Examples.Length)
                .Where(index => _sample.Start.Outcomes[index].Wrong.Length > 0)
                .OrderBy(index => _sample.Examples[index].Assumptions.Length)
        );

    public List<Revision> For(int index)
    {
        Example example = _sample.Examples[index];
        Goal[] all = [.. example.Questions.SelectMany(question => question.Goals)];
        int[] wrong = _sample.Start.Outcomes[index].Wrong;
        List<Revision> revisions = [.. Refutation.In(example, wrong, _prover.Answer(example), _sample)];

        Question[] owners = [.. example.Questions.SelectMany(question => question.Goals.Select(_ => question))];
        int[] unprovedNumbers = Array.FindAll(wrong, number => all[number].Provable);
        foreach (int number in unprovedNumbers)
        {
            revisions.AddRange(FromWholeProof(example, owners[number], all[number]));
        }

        Goal[] unproved = Array.ConvertAll(unprovedNumbers, number => all[number]);
        if (unproved.Length > 0)
        {
            revisions.AddRange(_bridges.RulesFor(unproved, example).Except(_sample.Start.Rules).Select(rule => Revision.Adding(rule)));
        }

        return revisions;
    }

    /// <summary>
    /// The rules of the goal's own steps or, without those, of one step from its support or from a very small example. Such rules claim
    /// much, so they are only for a model that is still often wrong.
    /// </summary>
    private IEnumerable<Revision> FromWholeProof(Example example, Question question, Goal goal)
    {
        const double OftenWrong = 0.15;
        Sentence[] premises =
            question.Support.Length > 0 ? [.. question.Support.Select(at => example.Assumptions[at])] : example.Assumptions;
        Rule[] steps = goal.Steps;
        if (steps.Length == 0 && premises.Length <= _limits.LoosePremises.Value)
        {
            steps = [Rule.Create(premises, goal.Sentence)];
        }

        if (example.CanRefuteRules && _sample.Start.Mistakes < OftenWrong * _sample.GoalCount)
        {
            return [];
        }

        Rule[] rules = [.. steps.Select(step => Blanking.Of(step, _sample.FixedWords)).OfType<Rule>().Except(_sample.Start.Rules).Order()];
        return rules.Length > 0 ? [Revision.Adding(rules)] : [];
    }
}
