using System.Text.Json;
using System.Text.Json.Nodes;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Learning;

/// <summary>Checks a proof against a model's rules, and then that the rest of the record claims no more than the proof shows.</summary>
internal sealed class RuleAnswerChecker(Model model) : IAnswerChecker
{
    private readonly Model _fork = model.Fork();
    private readonly ProofChecker _checker = new(model);
    private readonly bool _hasTheorySymbols = model.HasTheorySymbols();

    public string? FaultOf(JsonElement record) => JsonFields.Guarded(() => Verify(record));

    private string? Verify(JsonElement record)
    {
        if (record.Optional("proof") is not { } inner)
        {
            if (record.Optional("steps") is null)
            {
                throw new InputException("this holds no proof; predict writes them with --proofs");
            }

            return _checker.FaultOf(ProofJson.Read(record));
        }

        Proof proof = ProofJson.Read(inner);
        bool claimsSet = _fork.Task.HasSets && (record.Optional("after") ?? record.Optional("tags")) is not null;
        return _checker.FaultOf(proof) ?? (claimsSet ? FaultOfSet(record, proof) : FaultOfAnswer(record, proof));
    }

    private string? FaultOfAnswer(JsonElement record, Proof proof)
    {
        if (_fork.Task.HasQueries && record.Optional("question") is not null)
        {
            return QueryAnswers.FaultOf(record, ReadSentence(proof.Goal), _fork);
        }

        JsonObject shown = TaskDefinition.Of(_fork.Task).AnswerOf(_fork, ReadSentence(proof.Goal)).ToJson();
        if (record.Optional("asked") is { } asked && Composition.Compose(asked.AsText("\"asked\"")) != shown["goal"]?.ToString())
        {
            // In a closed world, the proof of a statement makes its denial false.
            shown["answer"] = "false";
        }

        foreach ((string key, JsonNode? value) in shown)
        {
            if (record.Optional(key) is { } stated && !Agrees(stated, value!))
            {
                return $"\"{key}\" is not {value}, which is what the proof shows";
            }
        }

        return null;
    }

    /// <summary>Every member of the answer must be concluded, from nothing but what the record gives.</summary>
    private string? FaultOfSet(JsonElement record, Proof proof)
    {
        static bool IsGiven(Sentence assumption) =>
            assumption.Tokens is not [FixedTokens.Asked, ..] && FixedTokens.Differ(assumption) is null;

        Sentence[] assumptions = [.. proof.Assumptions.Select(ReadSentence).Where(IsGiven)];
        Sentence[] answers = [.. proof.Steps.Select(step => ReadSentence(step.Conclusion)).Where(each => FixedTokens.IsAnswer(each))];
        SetAnswer shown = SetAnswer.Of(_fork, assumptions, answers);
        if (shown.Given.Except([.. Stated(record, "before"), .. Stated(record, "input")]).FirstOrDefault() is { } assumed)
        {
            return $"the proof assumes {Spelling.Quote(assumed)}, which is not given";
        }

        IEnumerable<string?> otherMembers = Stated(record, "after").Concat(Stated(record, "tags")).Except(shown.Members);
        IEnumerable<string?> otherLemmas = Stated(record, "lemma").Except([shown.Lemma]);
        if (otherMembers.Concat(otherLemmas).FirstOrDefault() is { } claimed)
        {
            return $"the proof does not show {Spelling.Quote(claimed)}";
        }

        return Stated(record, "output").Any(output => output != shown.Text) ? "\"output\" is not what the proof shows" : null;
    }

    /// <summary>The text, or the list of texts, under a key.</summary>
    private string[] Stated(JsonElement record, string key) =>
        record.Optional(key) switch
        {
            null => [],
            { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().Select(item => AsRead(item.AsText(key)))],
            { } text => [AsRead(text.AsText(key))],
        };

    private Sentence ReadSentence(string text) =>
        new NotationReader(_fork.Vocabulary) { ReadsTheorySymbols = _hasTheorySymbols }.ReadSentence(text);

    /// <summary>Words are read with their accents composed, and the text of string rules exactly.</summary>
    private string AsRead(string text) => _fork.Strings is null ? Composition.Compose(text) : text;

    private bool Agrees(JsonElement stated, JsonNode shown)
    {
        if (stated.ValueKind != shown.GetValueKind())
        {
            return false;
        }

        if (stated.ValueKind != JsonValueKind.String)
        {
            return true;
        }

        // A statement that is both true and false comes with the proof that it is true.
        string text = AsRead(stated.AsText("an answer"));
        return text == shown.ToString() || (text == Answer.Contradictory && shown.ToString() == "true");
    }
}
