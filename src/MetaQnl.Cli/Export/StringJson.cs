using System.Text.Json.Nodes;
using MetaQnl.Language;

namespace MetaQnl.Cli;

/// <summary>What the JSON of a string model has beside its rules. Rules are counted from 1.</summary>
internal static class StringJson
{
    public static void AddTo(JsonObject json, Model model, StringRanking ranking)
    {
        JsonArray rules = json["rules"]!.AsArray();
        foreach (
            ((int position, _), int weight) in StringGrammar.Of(model.Rules, model.Task, model.Tokenisation).Tags.Zip(ranking.TagWeights)
        )
        {
            rules[position]!["weight"] = ValueOf(weight);
        }

        json["vowels"] = ranking.Vowels;
        json["rivals"] = new JsonArray([
            .. ranking.Rivals.Select(rival => new JsonObject { ["of"] = rival.Of + 1, ["rule"] = JsonExport.Of(rival.Rule, model) }),
        ]);
        json["contexts"] = new JsonArray([.. ranking.Contexts.Select(Of)]);
    }

    private static JsonObject Of(ContextWeights context) =>
        new()
        {
            ["when"] = new JsonArray([
                .. context.Probes.Split(' ').Zip(context.Values, (probe, value) => new JsonObject { ["probe"] = probe, ["value"] = value }),
            ]),
            ["weights"] = new JsonArray([.. context.Weights.Select(Of)]),
        };

    private static JsonObject Of(MoveWeight entry) =>
        new()
        {
            ["move"] = entry.Move.Kind.Spell(),
            ["text"] = entry.Move.HasText ? entry.Move.Text : null,
            ["weight"] = ValueOf(entry.Weight),
        };

    private static double ValueOf(int weight) => (double)weight / StringRanking.WeightUnit;
}
