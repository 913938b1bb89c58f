using MetaQnl.Language;

namespace MetaQnl.Cli;

/// <summary>A grammar for people to read: its most used general rules, and apart from them its most used words.</summary>
internal static class GrammarText
{
    private const int MaxGeneralRules = 40;
    private const int MaxLexiconEntries = 20;

    public static IEnumerable<string> Lines(Model model) =>
        [
            $"{model.Rules.Count} rule{(model.Rules.Count == 1 ? "" : "s")}, {model.Symbols} symbols.",
            .. Section("General rules", [.. model.Rules.Where(rule => !rule.IsConcrete)], MaxGeneralRules, model),
            .. Section("Lexicon", [.. model.Rules.Where(rule => rule.IsConcrete)], MaxLexiconEntries, model),
        ];

    /// <summary>A rule with each mark of its words against its neighbours.</summary>
    public static string Shown(Rule rule, Model model) =>
        model.Strings is null ? Punctuation.Shown(model.Vocabulary.Write(rule)) : model.Vocabulary.Write(rule);

    /// <summary>The most used of some rules, under a title. It is empty if there are none.</summary>
    public static IEnumerable<string> Section(string title, Rule[] rules, int maxShown, Model model)
    {
        if (rules.Length == 0)
        {
            yield break;
        }

        yield return $"{title} ({rules.Length}), each with the number of examples that it helps to answer:";
        int width = $"{rules.Max(model.Support.GetValueOrDefault)}".Length;
        foreach (Rule rule in rules.OrderByDescending(model.Support.GetValueOrDefault).Take(maxShown))
        {
            string support = model.Support.TryGetValue(rule, out long uses) ? $"{uses}" : "";
            yield return $"  {support.PadLeft(width)}  {Shown(rule, model)}";
        }

        if (rules.Length > maxShown)
        {
            yield return $"  ... and {rules.Length - maxShown} more";
        }
    }
}
