using System.Text.Json.Nodes;
using MetaQnl.Language;

namespace MetaQnl.Cli;

/// <summary>A model as JSON, with every token tagged as a word, a variable or a symbol, so that no notation has to be parsed.</summary>
internal static class JsonExport
{
    private const int FirstFormat = 1;

    /// <summary>A reader of the first format would take such rules to have fewer conditions than they do.</summary>
    private const int FormatWithExceptions = 2;

    public static JsonObject Of(Model model)
    {
        JsonObject json = WithoutWeights(model);
        if (model.Weights is { } weights)
        {
            Vocabulary words = model.Vocabulary;
            json["marks"] = TokensJson(weights.Marks, words);
            json["forms"] = weights.Forms.ToJsonArray(family => TokensJson(family, words));
            json["weights"] = new JsonArray([
                .. weights.Features.Zip(weights.Values, (feature, weight) => FeatureJson(feature, weight, words)),
            ]);
        }

        if (model.Strings is { } strings)
        {
            StringJson.AddTo(json, model, strings);
        }

        return json;
    }

    public static JsonObject RuleJson(Rule rule, Model model)
    {
        Vocabulary words = model.Vocabulary;
        Token[] tokens = Notation.Numbered(rule);
        int[] premises = [.. Enumerable.Range(0, rule.PremiseCount)];
        var json = new JsonObject
        {
            ["text"] = words.Write(rule),
            ["support"] = model.Support.TryGetValue(rule, out long support) ? support : null,
            ["confidence"] = model.Confidence.TryGetValue(rule, out double confidence) ? confidence : null,
            ["premises"] = premises.Where(index => TheoryRules.IsOrdinary(rule[index])).ToJsonArray(SentenceJson),
            ["conclusion"] = SentenceJson(rule.PremiseCount),
        };
        if (Array.FindAll(premises, index => BuiltIns.IsBuiltIn(rule[index])) is [_, ..] builtIns)
        {
            json["builtIns"] = builtIns.ToJsonArray(SentenceJson);
        }

        if (Array.FindAll(premises, index => ExceptionPremise.IsException(rule[index])) is [_, ..] exceptions)
        {
            json["exceptions"] = exceptions.ToJsonArray(index => ExceptionJson(ExceptionPremise.Of(rule.RangeOf(index).In(tokens)), words));
        }

        return json;

        JsonArray SentenceJson(int index) => TokensJson(rule.RangeOf(index).In(tokens), words);
    }

    private static JsonObject WithoutWeights(Model model)
    {
        Vocabulary words = model.Vocabulary;
        return new JsonObject
        {
            ["format"] = model.HasTheorySymbols() && TheoryRules.NeedGrounding(model.Rules) ? FormatWithExceptions : FirstFormat,
            ["task"] = model.Task.Spell(),
            ["text"] = model.Text.FamilyName,
            ["outputText"] = model.Task.HasOutputs ? model.Tokenisation.Output.Spell() : null,
            ["columns"] = model.Columns.ToJsonArray(name => name),
            ["maxDepth"] = model.MaxDepth,
            ["precedence"] = model.Precedence.Levels.ToJsonArray(level => new JsonObject
            {
                ["associativity"] = level.Associativity.Spell(),
                ["forms"] = level.Forms.ToJsonArray(form => TokensJson(form, words)),
            }),
            ["exclusive"] = model.Declarations.Exclusive.ToJsonArray(set => set.ToJsonArray(member => TokensJson(member, words))),
            ["asked"] = model.Declarations.Asked.ToJsonArray(atom => TokensJson(atom, words)),
            ["rules"] = model.Rules.ToJsonArray(rule => RuleJson(rule, model)),
        };
    }

    private static JsonObject ExceptionJson(ExceptionPremise exception, Vocabulary words) =>
        new()
        {
            ["sentence"] = TokensJson(exception.Pattern, words),
            ["after"] = exception.After is { } after ? TokenJson(after, words) : null,
            ["before"] = exception.Before is { } before ? TokenJson(before, words) : null,
        };

    private static JsonObject FeatureJson(Feature feature, float weight, Vocabulary words)
    {
        var parts = new JsonArray();
        ReadOnlySpan<FeaturePart> kinds = Feature.PartsOf(feature.Kind);
        for (int index = 0; index < kinds.Length; index++)
        {
            parts.Add(PartJson(kinds[index], feature[index], words));
        }

        return new JsonObject
        {
            ["kind"] = feature.Kind.Spell(),
            ["parts"] = parts,
            ["weight"] = weight,
        };
    }

    /// <summary>Rules and slots are counted from 1, as in the model file.</summary>
    private static JsonNode PartJson(FeaturePart part, int value, Vocabulary words) =>
        part switch
        {
            FeaturePart.Word => TokensJson([(Token)value], words)[0]!.DeepClone(),
            FeaturePart.Kind => new JsonObject { ["kind"] = ((FeatureKind)value).Spell() },
            FeaturePart.Count => new JsonObject { ["count"] = value },
            _ => new JsonObject { [part.Spell()] = value + 1 },
        };

    /// <summary>One object for each token, except that neighbouring characters of a string rule are joined into one text.</summary>
    private static JsonArray TokensJson(ReadOnlySpan<Token> sentence, Vocabulary words)
    {
        var items = new List<JsonNode>();
        while (!sentence.IsEmpty)
        {
            int characters = Characters.LeadingCount(sentence);
            if (characters > 0)
            {
                items.Add(new JsonObject { ["text"] = Characters.Text(sentence[..characters]) });
                sentence = sentence[characters..];
            }
            else
            {
                items.Add(TokenJson(sentence[0], words));
                sentence = sentence[1..];
            }
        }

        return new JsonArray([.. items]);
    }

    private static JsonObject TokenJson(Token token, Vocabulary words)
    {
        if (StringSymbols.KindOf(token) is { } kind)
        {
            return new JsonObject { ["kind"] = kind.Class.Spell(), ["length"] = kind.Length == 0 ? null : kind.Length };
        }

        if (TheorySymbols.NumberOfPosition(token) is { } position)
        {
            return new JsonObject { ["position"] = position };
        }

        if (token.IsVariable)
        {
            string inBrackets = words.WriteWords([token]);
            return new JsonObject { ["variable"] = inBrackets[1..^1] };
        }

        return new JsonObject { [token.IsSpecial ? "symbol" : "word"] = words.NameOf(token) };
    }
}
