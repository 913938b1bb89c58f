using MetaQnl.Language;

namespace MetaQnl.Cli;

/// <summary>A string model for people to read: the most used of each form of rule.</summary>
internal static class StringModelText
{
    private const int MaxRules = 20;

    public static IEnumerable<string> Lines(Model model)
    {
        StringGrammar grammar = StringGrammar.Of(model.Rules, model.Task, model.Tokenisation);
        ILookup<bool, int> isWhole = grammar.Patterns.ToLookup(entry => entry.Rule.Symbol == Token.MapsTo, entry => entry.Position);
        IEnumerable<string> Section(string title, IEnumerable<int> positions) =>
            GrammarText.Section(title, [.. positions.Select(position => model.Rules[position])], MaxRules, model);

        int weights = model.Strings!.WeightCount;
        string ofWeights = weights == 0 ? "" : $", and {weights:N0} weights that choose among pieces";
        List<string> lines =
        [
            $"{model.Rules.Count} rule{(model.Rules.Count == 1 ? "" : "s")}{ofWeights}.",
            .. Section("Rules for whole inputs", isWhole[true]),
            .. Section("Entries of tables", isWhole[false]),
            .. Section("Pieces", grammar.Pieces.Select(entry => entry.Position)),
            .. Section("Rules for tags", grammar.Tags.Select(entry => entry.Position)),
        ];
        if (model.Strings.Rivals.Length > 0)
        {
            lines.Add("Other rules fit the examples equally well. 'predict' says when they would answer an input differently.");
        }

        return lines;
    }
}
