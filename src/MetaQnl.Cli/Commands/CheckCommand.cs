using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using MetaQnl.Data;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Cli;

internal sealed class CheckCommand : Command
{
    private readonly Argument<string> _model = ModelOptions.ModelArgument();
    private readonly Argument<string> _proofs = Flags.Path("PROOFS", "The JSON that prove or predict wrote; - is standard input.");
    private readonly Option<bool> _json = Flags.Json();
    private readonly Terminal _terminal;

    public CheckCommand(Terminal terminal)
        : base("check", "Verify proofs against a model. The exit status is 1 if one is invalid.")
    {
        _terminal = terminal;
        Add(_model);
        Add(_proofs);
        Add(_json);
        SetAction(Run);
    }

    /// <summary>Why a record's proof does not establish what the record says, or null if it does.</summary>
    private static string? FaultOf(JsonElement record, JsonElement written, Model model, ProofChecker checker)
    {
        Proof proof = ProofJson.Read(written);
        if (checker.FaultOf(proof) is { } fault)
        {
            return fault;
        }

        JsonObject shown = Answer.Of(model.Task, new NotationReader(model.Vocabulary).ReadSentence(proof.Goal), model.Vocabulary).ToJson();
        if (record.Optional("asked") is { } asked && asked.ToString() != shown["goal"]?.ToString())
        {
            // In a closed world, the proof of a statement makes its denial false.
            shown["answer"] = "false";
        }

        return record.Optional("proof") is null
            ? null
            : shown
                .Where(claim => record.Optional(claim.Key) is { } stated && !Agrees(stated, claim.Value!))
                .Select(claim => $"\"{claim.Key}\" is not {claim.Value}, which is what the proof shows")
                .FirstOrDefault();

        // A statement that is both true and false comes with the proof that it is true.
        static bool Agrees(JsonElement stated, JsonNode shown) =>
            JsonNode.DeepEquals(JsonNode.Parse(stated.GetRawText()), shown)
            || (stated.ToString(), shown.ToString()) is (Answer.Contradictory, "true");
    }

    private int Run(ParseResult parsed)
    {
        Model model = ModelOptions.Read(parsed.GetRequiredValue(_model));
        var checker = new ProofChecker(model);
        using InputFile file = InputFile.Open(parsed.GetRequiredValue(_proofs), _terminal.Input);
        var faults = new List<(Place Place, string Fault)>();
        (int total, int withoutProof) = (0, 0);
        foreach ((Place place, JsonElement record) in JsonValues.In(file))
        {
            try
            {
                if (record.AsObject("a proof").Optional("proof") is null && record.Optional("proved")?.ValueKind == JsonValueKind.False)
                {
                    withoutProof++;
                    continue;
                }

                total++;
                JsonElement proof = record.Optional("proof")
                    ?? (
                        record.Optional("steps") is not null
                            ? record
                            : throw new InputException("this holds no proof; predict writes them with --proofs")
                    );
                if (FaultOf(record, proof, model, checker) is { } fault)
                {
                    faults.Add((place, fault));
                }
            }
            catch (InputException fault)
            {
                throw fault.At(place);
            }
        }

        if (total + withoutProof == 0)
        {
            throw new InputException("the file is empty", new Place(file.Name));
        }

        Print(total, withoutProof, faults, parsed.GetValue(_json));
        return faults.Count == 0 && total > 0 ? Exit.Done : Exit.Negative;
    }

    private void Print(int total, int withoutProof, List<(Place Place, string Fault)> faults, bool asJson)
    {
        if (asJson)
        {
            _terminal.Print(
                new JsonObject
                {
                    ["total"] = total,
                    ["valid"] = total - faults.Count,
                    ["withoutProof"] = withoutProof,
                    ["invalid"] = new JsonArray([
                        .. faults.Select(entry => new JsonObject { ["line"] = entry.Place.Line, ["fault"] = entry.Fault }),
                    ]),
                }
            );
            return;
        }

        faults.ForEach(entry => _terminal.Print($"{entry.Place}: invalid: {entry.Fault}"));
        _terminal.Print(
            $"{total - faults.Count} of {total} proofs are valid.{(withoutProof > 0 ? $" Answers without a proof: {withoutProof}." : "")}"
        );
    }
}
