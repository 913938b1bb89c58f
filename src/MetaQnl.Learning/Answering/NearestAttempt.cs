using System.Text.Json.Nodes;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Learning;

/// <summary>A <see cref="NearMiss"/> in the notation of the model file: the rule that came nearest to proving a goal.</summary>
/// <param name="Has">The premises that hold.</param>
/// <param name="Lacks">The premises that do not.</param>
internal sealed record NearestAttempt(string Goal, string Rule, string[] Has, MissingPremise[] Lacks)
{
    /// <summary>The exception or built-in premise that fails, where nothing is lacking.</summary>
    public string? Fails { get; init; }

    /// <summary>The sentence that blocks that exception.</summary>
    public string? BlockedBy { get; init; }

    public static NearestAttempt Of(NearMiss miss, Vocabulary words)
    {
        PartialStep attempt = miss.Attempt;
        string[] has = [.. attempt.Has.Select(premise => words.Write(premise))];
        MissingPremise[] lacks = [.. attempt.Lacks.Zip(miss.Below, (premise, below) => MissingPremise.Of(premise, below, words))];
        return new NearestAttempt(words.Write(attempt.Goal), words.Write(attempt.Rule), has, lacks)
        {
            Fails = attempt.Obstacle is { } obstacle ? words.Write(Notation.AsNamedIn(attempt.Rule, obstacle.Premise)) : null,
            BlockedBy = attempt.Obstacle?.Blocker is { } blocker ? words.Write(blocker) : null,
        };
    }

    public List<string> Lines(string indent)
    {
        List<string> lines = [$"{indent}by     {Rule}"];
        lines.AddRange(Has.Select(premise => $"{indent}has    {premise}"));
        foreach (MissingPremise missing in Lacks)
        {
            lines.Add($"{indent}lacks  {missing.Premise}");
            if (missing.Nearest is { } nearest)
            {
                lines.AddRange(nearest.Lines(indent + "    "));
            }
        }

        if (Fails is not null)
        {
            lines.Add($"{indent}fails  {Fails}");
        }

        if (BlockedBy is not null)
        {
            lines.Add($"{indent}since  {BlockedBy}");
        }

        return lines;
    }

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["goal"] = Goal,
            ["rule"] = Rule,
            ["has"] = ProofJson.List(Has),
            ["lacks"] = new JsonArray([.. Lacks.Select(missing => missing.ToJson())]),
        };
        if (Fails is not null)
        {
            json["fails"] = Fails;
        }

        if (BlockedBy is not null)
        {
            json["blockedBy"] = BlockedBy;
        }

        return json;
    }
}

/// <summary>A premise that an attempt lacks.</summary>
/// <param name="Nearest">The nearest attempt at the premise itself, or null if none says more than the premise does.</param>
internal sealed record MissingPremise(string Premise, NearestAttempt? Nearest)
{
    public static MissingPremise Of(Sentence premise, NearMiss? miss, Vocabulary words) =>
        new(words.Write(premise.Tokens.Renumbered()), miss is null ? null : NearestAttempt.Of(miss, words));

    public JsonObject ToJson() => Nearest?.ToJson() ?? new JsonObject { ["goal"] = Premise };
}
