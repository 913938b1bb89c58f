using System.Text.Json.Nodes;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Learning;

/// <summary>A <see cref="Finding"/> in the user's words.</summary>
/// <param name="Question">Its number in its example, from 1.</param>
/// <param name="Given">The model's answer.</param>
/// <param name="Expected">The example's answer.</param>
/// <param name="Rival">Where an example stands that contradicts this one.</param>
internal sealed record Suspect(Place Place, int Question, FindingKind Kind, Answer Given, Answer Expected, Place? Rival)
{
    public string Why
    {
        get
        {
            if (Rival is { } rival)
            {
                return $"contradicts {rival}";
            }

            return Kind switch
            {
                FindingKind.Contradicted => DescribeGivenAnswer(),
                FindingKind.Unexplained => "no rule explains it",
                FindingKind.Memorised => "only a rule of its own explains it",
                _ => $"its search hit a limit: {string.Join(", ", CutoffText.ToJson(Given.Cutoffs))}",
            };
        }
    }

    /// <summary>A suspect for each finding, in the same order.</summary>
    public static async Task<Suspect[]> Of(Finding[] findings, IRunData run, CompiledModel compiled, Model model)
    {
        var prover = new ModelProver(compiled);
        var suspects = new Suspect[findings.Length];

        // They are answered in the order of the data, so that each chunk is loaded once.
        foreach ((int index, Finding finding) in findings.Index().OrderBy(entry => entry.Item.Example))
        {
            suspects[index] = await FromFinding(finding, run, prover, model);
        }

        return suspects;
    }

    public override string ToString() => $"{Place}: {Spelling.Quote(Expected.Question)} → {Spelling.Quote(Expected.Text ?? "")}: {Why}";

    public JsonObject ToJson()
    {
        JsonObject json = Given.ToJson();
        json["expected"] = Expected.Text;
        json["kind"] = Kind.Spell();
        json["file"] = Place.File;
        json["line"] = Place.Line;

        // The answer to a query has the text of its question under that key.
        json[Given.IsToQuery ? "questionNumber" : "question"] = Question;
        if (Rival is { } rival)
        {
            json["contradicts"] = new JsonObject { ["file"] = rival.File, ["line"] = rival.Line };
        }

        return json;
    }

    private static async Task<Suspect> FromFinding(Finding finding, IRunData run, ModelProver prover, Model model)
    {
        Example example = await run.ExampleOf(Part.Training, finding.Example);
        Answer given = RuleAnswers.ToAll(model, example, prover, withProofs: false)[finding.Question];
        Answer expected = RuleAnswers.Expected(model, example, example.Questions[finding.Question]);
        Example? rival = finding.Rival is { } rivalId ? await run.ExampleOf(Part.Training, rivalId) : null;
        return new Suspect(example.Place, finding.Question + 1, finding.Kind, given, expected, rival?.Place);
    }

    private string DescribeGivenAnswer()
    {
        string answer = $"the rules say {Spelling.Quote(Given.Text ?? "")}";
        return Given.Support is { } support ? $"{answer}, with support {support}" : answer;
    }
}
