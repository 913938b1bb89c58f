using System.Text.Json;
using System.Text.RegularExpressions;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>What ProofWriter and RuleTaker share: English theories, and statements that are true, false or unknown in them.</summary>
internal abstract partial class TheoryFormat : JsonFormat
{
    public override TextMode DefaultText => TextMode.English;

    /// <summary>In an open world a statement has two goals, that it is true and that it is false, and at most one is provable.</summary>
    /// <param name="answer">Null if it is unknown.</param>
    /// <param name="stepsTo">Gives the steps to the provable goal.</param>
    protected static Question OpenQuestion(string text, bool? answer, int? depth, Tokeniser tokeniser, Func<Sentence, Rule[]> stepsTo)
    {
        Sentence claim = tokeniser.Read(text, "a question", Token.True);
        var denial = new Sentence([Token.False, .. claim.Tokens[1..]]);
        Goal[] goals = [GoalOf(claim, provable: answer == true, stepsTo), GoalOf(denial, provable: answer == false, stepsTo)];
        return new Question(goals, answer is null ? null : depth);
    }

    /// <summary>In a closed world what cannot be proved is false, so the one goal is the statement without its "not".</summary>
    protected static Question ClosedQuestion(string text, bool answer, int? depth, Tokeniser tokeniser, Func<Sentence, Rule[]> stepsTo)
    {
        string positive = Negation().Replace(text, Affirm, count: 1);
        bool isDenial = positive != text;
        Sentence claim = tokeniser.Read(positive, "a question", Token.True);
        Goal goal = GoalOf(claim, provable: answer != isDenial, stepsTo);
        return new Question([goal], depth, new ClosedStatement(tokeniser.Read(text, "a question"), isDenial));
    }

    /// <summary>The depth of a question. The published files leave it empty where it is not known.</summary>
    protected static int? DepthIn(JsonElement? owner) =>
        owner?.Optional("QDep") is { } depth && depth.ToString() != "" ? depth.AsCount("\"QDep\"") : null;

    private static Goal GoalOf(Sentence sentence, bool provable, Func<Sentence, Rule[]> stepsTo)
    {
        Rule[] steps = provable ? stepsTo(sentence) : [];
        return new Goal(sentence, provable, steps);
    }

    /// <summary>What replaces a negation: "does not like" becomes "likes", and any other "not" is dropped.</summary>
    private static string Affirm(Match negation)
    {
        if (negation.Groups["verb"] is { Success: true } verb)
        {
            return Inflection.ThirdPerson(verb.Value);
        }

        return negation.Groups["will"].Success ? "will" : negation.Groups["kept"].Value;
    }

    [GeneratedRegex(
        @"\bdoes( not|n['’]t) (?<verb>\w+)|\bdo( not|n['’]t) |\b(?<kept>can)(not|['’]t)\b|\b(?<will>won['’]t)\b|( not|n['’]t)\b"
    )]
    private static partial Regex Negation();
}
