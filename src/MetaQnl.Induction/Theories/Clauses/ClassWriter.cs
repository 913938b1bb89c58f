using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Invents the symbols of one clause, and writes their definitions. Wordings that differ only in words of one type share a rule, in which
/// those words are a class of their own, such as the verbs of "[A] [V] to the [B]".
/// </summary>
internal sealed class ClassWriter(WordingWriter writer, Lexicon lexicon)
{
    /// <summary>Fewer wordings are shorter when each has a rule.</summary>
    private const int MinWordingsToShare = 3;

    private int _symbolCount;

    public List<Rule> Definitions { get; } = [];

    /// <summary>The symbol between each two arguments, or after the only one.</summary>
    public static Token[] Statement(Token symbol, IReadOnlyList<Token> arguments) =>
        arguments.Count < 2 ? [.. arguments, symbol] : [.. arguments.SelectMany(argument => new[] { symbol, argument }).Skip(1)];

    /// <summary>The arguments of a class's symbol, which stand as they do in its commonest wording.</summary>
    /// <param name="byRole">The variable in each role.</param>
    public static Token[] Arguments(Wordings wordings, UInt128 members, Token[] byRole) =>
        [.. wordings.Patterns[Wordings.FirstOf(members)].Where(unit => unit is < 0 and not Wordings.FreeGap).Select(unit => byRole[~unit])];

    /// <summary>Returns the new symbol for a class.</summary>
    /// <param name="isTimed">Whether its sentences keep their positions.</param>
    public Token Define(Invention kind, Wordings wordings, UInt128 members, int roles, bool isTimed)
    {
        Token symbol = NewSymbol(kind);
        Token[] arguments = [.. Enumerable.Range(0, roles).Select(Tokens.Variable)];
        Token[] position = isTimed ? [TheorySymbols.At, Tokens.Variable(roles)] : [];
        var conclusion = new Sentence([.. Statement(symbol, Arguments(wordings, members, arguments)), .. position]);
        int[][] inside = [.. Wordings.MembersOf(members).Select(wording => wordings.Patterns[wording])];
        int[][] outside = [.. wordings.Patterns.Except(inside)];
        foreach (int[][] alike in inside.GroupBy(ShapeOf, UnitsComparer.Instance).Select(group => group.ToArray()))
        {
            foreach (int[][] choices in Shared(alike, inside, outside))
            {
                AddDefinition(choices, roles, position, conclusion);
            }
        }

        return symbol;
    }

    /// <param name="choices">The units that may stand in each place of the pattern. Several become a variable and a class of words.</param>
    private void AddDefinition(int[][] choices, int roles, Token[] position, Sentence conclusion)
    {
        // The roles have the first variables, and the position has the next.
        int lastVariable = roles;
        List<Token> variables = [.. Enumerable.Range(0, roles).Select(Tokens.Variable)];
        var memberships = new List<Sentence>();
        var wording = new List<int>();
        foreach (int[] units in choices)
        {
            wording.Add(units.Length == 1 ? units[0] : ~variables.Count);
            if (units.Length > 1)
            {
                variables.Add(NewVariable());
                memberships.Add(new Sentence([variables[^1], DefineWords(units)]));
            }
        }

        WrittenWording written = writer.Write([.. wording], [.. variables], NewVariable, guarded: roles);
        Definitions.Add(Rule.Create([new Sentence([.. written.Pattern, .. position]), .. memberships, .. written.Guards], conclusion));

        Token NewVariable()
        {
            lastVariable++;
            return Tokens.Variable(lastVariable);
        }
    }

    private static bool Fits(int[] wording, int[][] choices) =>
        wording.Length == choices.Length && wording.Zip(choices).All(place => place.Second.Contains(place.First));

    private Token NewSymbol(Invention kind)
    {
        _symbolCount++;
        return TheorySymbols.Invented(kind, _symbolCount - 1);
    }

    private int[] ShapeOf(int[] wording) =>
        Array.ConvertAll(wording, unit => unit >= 0 && lexicon.TypeOf(unit) != Lexicon.NoType ? lexicon.TypeOf(unit) : unit);

    /// <summary>
    /// Patterns that cover wordings of one shape, each as the units that may stand in each place. One pattern serves if it takes in no
    /// wording from outside the class. It then has the class's words from other shapes too where it can, so that shapes share a symbol.
    /// </summary>
    private IEnumerable<int[][]> Shared(int[][] alike, int[][] inside, int[][] outside)
    {
        int[][] own = [.. alike[0].Select((_, at) => alike.Select(wording => wording[at]).Distinct().ToArray())];
        int[] words = [.. inside.SelectMany(wording => wording).Where(unit => unit >= 0).Distinct()];
        int[][] widened = Array.ConvertAll(own, units => units.Length == 1 ? units : OfSameType(units[0]));
        foreach (int[][] choices in new[] { widened, own })
        {
            if (alike.Length >= MinWordingsToShare && !Array.Exists(outside, wording => Fits(wording, choices)))
            {
                return [choices];
            }
        }

        // Otherwise the wordings are parted by the place that has the fewest units.
        return alike.Length < MinWordingsToShare
            ? alike.Select(wording => Array.ConvertAll(wording, unit => new[] { unit }))
            : alike.GroupBy(wording => wording[Narrowest(own)]).SelectMany(part => Shared([.. part], inside, outside));

        int[] OfSameType(int unit) => Array.FindAll(words, word => lexicon.TypeOf(word) == lexicon.TypeOf(unit));

        static int Narrowest(int[][] choices) =>
            choices.Index().Where(place => place.Item.Length > 1).MinBy(place => place.Item.Length).Index;
    }

    private Token DefineWords(int[] units)
    {
        Token symbol = NewSymbol(Invention.Class);
        Definitions.AddRange(units.Order().Select(unit => Rule.Create([], new Sentence([.. lexicon.TextOf(unit).Tokens, symbol]))));
        return symbol;
    }
}
