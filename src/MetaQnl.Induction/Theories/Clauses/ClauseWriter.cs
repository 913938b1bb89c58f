using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Writes one clause as rules. A class of several wordings becomes an invented symbol with a rule for each wording, and so does a chain,
/// with one more rule that joins two links. A clause that takes its latest row concludes an invented state, and a second rule gives the
/// state that no later one has replaced.
/// </summary>
internal sealed class ClauseWriter
{
    private readonly InstanceTable _table;
    private readonly Skeleton _skeleton;
    private readonly Clause _clause;
    private readonly Stories _stories;
    private readonly WordingWriter _wordings;
    private readonly List<Sentence> _premises = [];
    private readonly ClassWriter _classes;

    /// <summary>By literal, the symbol of its class, if it has one.</summary>
    private readonly Token?[] _symbols;

    private int _variableCount;

    private ClauseWriter(Clause clause, InstanceTable table, Stories stories, bool writesGuards)
    {
        _table = table;
        _skeleton = table.Skeleton;
        _clause = clause;
        _stories = stories;
        _wordings = new WordingWriter(stories, writesGuards);
        _classes = new ClassWriter(_wordings, stories.Lexicon);
        _symbols = new Token?[_skeleton.Literals.Length];

        // The skeleton's variables come first, and then one for the position of each literal.
        _variableCount = _skeleton.Types.Length + _skeleton.Literals.Length;
    }

    /// <summary>The rules, of which the first concludes the target. Null if they would be beyond the limits of a rule.</summary>
    /// <param name="answer">The units of the answer, if the clause spells it out.</param>
    public static Rule[]? Write(Clause clause, int[]? answer, InstanceTable table, Stories stories, bool writesGuards)
    {
        var writer = new ClauseWriter(clause, table, stories, writesGuards);
        foreach (Condition condition in clause.Conditions)
        {
            writer.Add(condition);
        }

        // A state needs a variable for each of the answer's, and its position.
        bool fits = writer._variableCount + table.Skeleton.Types.Length < InputLimits.MaxVariables;
        return fits && writer._premises.Count <= InputLimits.MaxPremises ? writer.Conclude(answer ?? table.Skeleton.Target.Answer) : null;
    }

    private static Token[] Variables(int[] numbers) => Array.ConvertAll(numbers, Tokens.Variable);

    private Token[] StatementOf(Token symbol, Condition condition, Token[] byRole) =>
        ClassWriter.Statement(symbol, ClassWriter.Arguments(condition.WordingsIn(_table), condition.Class, byRole));

    private Token PositionOf(int literal) => Tokens.Variable(_skeleton.Types.Length + literal);

    private Token NewVariable()
    {
        _variableCount++;
        return Tokens.Variable(Math.Min(_variableCount, InputLimits.MaxVariables) - 1);
    }

    private bool NeedsPosition(int literal) =>
        _clause.LatestBy == literal
        || _clause.Conditions.Any(condition =>
            condition.Kind switch
            {
                ConditionKind.Before => condition.First == literal || condition.Second == literal,
                ConditionKind.Absent => _table.Surroundings[condition.First] is { } around
                    && (around.After == literal || around.Before == literal),
                _ => false,
            }
        );

    private void Add(Condition condition)
    {
        switch (condition.Kind)
        {
            case ConditionKind.Worded:
                AddLiteral(condition);
                break;
            case ConditionKind.Before:
                _premises.Add(new Sentence([PositionOf(condition.First), TheorySymbols.Before, PositionOf(condition.Second)]));
                break;
            case ConditionKind.Differ:
                _premises.Add(new Sentence([Tokens.Variable(condition.First), TheorySymbols.IsNot, Tokens.Variable(condition.Second)]));
                break;
            case ConditionKind.Present:
                _premises.Add(new Sentence(PatternOf(condition, _table.Surroundings[condition.First].Variables, isTimed: false)));
                break;
            default:
                AddException(condition);
                break;
        }
    }

    private void AddLiteral(Condition condition)
    {
        Literal literal = _skeleton.Literals[condition.First];
        bool isTimed = NeedsPosition(condition.First);
        Token[] pattern = literal.IsChain ? ChainOf(condition, literal) : PatternOf(condition, literal.Variables, isTimed);
        _symbols[condition.First] = Array.Exists(pattern, TheorySymbols.IsInvented) ? Array.Find(pattern, TheorySymbols.IsInvented) : null;
        _premises.Add(new Sentence(isTimed ? [.. pattern, TheorySymbols.At, PositionOf(condition.First)] : pattern));
    }

