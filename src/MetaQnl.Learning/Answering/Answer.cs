using System.Text.Json.Nodes;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Learning;

/// <summary>Another output, with a rule that gives it and that fits the training examples as well as the answer's own.</summary>
internal sealed record RivalOutput(string Output, string Rule);

/// <summary>The answer to one question, in the user's words.</summary>
/// <param name="Question">The input or the goal.</param>
/// <param name="Text">The output or the verdict. It is null where an input has no output, or a question no answer.</param>
/// <param name="IsProved">Whether the question holds as it was asked. A false statement has a proof, but of its denial.</param>
/// <param name="Cutoffs">Why a missing proof may yet exist.</param>
internal sealed record Answer(
    TaskKind Task,
    string Question,
    string? Text,
    bool IsProved,
    Proof? Proof = null,
    Cutoffs Cutoffs = Cutoffs.None
)
{
    public const string Contradictory = "contradictory";

    /// <summary>The statement about a closed world that <see cref="Text"/> answers. Its goal is the statement without any denial.</summary>
    public string? Asked { get; init; }

    /// <summary>Whether <see cref="Text"/> is the one answer to a question, and not a verdict on a goal.</summary>
    public bool IsToQuery { get; init; }

    /// <summary>The support of the weakest rule in its proof, where the model knows it.</summary>
    public long? Support { get; init; }

    /// <summary>How true a learner with graded truth takes it to be, from 0 to 1.</summary>
    public double? Confidence { get; init; }

    /// <summary>The best soft proof, which is only an attempt if the goal is not proved.</summary>
    public SoftProofTree? SoftProof { get; init; }

    /// <summary>How near a goal without a proof came to one, where that was asked for.</summary>
    public Shortfall? Shortfall { get; init; }

    public RivalOutput[] Rivals { get; init; } = [];

    /// <summary>Where the answer is a set, its parts.</summary>
    public SetAnswer? Set { get; init; }

    /// <summary>Says that rivals disagree, or is null if none does.</summary>
    public string? RivalNotice =>
        Rivals is [var (output, rule), ..]
            ? $"{Spelling.Quote(Question)} could also be {Spelling.Quote(output)}, by a rule that fits the examples equally well: {rule}"
            : null;

    /// <summary>Its proof, or why it has none.</summary>
    public IEnumerable<string> Reasons()
    {
        IEnumerable<string>? lines = Proof is null ? SoftProof?.Lines() ?? Shortfall?.Lines() : ProofText.Lines(Proof);
        return lines?.Select(TaskDefinition.Of(Task).Readable) ?? [];
    }

    public JsonObject ToJson()
    {
        JsonObject json = TaskDefinition.Of(Task).ToJson(this);
        json["proved"] = IsProved;
        AddIfKnown("asked", Asked);
        AddIfKnown("support", Support);
        AddIfKnown("confidence", Confidence);
        if (Rivals.Length > 0)
        {
            json["rivals"] = new JsonArray([
                .. Rivals.Select(rival => new JsonObject { ["output"] = rival.Output, ["rule"] = rival.Rule }),
            ]);
        }

        if (Cutoffs != Cutoffs.None)
        {
            json["cutoffs"] = CutoffText.ToJson(Cutoffs);
        }

        if (Proof is not null)
        {
            json["proof"] = ProofJson.Write(Proof);
        }

        AddIfKnown(SoftProofTree.Key, SoftProof?.ToVersionedJson());
        AddIfKnown("nearest", Shortfall?.Nearest?.ToJson());
        AddIfKnown("cycle", Shortfall is { Cycle: [_, ..] cycle } ? ProofJson.List(cycle) : null);
        if (Shortfall is { UnknownWords: [_, ..] words })
        {
            json["unknownWords"] = ProofJson.List(words);
        }

        return json;

        void AddIfKnown(string key, JsonNode? value)
        {
            if (value is not null)
            {
                json[key] = value;
            }
        }
    }
}
