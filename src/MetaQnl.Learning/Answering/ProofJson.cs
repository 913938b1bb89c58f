using System.Text.Json;
using System.Text.Json.Nodes;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Learning;

/// <summary>The JSON form of a proof, which <c>prove</c> and <c>predict</c> write and <c>check</c> reads.</summary>
internal static class ProofJson
{
    private const int FirstFormat = 1;
    private const int FormatWithAllAssumptions = 2;

    public static JsonObject Write(Proof proof) =>
        new()
        {
            ["format"] = proof.HasAllAssumptions ? FormatWithAllAssumptions : FirstFormat,
            ["goal"] = proof.Goal,
            ["assumptions"] = List(proof.Assumptions),
            ["steps"] = new JsonArray([.. proof.Steps.Select(WriteStep)]),
        };

    public static Proof Read(JsonElement proof)
    {
        int format = proof.AsObject("a proof").Required("format").AsCount("\"format\"");
        if (format > Proof.FormatVersion)
        {
            throw new InputException($"the proof has format {format}, and this program reads up to {Proof.FormatVersion}; upgrade metaqnl");
        }

        string goal = ReadText(proof, "goal");
        string[] assumptions = ReadTexts(proof, "assumptions");
        ProofStep[] steps = [.. proof.Required("steps").AsList("\"steps\"").Select(ReadStep)];
        return new Proof(goal, assumptions, steps) { HasAllAssumptions = format >= FormatWithAllAssumptions };
    }

    public static JsonArray List(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];

    private static JsonObject WriteStep(ProofStep step)
    {
        var bindings = new JsonObject();
        foreach ((string variable, string value) in step.Bindings)
        {
            bindings.Add(variable, value);
        }

        var json = new JsonObject
        {
            ["rule"] = step.Rule,
            ["bindings"] = bindings,
            ["premises"] = List(step.Premises),
        };
        if (step.BuiltIns.Count > 0)
        {
            json["builtIns"] = List(step.BuiltIns);
        }

        if (step.Exceptions.Count > 0)
        {
            json["exceptions"] = List(step.Exceptions);
        }

        json["conclusion"] = step.Conclusion;
        return json;
    }

    private static ProofStep ReadStep(JsonElement step)
    {
        JsonElement written = step.AsObject("a step").Required("bindings").AsObject("\"bindings\"");
        var bindings = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (JsonProperty binding in written.EnumerateObject())
        {
            bindings[binding.Name] = binding.Value.AsText("a binding");
        }

        return new ProofStep(ReadText(step, "rule"), bindings, ReadTexts(step, "premises"), ReadText(step, "conclusion"))
        {
            BuiltIns = step.Optional("builtIns") is null ? [] : ReadTexts(step, "builtIns"),
            Exceptions = step.Optional("exceptions") is null ? [] : ReadTexts(step, "exceptions"),
        };
    }

    private static string ReadText(JsonElement owner, string key) => owner.Required(key).AsText($"\"{key}\"");

    private static string[] ReadTexts(JsonElement owner, string key) =>
        [.. owner.Required(key).AsList($"\"{key}\"").Select(item => item.AsText($"an item of \"{key}\""))];
}
