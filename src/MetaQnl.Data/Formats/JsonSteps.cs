using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>Reads the "steps" of a record: a list of objects with "premises" and a "conclusion".</summary>
internal static class JsonSteps
{
    public static Rule[] Read(JsonElement proof, Tokeniser tokeniser) =>
        [.. proof.AsList("\"steps\"").Select(step => ReadStep(step, tokeniser))];

    /// <summary>Refuses steps that do not connect. A slip in one sentence would otherwise leave the goal without a proof.</summary>
    public static void Check(Rule[] steps, Sentence[] assumptions, Sentence goal, Vocabulary vocabulary)
    {
        if (steps.Length == 0)
        {
            return;
        }

        HashSet<Sentence> known = [.. assumptions, .. steps.Select(step => Sentence.Of(step.Conclusion))];
        foreach (Sentence needed in steps.SelectMany(step => step.Premises).Append(goal))
        {
            if (!known.Contains(needed))
            {
                throw new InputException(
                    $"the steps need '{vocabulary.Write(needed)}', which is neither an assumption nor the conclusion of a step"
                );
            }
        }
    }

    private static Rule ReadStep(JsonElement step, Tokeniser tokeniser)
    {
        JsonElement? list = step.AsObject("a step").Optional("premises");
        Sentence[] premises = list is { } items ? [.. items.AsList("\"premises\"").Select(item => tokeniser.Read(item, "a premise"))] : [];
        DataFormat.CheckPremiseCount(premises.Length);
        Sentence conclusion = tokeniser.Read(step.Required("conclusion").AsText("a conclusion"), "a conclusion");
        return Rule.Create(premises, conclusion);
    }
}
