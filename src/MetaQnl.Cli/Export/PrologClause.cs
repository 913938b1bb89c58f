using MetaQnl.Language;

namespace MetaQnl.Cli;

/// <summary>
/// Translates one rule into a Prolog clause. A variable of a rule stands for one or more words, which unification alone cannot match. So a
/// sentence becomes a list that is spelled out up to its first variable, and goals in the body deal with the rest: <c>words/3</c> takes a
/// phrase off the list for a variable that has no value yet, and <c>append/3</c> is used for one that has. The goals run from left to
/// right, so this type tracks which variables are bound so far. A rule that would need an unbound variable has no clause.
/// </summary>
internal sealed class PrologClause
{
    private readonly Model _model;
    private readonly Rule _rule;
    private readonly List<string> _body = [];

    /// <summary>How many of the names <c>List1</c>, <c>List2</c> and so on are taken.</summary>
    private int _listCount;

    public PrologClause(Model model, Rule rule)
    {
        _model = model;
        _rule = rule;
    }

    /// <summary>One bit for each variable of the rule that has a value by now.</summary>
    public uint Bound { get; set; }

    /// <summary>A clause that works from the conclusion's input to its output, or null if there is none.</summary>
    public static string? ForPairs(Model model, Rule rule) => new PrologClause(model, rule).TranslatePairs();

    /// <summary>A clause that derives the conclusion from known facts, or null if there is none.</summary>
    public static string? ForFacts(Model model, Rule rule) => new PrologClause(model, rule).TranslateFacts();

    /// <summary>The position of the first variable, or -1. Variables are the negative tokens.</summary>
    public static int IndexOfVariable(ReadOnlySpan<Token> tokens) => tokens.AsInts().IndexOfAnyInRange(int.MinValue, -1);

    private string? TranslatePairs()
    {
        string input = ListFor(InputOf(_rule.Conclusion));
        List<Sentence> remaining = [.. _rule.Premises];
        while (remaining.Count > 0)
        {
            // A premise can be called only when its input is known, and its output may give another premise its input.
            if (remaining.Find(premise => IsBound(InputOf(premise))) is not { } next)
            {
                return null;
            }

            remaining.Remove(next);
            AddCall(next);
        }

        if (!IsBound(_rule.Conclusion))
        {
            return null;
        }

        string output = ListFor(OutputOf(_rule.Conclusion));
        return WithHead(PairTerm(_rule.Conclusion, input, output));
    }

    /// <summary>The call stands after the goals that build its input, and before those that take its output apart.</summary>
    private void AddCall(Sentence premise)
    {
        string input = ListFor(InputOf(premise));
        int position = _body.Count;
        string output = ListFor(OutputOf(premise));
        _body.Insert(position, PairTerm(premise, input, output));
    }

    private string PairTerm(ReadOnlySpan<Token> pair, string input, string output)
    {
        Token separator = pair[SeparatorIndex(pair)];
        return separator == Token.MapsTo
            ? $"maps_to({input}, {output})"
            : $"in_class({PrologText.Term(separator, _model.Vocabulary)}, {input}, {output})";
    }

    /// <summary>Where the symbol between a pair's input and output stands. In a grammar, that symbol names the class.</summary>
    private int SeparatorIndex(ReadOnlySpan<Token> pair) => _model.Weights is null ? pair.Find(Token.MapsTo) : pair.SegmentLength();

    private ReadOnlySpan<Token> InputOf(ReadOnlySpan<Token> pair) => pair[..SeparatorIndex(pair)];

    private ReadOnlySpan<Token> OutputOf(ReadOnlySpan<Token> pair) => pair[(SeparatorIndex(pair) + 1)..];

    private string? TranslateFacts()
    {
        foreach (Sentence premise in _rule.Premises.Where(premise => !IsInequality(premise)))
        {
            AddLookup(premise, sentence => $"fact({sentence})");
        }

        if (!IsBound(_rule.Tokens))
        {
            return null;
        }

        foreach (Sentence inequality in _rule.Premises.Where(IsInequality))
        {
            int symbol = inequality.Tokens.Find(FixedTokens.IsNot);
            string left = ListFor(inequality.Tokens[..symbol]);
            string right = ListFor(inequality.Tokens[(symbol + 1)..]);
            _body.Add($"{left} \\== {right}");
        }

        string predicate = _model.Task.HasSets ? "fired" : "fact";
        string conclusion = ListFor(_rule.Conclusion);
        return WithHead($"{predicate}({conclusion})");
    }

    private bool IsInequality(Sentence premise) => _model.Task.HasSets && premise.Tokens.Contains(FixedTokens.IsNot);

    /// <summary>A premise whose variables are all bound is built and then looked up. Any other is looked up and then taken apart.</summary>
    /// <param name="lookup">Gives the goal that looks a list up.</param>
    public void AddLookup(Sentence premise, Func<string, string> lookup)
    {
        int start = _body.Count;
        bool isBound = IsBound(premise);
        string sentence = ListFor(premise);
        _body.Insert(isBound ? _body.Count : start, lookup(sentence));
    }

    public void Add(string goal) => _body.Add(goal);

    /// <summary>A list term for the pattern. The goals that tie its variables to that list are added to the body.</summary>
    public string ListFor(ReadOnlySpan<Token> pattern)
    {
        int firstVariable = IndexOfVariable(pattern);
        if (firstVariable < 0)
        {
            return PrologExport.Term(pattern, _model.Vocabulary);
        }

        string tail = ListFrom(pattern[firstVariable], pattern[(firstVariable + 1)..]);
        return PrologText.ListWithTail(pattern[..firstVariable], tail, _model.Vocabulary);
    }

    /// <summary>The name of a list that holds the variable's phrase and then the rest of the pattern.</summary>
    private string ListFrom(Token variable, ReadOnlySpan<Token> rest)
    {
        string name = NameOf(variable);
        bool wasBound = IsBound([variable]);
        Bound |= 1u << variable.VariableIndex;
        _listCount++;
        if (wasBound && rest.IsEmpty)
        {
            return name;
        }

        string list = $"List{_listCount}";
        int position = _body.Count;
        string restList = ListFor(rest);
        _body.Insert(position, wasBound ? $"append({name}, {restList}, {list})" : MatchGoal(name, list, restList));
        return list;
    }

    /// <summary>Binds a variable to a phrase at the start of a list. In a model of terms, the phrase must be a whole term.</summary>
    private string MatchGoal(string name, string list, string restList)
    {
        string goal = $"words({name}, {list}, {restList})";
        return _model.Text == TextMode.Terms ? $"{goal}, term({name})" : goal;
    }

    /// <summary>Prolog warns of a variable that a clause uses only once, unless its name starts with an underscore.</summary>
    public string NameOf(Token variable)
    {
        string name = Notation.NamedVariables(_rule).First(named => named.Variable == variable).Name;
        bool isSingleton = _rule.Tokens.Count(variable) == 1 && _model.Text != TextMode.Terms;
        return isSingleton ? $"_{name}" : name;
    }

    private bool IsBound(ReadOnlySpan<Token> tokens) => (tokens.VariableSet & ~Bound) == 0;

    public string WithHead(string head) => _body.Count == 0 ? $"{head}." : $"{head} :-\n    {string.Join(",\n    ", _body)}.";
}
