using System.Text.Json;
using System.Text.RegularExpressions;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// The proofs in ProofWriter's <c>meta-stage-*.jsonl</c>, whose records list all that follows in one step. Such a step is written
/// <c>((triple1 triple2) -> rule3)</c>, and <c>OR</c> stands between several.
/// </summary>
internal static partial class ProofWriterStages
{
    public static Rule[] StepsTo(Sentence goal, JsonElement inference, ProofWriterProofs proofs)
    {
        string text = inference.Optional("proofs")?.AsText("\"proofs\"") ?? "";
        if (ProofWriterProofs.RestsOnFailure(text))
        {
            return [];
        }

        var steps = new List<Rule>();
        foreach (Match step in Step().Matches(text))
        {
            string[] names = [.. step.Groups["premises"].Value.Split(' '), step.Groups["rule"].Value];
            DataFormat.CheckPremiseCount(names.Length);
            steps.Add(Rule.Create(Array.ConvertAll(names, name => proofs.FindInTheory(name)), goal));
        }

        return [.. steps.Distinct()];
    }

    [GeneratedRegex(@"\((?<premises>\w+( \w+)*)\) -> (?<rule>\w+)")]
    private static partial Regex Step();
}
