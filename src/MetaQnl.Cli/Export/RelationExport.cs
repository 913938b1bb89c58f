using System.Globalization;
using MetaQnl.Language;

namespace MetaQnl.Cli;

/// <summary>Rules over relations as Prolog of the usual kind, with their confidences in comments.</summary>
internal static class RelationExport
{
    public static IEnumerable<string> Lines(Model model)
    {
        Term Read(ReadOnlySpan<Token> sentence) =>
            Term.Of(sentence) ?? throw new InputException($"{Spelling.Quote(model.Vocabulary.Write(sentence))} is not a fact");
        string Name(Token token) => PrologExport.Term([token], model.Vocabulary)[1..^1];
        Term[] atoms = [.. model.Rules.SelectMany(rule => rule.Premises.Select(premise => Read(premise)).Append(Read(rule.Conclusion)))];
        return
        [
            "% MetaQNL rules for SWI-Prolog, with no limit on depth. After asserting facts, call abolish_all_tables.",
            ":- encoding(utf8).",
            ":- style_check(-discontiguous).",
            .. atoms
                .Select(atom => $"{Name(atom.Head)}/{atom.Arguments.Length}")
                .Distinct()
                .Select(predicate => $":- table ({predicate}) as dynamic."),
            .. model.Rules.Select(rule =>
                Clause(rule, Name)
                + (
                    model.Confidence.TryGetValue(rule, out double confidence)
                        ? string.Create(CultureInfo.InvariantCulture, $"  % {confidence:0.###}")
                        : ""
                )
            ),
        ];
    }

    /// <summary>The rule as a clause. Its variables are lettered in the order in which they are read.</summary>
    public static string Clause(Rule rule, Func<Token, string> nameOf)
    {
        List<Token> variables = [.. rule.Conclusion.ToArray().Concat(rule.Tokens.ToArray()).Where(token => token.IsVariable).Distinct()];
        string Name(Token token) =>
            !token.IsVariable ? nameOf(token)
            : rule.Tokens.Count(token) == 1 ? "_"
            : variables.IndexOf(token) is var at && at < 4 ? $"{"XYZW"[at]}"
            : $"V{at}";
        string body = string.Join(", ", rule.Premises.Select(premise => Term.Of(premise)!.ToText(Name)));
        return $"{Term.Of(rule.Conclusion)!.ToText(Name)}{(rule.PremiseCount > 0 ? " :- " : "")}{body}.";
    }
}