    private Token[] ChainOf(Condition condition, Literal literal)
    {
        Token symbol = _classes.Define(Invention.Chain, condition.WordingsIn(_table), condition.Class, roles: 2, isTimed: false);
        _classes.Definitions.Add(Rule.Create([Link(0, 1), Link(1, 2)], Link(0, 2)));
        return StatementOf(symbol, condition, Variables(literal.Variables));

        Sentence Link(int from, int to) => new(ClassWriter.Statement(symbol, Variables([from, to])));
    }

    /// <summary>A pattern for the sentences of a class. Any guards are added to the premises.</summary>
    private Token[] PatternOf(Condition condition, int[] variables, bool isTimed)
    {
        if (UInt128.PopCount(condition.Class) > 1)
        {
            Token symbol = _classes.Define(Invention.Class, condition.WordingsIn(_table), condition.Class, variables.Length, isTimed);
            return StatementOf(symbol, condition, Variables(variables));
        }

        int[] wording = condition.WordingsIn(_table).Patterns[Wordings.FirstOf(condition.Class)];
        WrittenWording written = _wordings.Write(wording, Variables(variables), NewVariable, variables.Length);

        // The variables of an exception are bound to nothing, so they cannot be guarded.
        if (condition.Kind != ConditionKind.Absent)
        {
            _premises.AddRange(written.Guards);
        }

        return written.Pattern;
    }

    private void AddException(Condition condition)
    {
        Surrounding around = _table.Surroundings[condition.First];
        List<Token> exception =
        [
            TheorySymbols.Unless,
            .. LikeLiteral(condition) ?? PatternOf(condition, around.Variables, around.HasWindow),
        ];
        if (around.After >= 0)
        {
            exception.AddRange([TheorySymbols.After, PositionOf(around.After)]);
        }

        if (around.Before >= 0)
        {
            exception.AddRange([TheorySymbols.Before, PositionOf(around.Before)]);
            _premises.Add(new Sentence([PositionOf(around.After), TheorySymbols.Before, PositionOf(around.Before)]));
        }

        _premises.Add(new Sentence([.. exception]));
    }

    /// <summary>The exception in the symbol of the literal that it follows, if both are about the same sentences. Otherwise null.</summary>
    private Token[]? LikeLiteral(Condition condition)
    {
        Surrounding around = _table.Surroundings[condition.First];
        if (around.After < 0 || _symbols[around.After] is not { } symbol)
        {
            return null;
        }

        int[] variables = _skeleton.Literals[around.After].Variables;
        HashSet<int[]> ofLiteral = new(UnitsComparer.Instance);
        foreach (int wording in Wordings.MembersOf(_clause.Conditions[around.After].Class))
        {
            ofLiteral.Add(Array.ConvertAll(_table.LiteralWordings[around.After].Patterns[wording], InRolesOfException));
        }

        if (!ofLiteral.SetEquals(Wordings.MembersOf(condition.Class).Select(wording => around.Wordings.Patterns[wording])))
        {
            return null;
        }

        Token[] byRole = [.. variables.Select(variable => around.Variables.Contains(variable) ? Tokens.Variable(variable) : NewVariable())];
        return StatementOf(symbol, _clause.Conditions[around.After], byRole);

        int InRolesOfException(int unit)
        {
            if (unit >= 0 || unit == Wordings.FreeGap)
            {
                return unit;
            }

            int role = Array.IndexOf(around.Variables, variables[~unit]);
            return role < 0 ? Wordings.FreeGap : ~role;
        }
    }

    private Rule[] Conclude(int[]? answer)
    {
        ClauseTarget target = _skeleton.Target;
        Token[] variables = Variables([.. Enumerable.Range(0, target.Types.Length)]);
        var head = new Sentence([.. target.Head.SelectMany(unit => IsBlank(unit) ? answer!.SelectMany(TokensOf) : TokensOf(unit))]);
        if (_clause.LatestBy < 0)
        {
            return [Rule.Create([.. _premises], head), .. _classes.Definitions];
        }

        Token symbol = TheorySymbols.Invented(Invention.State, 0);
        Token position = PositionOf(_clause.LatestBy);
        var state = new Sentence([.. ClassWriter.Statement(symbol, variables), TheorySymbols.At, position]);
        Token[] other = ClassWriter.Statement(
            symbol,
            [.. variables.Select((variable, at) => at < target.HeadVariables ? variable : NewVariable())]
        );
        var noLater = new Sentence([TheorySymbols.Unless, .. other, TheorySymbols.After, position]);
        return [Rule.Create([state, noLater], head), Rule.Create([.. _premises], state), .. _classes.Definitions];

        bool IsBlank(int unit) => unit >= 0 && _stories.Lexicon.TextOf(unit).Tokens[0].IsVariable;
        IEnumerable<Token> TokensOf(int unit) => unit < 0 ? [Tokens.Variable(~unit)] : _stories.Lexicon.TextOf(unit).Tokens.ToArray();
    }
}
