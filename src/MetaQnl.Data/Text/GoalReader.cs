using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// Reads a goal and assumptions that a person typed for a model. The special symbols of the model's task are added unless
/// they are written out. Only a goal can have variables, and their names do not start with a digit, so <c>[1]</c> is a word.
/// </summary>
internal sealed class GoalReader(Model model)
{
    private readonly Tokeniser _tokeniser = new(model.Vocabulary, model.Tokenisation);
    private readonly HashSet<string> _symbols =
    [
        .. Enumerable
            .Range(0, model.Vocabulary.Count)
            .Select(index => model.Vocabulary[index])
            .Where(token => token.IsSpecial)
            .Select(token => model.Vocabulary.WriteWords([token])),
    ];

    /// <summary>
    /// Usually one question. In a table of states a variable and its value are one word, so <c>x=[X]</c> is a question for each value that
    /// the rules can give.
    /// </summary>
    public IEnumerable<Question> Alternatives(string text)
    {
        if (model.Task.HasQueries)
        {
            return QueryAlternatives(text);
        }

        bool isTable = model.Task.HasStates && model.Text != TextMode.Terms;
        if (!isTable || text.Split('=', 2) is not [var name, var value] || !IsVariable(Spaces.Collapse(value)))
        {
            return [Question(text)];
        }

        string start = $"{Spaces.Collapse(name)}=";
        IEnumerable<string> heads = model.Rules.Select(rule => model.Plain(rule.Conclusion[1..]));
        return heads.Where(head => head.StartsWith(start, StringComparison.Ordinal)).Distinct().DefaultIfEmpty(text).Select(Question);
    }

    public Sentence Assumption(string text)
    {
        if (model.Strings is not null)
        {
            throw new InputException("a model of string rules takes no assumptions");
        }

        if (model.Task.HasStates || model.Task.HasObjects)
        {
            return model.Task.HasObjects ? FactReader.Read(text, model.Vocabulary) : Atom(text, "an assumption", null);
        }

        Sentence assumption = _tokeniser.ReadNotation(text, "an assumption", _symbols.Contains);
        return model.Task.HasTruthValues && !assumption.Tokens[0].IsSpecial ? Prefixed(Token.True, assumption) : assumption;
    }

    /// <summary>The sentences of one line of a theory. In English there may be several.</summary>
    public Sentence[] Assumptions(string line, Place place)
    {
        bool isProse = model.Text.IsEnglish || model.Values("encoder").Any();
        IEnumerable<string> sentences = isProse ? English.Sentences(line) : [line];
        try
        {
            return [.. sentences.Select(Assumption)];
        }
        catch (InputException fault)
        {
            throw fault.At(place);
        }
    }

    /// <summary>The facts of a file about objects, without its labels.</summary>
    public Sentence[] Facts(DataFile file) => [.. file.ReadAll(model).SelectMany(example => example.Assumptions)];

    private static bool IsVariable(string item) => Notation.IsVariable(item) && !char.IsAsciiDigit(item[1]);

    private static Question Asking(params Sentence[] goals) =>
        new(Array.ConvertAll(goals, goal => new Goal(goal, Provable: true, Steps: [])));

    private Question Question(string text)
    {
        if (model.Task.HasStates)
        {
            return Asking(Prefixed(FixedTokens.Next, Atom(text, "the goal", new NotationReader(model.Vocabulary))));
        }

        bool hasOwnSides = model.Tokenisation != Tokenisation.Of(model.Text);
        Sentence goal = hasOwnSides ? SideBySide(text) : _tokeniser.ReadNotation(text, "the goal", IsNotation);
        if (model.Task.HasOutputs && !goal.Tokens.Contains(Token.MapsTo))
        {
            // The output takes one more variable.
            if (goal.Tokens.VariableCount >= InputLimits.MaxVariables)
            {
                throw new InputException($"an input has fewer than {InputLimits.MaxVariables} variables");
            }

            return Asking(Pairs.Query(goal));
        }

        if (!model.Task.HasTruthValues || goal.Tokens[0].IsSpecial)
        {
            return Asking(goal);
        }

        // A statement with variables asks for a true instance. That others are false is no answer.
        return goal.Tokens.IsConcrete
            ? Asking(Prefixed(Token.True, goal), Prefixed(Token.False, goal))
            : Asking(Prefixed(Token.True, goal));
    }

    /// <summary>
    /// Text with a blank or one variable asks for what stands there. Other text is either a question or a goal in full. It is first taken
    /// for a question if a rule answers questions like it, or if it ends with a question mark.
    /// </summary>
    private Question[] QueryAlternatives(string text)
    {
        if (QuestionReader.HasBlank(text))
        {
            return [QuestionReader.Read(text, answer: null, _tokeniser)];
        }

        string symbol = model.Vocabulary.WriteWords([TheorySymbols.Answer]);
        if (text.Split($" {symbol} ", 2) is [var asked, var answer])
        {
            Question question = QuestionReader.Read(asked, IsVariable(answer.Trim()) ? null : answer, _tokeniser);
            return [question.Goals[0].Sentence.Tokens.IsConcrete ? question with { Query = null } : question];
        }

        Sentence goal = _tokeniser.ReadNotation(text, "the goal", IsNotation);
        if (!goal.Tokens.IsConcrete)
        {
            bool hasOneVariable = goal.Tokens.ToArray().Count(token => token.IsVariable) == 1;
            return [Asking(goal) with { Query = hasOneVariable ? goal : null }];
        }

        Sentence query = Queries.Of(goal);
        bool isQuestion = text.TrimEnd().EndsWith('?') || model.Rules.Any(rule => AnswersQuestion(rule, goal));
        return isQuestion ? [Asking(query) with { Query = query }, Asking(goal)] : [Asking(goal)];
    }

    private static bool AnswersQuestion(Rule rule, Sentence question)
    {
        int symbol = rule.Conclusion.Find(TheorySymbols.Answer);
        return symbol > 0 && new Sentence(rule.Conclusion[..symbol].Renumbered()).Covers(question);
    }

    private bool IsNotation(string item) => IsVariable(item) || _symbols.Contains(item);

    /// <summary>
    /// A pair whose two sides are read each in its own way. All of it is text, but for an output that is just a variable.
    /// </summary>
    private Sentence SideBySide(string text)
    {
        string[] sides = text.Split($" {model.Vocabulary.WriteWords([Token.MapsTo])} ", 2);
        Sentence input = _tokeniser.ReadInput(sides[0]);
        return sides is [_, var output] && !IsVariable(output)
            ? Pairs.Join(input, _tokeniser.ReadOutput(output))
            : input;
    }

    private static Sentence Prefixed(Token prefix, Sentence sentence) => new([prefix, .. sentence.Tokens]);

    private Sentence Atom(string text, string what, NotationReader? variables)
    {
        if (model.Text == TextMode.Terms)
        {
            return new TermReader(model.Vocabulary, variables).Read(text, what);
        }

        if (text.Split('=', 2) is not [var name, var value])
        {
            throw new InputException($"{what} must be a variable and its value, such as a=1, not {Spelling.Quote(text)}");
        }

        return new Sentence([StateTableFormat.Atom($"{Spaces.Collapse(name)}=", value, model.Vocabulary)]);
    }
}
