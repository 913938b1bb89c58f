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
                int variables = roles + 1;
                List<Sentence> memberships = [];
                Token[] allRoles = [.. arguments];
                int[] wording = Array.ConvertAll(choices, units => units.Length == 1 ? units[0] : NewRole(units));
                WrittenWording written = writer.Write(wording, allRoles, NewVariable, roles);
                Definitions.Add(Rule.Create([new Sentence([.. written.Pattern, .. position]), .. memberships, .. written.Guards], conclusion));

                Token NewVariable() => Tokens.Variable(variables++);

                int NewRole(int[] units)
                {
                    allRoles = [.. allRoles, NewVariable()];
                    memberships.Add(new Sentence([allRoles[^1], DefineWords(units)]));
                    return ~(allRoles.Length - 1);
                }
            }
        }

        return symbol;
    }

    private static bool Fits(int[] wording, int[][] choices) =>
        wording.Length == choices.Length && wording.Zip(choices).All(place => place.Second.Contains(place.First));

    private Token NewSymbol(Invention kind) => TheorySymbols.Invented(kind, _symbolCount++);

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

        int varying = Array.FindIndex(own, units => units.Length > 1);
        return varying < 0 || alike.Length < MinWordingsToShare
            ? alike.Select(wording => Array.ConvertAll(wording, unit => new[] { unit }))
            : alike.GroupBy(wording => wording[Narrowest(own)]).SelectMany(part => Shared([.. part], inside, outside));

        int[] OfSameType(int unit) => Array.FindAll(words, word => lexicon.TypeOf(word) == lexicon.TypeOf(unit));

        static int Narrowest(int[][] choices) => choices.Index().Where(place => place.Item.Length > 1).MinBy(place => place.Item.Length).Index;
    }

    private Token DefineWords(int[] units)
    {
        Token symbol = NewSymbol(Invention.Class);
        Definitions.AddRange(units.Order().Select(unit => Rule.Create([], new Sentence([.. lexicon.TextOf(unit).Tokens, symbol]))));
        return symbol;
    }
}
