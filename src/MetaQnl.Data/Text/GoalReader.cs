using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// Reads a goal and assumptions that a person typed for a model. The special symbols of the model's task are added unless
/// they are written out. Only a goal can have variables.
/// </summary>
internal sealed class GoalReader(Model model)
{
    private readonly Tokeniser _tokeniser = new(model.Vocabulary, model.Text);
    private readonly HashSet<string> _symbols =
    [
        .. Enumerable
            .Range(0, model.Vocabulary.Count)
            .Select(index => model.Vocabulary[index])
            .Where(token => token.IsSpecial)
            .Select(token => model.Vocabulary.Write([token])),
    ];

    public Question Question(string text)
    {
        Sentence goal = _tokeniser.ReadNotation(text, "the goal", item => Notation.IsVariable(item) || _symbols.Contains(item));
        Sentence[] goals = model.Task switch
        {
            TaskKind.Pairs when !goal.Tokens.Contains(Token.MapsTo) => goal.Tokens.VariableCount < Limits.Variables
                ? [Pairs.Query(goal)]
                : throw new InputException($"an input has fewer than {Limits.Variables} variables"),
            TaskKind.Truth when !goal.Tokens[0].IsSpecial => [Marked(Token.True, goal), Marked(Token.False, goal)],
            _ => [goal],
        };

        // A statement with variables asks for a true instance. That others are false is no answer.
        return new([.. goals.Take(goal.Tokens.IsConcrete ? 2 : 1).Select(sentence => new Goal(sentence, Provable: true, []))]);
    }

    public Sentence Assumption(string text)
    {
        Sentence assumption = _tokeniser.ReadNotation(text, "an assumption", _symbols.Contains);
        return model.Task == TaskKind.Truth && !assumption.Tokens[0].IsSpecial ? Marked(Token.True, assumption) : assumption;
    }

    /// <summary>The sentences of one line of a theory. In English there may be several.</summary>
    public Sentence[] Assumptions(string line, Place place)
    {
        try
        {
            return [.. (model.Text == TextMode.English ? English.Sentences(line) : [line]).Select(Assumption)];
        }
        catch (InputException fault)
        {
            throw fault.At(place);
        }
    }

    private static Sentence Marked(Token mark, Sentence sentence) => new([mark, .. sentence.Tokens]);
}
