using MetaQnl.Language;
using MetaQnl.Learning;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>Finds the steps of the training data that each rule of an epoch covers, for the report.</summary>
internal static class StepCoverage
{
    /// <summary>From the steps that the run has stored.</summary>
    public static async Task<RuleCoverage[]> FromEvidence(IRunData run, int epoch, int maxRules)
    {
        Observation[] evidence = await Task.WhenAll(Enumerable.Range(1, epoch).Select(each => run.Get(StepKeys.Evidence(each))));
        Rule[] steps = [.. evidence.SelectMany(news => news.Steps).Where(seen => seen.IsGood).Select(seen => seen.Step).Order()];
        SupportedRule[] chosen = await run.Get(StepKeys.Chosen(epoch));
        return [.. chosen.OrderByDescending(each => each.Support).Take(maxRules).Select(CoverageOf)];

        RuleCoverage CoverageOf(SupportedRule each)
        {
            Rule? example = Array.Find(steps, step => step.PremiseCount == each.Rule.PremiseCount && each.Rule.Covers(step));
            return new RuleCoverage(each.Rule, each.Support, example);
        }
    }

    /// <summary>
    /// An epoch of a grammar or of revision stores no steps, so they are taken from the proofs of some examples' right answers.
    /// </summary>
    public static async Task<RuleCoverage[]> FromProofs(IRunData run, int epoch, int[] examples, int maxRules)
    {
        CompiledModel model = await InductionTraining.Of(run).Compiled(run, epoch);
        var prover = new ModelProver(model);
        Dictionary<Rule, SortedSet<Rule>> steps = model.Rules.ToDictionary(rule => rule, _ => new SortedSet<Rule>());
        foreach (int id in examples)
        {
            prover.Grade(await run.ExampleOf(Part.Training, id), new Score(), AddSteps);
        }

        return [.. model.Rules.Take(maxRules).Select(rule => new RuleCoverage(rule, steps[rule].Count, steps[rule].Min))];

        void AddSteps(Question question, ProofGraph graph, int firstGoal, bool isRight)
        {
            if (!isRight)
            {
                return;
            }

            int[] proved =
            [
                .. Enumerable.Range(firstGoal, question.Goals.Length).SelectMany(goal => graph.AnswersTo(goal).ToArray().Take(1)),
            ];
            foreach (int step in proved.SelectMany(graph.ShallowestProofOf).Where(step => !graph.IsRespelling(step)))
            {
                steps[graph.RuleOf(step)].Add(graph.InstanceOf(step));
            }
        }
    }
}
