using System.Text.Json.Nodes;
using MetaQnl.Language;

namespace MetaQnl.Cli;

/// <summary>A model as JSON, with every token tagged as a word, a variable or a symbol, so that no notation has to be parsed.</summary>
internal static class JsonExport
{
    public const int FormatVersion = 1;

    public static JsonObject Of(Model model) =>
        new()
        {
            ["format"] = FormatVersion,
            ["task"] = model.Task.Spell(),
            ["text"] = model.Text.Spell(),
            ["maxDepth"] = model.MaxDepth,
            ["precedence"] = new JsonArray([
                .. model.Precedence.Levels.Select(level => new JsonObject
                {
                    ["associativity"] = level.Associativity.Spell(),
                    ["forms"] = new JsonArray([.. level.Forms.Select(form => TokensOf(form, model.Vocabulary))]),
                }),
            ]),
            ["exclusive"] = new JsonArray([
                .. model.Declarations.Exclusive.Select(set => new JsonArray([.. set.Select(member => TokensOf(member, model.Vocabulary))])),
            ]),
            ["asked"] = new JsonArray([.. model.Declarations.Asked.Select(atom => TokensOf(atom, model.Vocabulary))]),
            ["rules"] = new JsonArray([.. model.Rules.Select(rule => Of(rule, model))]),
        };

    private static JsonObject Of(Rule rule, Model model)
    {
        Vocabulary words = model.Vocabulary;
        Token[] named = rule.Tokens.Renumbered();
        return new()
        {
            ["text"] = words.Write(rule),
            ["support"] = model.Support.TryGetValue(rule, out long support) ? support : null,
            ["confidence"] = model.Confidence.TryGetValue(rule, out double confidence) ? confidence : null,
            ["premises"] = new JsonArray([
                .. Enumerable.Range(0, rule.PremiseCount).Select(premise => TokensOf(rule.RangeOf(premise).In(named), words)),
            ]),
            ["conclusion"] = TokensOf(rule.RangeOf(rule.PremiseCount).In(named), words),
        };
    }

    private static JsonArray TokensOf(ReadOnlySpan<Token> sentence, Vocabulary words) =>
        new([
            .. sentence
                .ToArray()
                .Select(token =>
                    token.IsVariable
                        ? new JsonObject { ["variable"] = words.Write([token])[1..^1] }
                        : new JsonObject { [token.IsSpecial ? "symbol" : "word"] = words.NameOf(token) }
                ),
        ]);
}
