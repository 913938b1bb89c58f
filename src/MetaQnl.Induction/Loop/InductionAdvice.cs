using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>What a user could try when MetaInduce's model falls short of its data.</summary>
internal static class InductionAdvice
{
    private const string FewRules = "Few rules were found that hold for several examples. ";

    public static IEnumerable<string> For(Review review, InductionProgress end, InductionSettings settings, Model model)
    {
        if (settings.Task.HasSets || end.Result is not { } result)
        {
            yield break;
        }

        if (end.IsUnlimited)
        {
            yield return "Nothing in the data limits the rules: every goal is provable, so a rule that proves too much goes unnoticed. "
                + "Add some goals that should have no proof.";
        }

        Score score = result.Training.Score;
        if (!score.IsPerfect && !settings.RevisesRules && result.Solve.Weight is { } weight and <= 1)
        {
            yield return $"The data conflicts, so a mistake was given the weight {weight}, which did best on held-back examples. "
                + $"If the suspects are true exceptions, give --lambda-provable {InductionSettings.DefaultLambda} to keep them as rules.";
        }

        if (review.Findings.Any(finding => finding.IsTooLarge))
        {
            yield return $"Steps of over {AntiUnification.MaxPremises} premises or {AntiUnification.MaxSymbols} "
                + "tokens are not generalised. Split them into smaller ones.";
        }

        if (review.Counts.ContainsKey(FindingKind.Unexplained) && settings.LambdaProvable <= 1)
        {
            yield return "With --lambda-provable at 1 or less, an example does not get a rule of its own. "
                + "Raise it if these examples are right.";
        }

        if (!score.IsPerfect && !result.Solve.IsOptimal && !result.IsRevised)
        {
            yield return "The solver ran out of budget. A higher --solver-budget may find better rules.";
        }

        if (review.OftenMemorises(score) || score.Total - score.Correct > Review.ManySuspects * score.Total)
        {
            yield return HowToGeneralise(settings, model);
        }
    }

    private static string HowToGeneralise(InductionSettings settings, Model model)
    {
        if (settings.RevisesRules)
        {
            return FewRules
                + "Rules need wordings that recur. Add examples that take only one step, add the steps of some proofs, "
                + "or give known rules with --background.";
        }

        if (!settings.Task.HasOutputs)
        {
            return FewRules + "Give each rule at least two examples that differ in all but its fixed words, add the steps of some proofs, "
                + "or give known rules with --background.";
        }

        if (settings.LearnsStrings)
        {
            return FewRules + "String rules cut, join, look up and rewrite text, and change its case, but cannot calculate. "
                + "If the data needs no more than that, add examples of each shape of input.";
        }

        if (settings.Text != TextMode.Characters && model.Rules.All(rule => Pairs.Input(rule.Conclusion).Length == 1))
        {
            return "Every input is one word, which has no parts to learn from. Try --text characters.";
        }

        return settings.LearnsGrammar
            ? FewRules + "A grammar can join, reorder and repeat the outputs of an input's parts, but cannot take them apart. "
                + "If the data needs no more than that, add examples that share their words."
            : FewRules + "Add short examples that show the parts alone, put spaces between the words of each output, "
                + "or give known rules with --background.";
    }
}
