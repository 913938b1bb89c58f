using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Keeps a model's invented symbols in order. The rules that conclude a symbol are its definition, and two symbols with the same definition
/// are one. The symbol for things is the exception: a model has one, whose definition may grow.
/// </summary>
internal static class Inventions
{
    public static Token Thing => TheorySymbols.Invented(Invention.Thing, 0);

    /// <summary>The symbol that a rule defines, if any.</summary>
    public static Token? DefinedBy(Rule rule) => InventedIn(rule.Conclusion).Select(symbol => (Token?)symbol).FirstOrDefault();

    /// <summary>
    /// New rules in the symbols of a model: what they define gets the model's symbol for the same, or one that is still free.
    /// </summary>
    public static Rule[] Renamed(Rule[] added, IReadOnlyCollection<Rule> model)
    {
        Token[] defined = [.. added.Select(DefinedBy).OfType<Token>().Distinct().Except([Thing])];
        if (defined.Length == 0)
        {
            return added;
        }

        Dictionary<Token, Rule[]> definitions = model
            .Where(rule => DefinedBy(rule) is not null)
            .GroupBy(rule => DefinedBy(rule)!.Value)
            .ToDictionary(rules => rules.Key, rules => rules.ToArray());
        HashSet<Token> taken = [.. model.SelectMany(rule => InventedIn(rule.Tokens))];
        var names = new Dictionary<Token, Token>();

        // A definition can be compared only once the symbols that it uses have their names.
        foreach (Token symbol in defined.OrderBy(symbol => HeightOf(symbol, added)))
        {
            Rule[] definition = Array.FindAll(added, rule => DefinedBy(rule) == symbol);
            Token[] same = [.. definitions.Keys.Where(known => definitions[known].Length == definition.Length && IsDefinitionOf(known))];
            names[symbol] = same.Length > 0 ? same[0] : FirstFree(TheorySymbols.KindOf(symbol), taken);
            definitions.TryAdd(names[symbol], Array.ConvertAll(definition, rule => Rename(rule, names)));

            bool IsDefinitionOf(Token known)
            {
                names[symbol] = known;
                return definition.All(rule => definitions[known].Contains(Rename(rule, names)));
            }
        }

        return [.. added.Select(rule => Rename(rule, names)).Distinct()];
    }

    /// <summary>The rules without the definitions of symbols that no other rule needs.</summary>
    public static Rule[] WithoutUnused(Rule[] rules, IReadOnlySet<Rule> given)
    {
        HashSet<Token> used = [];
        int before;
        do
        {
            before = used.Count;
            used.UnionWith([.. rules.Where(IsNeeded).SelectMany(rule => InventedIn(rule.Tokens))]);
        } while (used.Count > before);

        return Array.FindAll(rules, IsNeeded);

        bool IsNeeded(Rule rule) => DefinedBy(rule) is not { } symbol || used.Contains(symbol) || given.Contains(rule);
    }

    /// <summary>The rules for reading: the definitions come last, symbol by symbol, and symbols are numbered as they are met.</summary>
    /// <param name="given">Their symbols keep their numbers.</param>
    public static Rule[] Tidied(Rule[] rules, IReadOnlySet<Rule> given)
    {
        Rule[] ordered = [.. rules.OrderBy(rule => DefinedBy(rule) is not null)];
        HashSet<Token> taken = [.. given.SelectMany(rule => InventedIn(rule.Tokens))];
        Token[] symbols = [.. ordered.SelectMany(rule => InventedIn(rule.Tokens)).Except(taken)];
        Dictionary<Token, Token> names = symbols.ToDictionary(symbol => symbol, symbol => FirstFree(TheorySymbols.KindOf(symbol), taken));
        return [.. ordered.Select(rule => Rename(rule, names)).OrderBy(DefinedBy)];
    }

    /// <summary>How many definitions lie below a symbol's own. Only a chain uses itself.</summary>
    private static int HeightOf(Token symbol, Rule[] rules) =>
        rules
            .Where(rule => DefinedBy(rule) == symbol)
            .SelectMany(rule => InventedIn(rule.Tokens))
            .Except([symbol, Thing])
            .Select(used => 1 + HeightOf(used, rules))
            .DefaultIfEmpty(0)
            .Max();

    private static IEnumerable<Token> InventedIn(ReadOnlySpan<Token> tokens) => tokens.ToArray().Where(TheorySymbols.IsInvented);

    /// <summary>The symbol is added to those that are taken.</summary>
    private static Token FirstFree(Invention kind, HashSet<Token> taken) =>
        Enumerable.Range(0, TheorySymbols.MaxInvented).Select(index => TheorySymbols.Invented(kind, index)).First(taken.Add);

    private static Rule Rename(Rule rule, Dictionary<Token, Token> names)
    {
        return Rule.Create([.. rule.Premises.Select(premise => Renamed(premise))], Renamed(rule.Conclusion));

        Sentence Renamed(ReadOnlySpan<Token> tokens) =>
            new(Array.ConvertAll(tokens.ToArray(), token => names.GetValueOrDefault(token, token)));
    }
}
