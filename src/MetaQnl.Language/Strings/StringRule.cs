namespace MetaQnl.Language;

/// <summary>One part of a pattern: fixed text or, where that is null, a variable of some kind.</summary>
internal readonly record struct Element(string? Literal, Kind Kind = default)
{
    public static Element Variable(Kind kind) => new(Literal: null, kind);

    public bool IsFree => Literal is null && Kind.IsFree;
}

/// <summary>One part of an output: fixed text or, where that is null, the text of one element of the pattern.</summary>
/// <param name="Relation">The case or the table that the element's text goes through, or null if it is copied.</param>
internal readonly record struct OutputPart(string? Literal, int Element = 0, Token? Relation = null)
{
    public static OutputPart Of(int element, Token? relation = null) => new(Literal: null, element, relation);
}

/// <summary>
/// A <see cref="Rule"/> over characters, in the form in which it is matched and learned: a pattern, a symbol and an output. The symbol
/// is <c>$MAPS_TO$</c> for a whole input, or that of a table or of pieces. Its premises are the kinds of its variables and the relations
/// in its output.
/// </summary>
internal sealed class StringRule(Element[] pattern, Token symbol, OutputPart[] output)
{
    public Element[] Pattern => pattern;

    public Token Symbol => symbol;

    public OutputPart[] Output => output;

    /// <summary>The output parts that need a premise, each once, in the order of their variables.</summary>
    public OutputPart[] Conversions => field ??= [.. output.Where(part => part.Relation is not null).Distinct()];

    /// <summary>The positions of the variables in the pattern.</summary>
    public int[] Variables => field ??= [.. Enumerable.Range(0, pattern.Length).Where(index => pattern[index].Literal is null)];

    /// <summary>Whether it has few enough variables and premises to be a <see cref="Rule"/>.</summary>
    public bool FitsLimits => Variables.Length + Conversions.Length <= Limits.Variables;

    /// <summary>The fixed text of its pattern, which is all of it if it has no variables.</summary>
    public string FixedInput => string.Concat(pattern.Select(element => element.Literal));

    public string FixedOutput => string.Concat(output.Select(part => part.Literal));

    /// <summary>A rule for one text alone.</summary>
    public static StringRule Fixed(string input, Token symbol, string output) =>
        new(input.Length == 0 ? [] : [new Element(input)], symbol, output.Length == 0 ? [] : [new OutputPart(output)]);

    /// <summary>The rule as a pattern and an output, or null if it has another form.</summary>
    public static StringRule? Of(Rule rule)
    {
        int split = rule.Conclusion.SegmentLength();
        if (split == rule.Conclusion.Length || StringSymbols.IsBuiltIn(rule.Conclusion[split]))
        {
            return null;
        }

        var elements = new List<Element>();
        var parts = new Dictionary<Token, OutputPart>();
        foreach ((string? literal, Token variable) in Stretches(rule.Conclusion[..split]))
        {
            if (literal is null && !parts.TryAdd(variable, OutputPart.Of(elements.Count)))
            {
                return null;
            }

            elements.Add(new Element(literal));
        }

        if (!rule.Premises.All(premise => AddPremise(premise, elements, parts)))
        {
            return null;
        }

        List<(string? Literal, Token Variable)> written = Stretches(rule.Conclusion[(split + 1)..]);
        if (written.Exists(stretch => stretch.Literal is null && !parts.ContainsKey(stretch.Variable)))
        {
            return null;
        }

        OutputPart[] output = [.. written.Select(stretch => stretch.Literal is null ? parts[stretch.Variable] : new(stretch.Literal))];
        var read = new StringRule([.. elements], rule.Conclusion[split], output);
        return read.ToRule().Equals(rule) ? read : null;
    }

    /// <summary>The rule's variables are those of the pattern, in order, and then one for each conversion.</summary>
    public Rule ToRule()
    {
        var premises = new List<Sentence>();
        var conclusion = new List<Token>();
        foreach ((int index, Element element) in pattern.Index())
        {
            conclusion.AddRange(element.Literal is null ? [VariableOf(index)] : Characters.Of(element.Literal));
            if (element.Literal is null && element.Kind != Kind.Any)
            {
                premises.Add(new Sentence([VariableOf(index), StringSymbols.Of(element.Kind)]));
            }
        }

        conclusion.Add(symbol);
        foreach (OutputPart part in output)
        {
            conclusion.AddRange(part.Literal is null ? [VariableOf(part)] : Characters.Of(part.Literal));
        }

        premises.AddRange(Conversions.Select(part => new Sentence([VariableOf(part.Element), part.Relation!.Value, VariableOf(part)])));
        return Rule.Create([.. premises], new Sentence([.. conclusion]));
    }

    /// <summary>Notes a kind or a conversion of one of the pattern's variables, and says whether the premise is one.</summary>
    private static bool AddPremise(Sentence premise, List<Element> elements, Dictionary<Token, OutputPart> parts)
    {
        if (premise.Length < 2 || !parts.TryGetValue(premise.Tokens[0], out OutputPart subject) || subject.Relation is not null)
        {
            return false;
        }

        Token relation = premise.Tokens[1];
        if (premise.Length == 2 && StringSymbols.KindOf(relation) is { } kind)
        {
            elements[subject.Element] = Element.Variable(kind);
            return true;
        }

        return premise.Tokens is [_, _, { IsVariable: true } converted]
            && (StringSymbols.CaseOf(relation) is not null || StringSymbols.IsTable(relation))
            && parts.TryAdd(converted, subject with { Relation = relation });
    }

    /// <summary>Each stretch of characters as text, and each other token by itself.</summary>
    private static List<(string? Literal, Token Variable)> Stretches(ReadOnlySpan<Token> tokens)
    {
        var stretches = new List<(string?, Token)>();
        while (!tokens.IsEmpty)
        {
            int length = Characters.LeadingCount(tokens);
            stretches.Add(length == 0 ? (null, tokens[0]) : (Characters.Text(tokens[..length]), default));
            tokens = tokens[Math.Max(1, length)..];
        }

        return stretches;
    }

    private Token VariableOf(int element) => Tokens.Variable(Array.IndexOf(Variables, element));

    private Token VariableOf(OutputPart part) =>
        part.Relation is null ? VariableOf(part.Element) : Tokens.Variable(Variables.Length + Array.IndexOf(Conversions, part));
}
