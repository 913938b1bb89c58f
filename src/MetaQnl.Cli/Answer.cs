using System.Text.Json.Nodes;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Cli;

/// <summary>The answer to one question, in the user's words.</summary>
/// <param name="Question">The input or the goal.</param>
/// <param name="Text">The output or the verdict. It is null where an input has no output.</param>
/// <param name="IsProved">Whether the question holds as it was asked. A false statement has a proof, but of its denial.</param>
/// <param name="Cutoffs">Why a missing proof may yet exist.</param>
internal sealed record Answer(
    TaskKind Task,
    string Question,
    string? Text,
    bool IsProved,
    Proof? Proof = null,
    Cutoffs Cutoffs = Cutoffs.None
)
{
    public const string Contradictory = "contradictory";

    /// <summary>The statement about a closed world that <see cref="Text"/> answers. Its goal is the statement without any denial.</summary>
    public string? Asked { get; private init; }

    public static Answer Given(TaskKind task, Question question, ProofGraph graph, int firstGoal, Vocabulary words, bool withProof)
    {
        int[] facts =
        [
            .. Enumerable
                .Range(firstGoal, question.Goals.Length)
                .Select(goal => graph.AnswersTo(goal) is [var first, ..] ? first : -1)
                .Where(fact => fact >= 0),
        ];
        Answer answer =
            facts.Length == 0
                ? Unproved(task, question, words) with
                {
                    Cutoffs = graph.Cutoffs,
                }
                : Of(task, graph.SentenceOf(facts[0]), words) with
                {
                    Proof = withProof ? Proof.Of(graph, facts[0], words) : null,
                };
        return facts.Length > 1 ? answer with { Text = Contradictory } : answer.AsAsked(question, words);
    }

    public static Answer Expected(TaskKind task, Question question, Vocabulary words) =>
        (
            Array.Find(question.Goals, goal => goal.Provable) is { } goal ? Of(task, goal.Sentence, words) : Unproved(task, question, words)
        ).AsAsked(question, words);

    /// <summary>What it means for this sentence to be proved.</summary>
    public static Answer Of(TaskKind task, Sentence proved, Vocabulary words) =>
        task switch
        {
            TaskKind.Pairs => new(task, Plain(Pairs.Input(proved), words), Plain(Pairs.Output(proved), words), true),
            TaskKind.Truth when proved.Tokens[0] == Token.False => new(task, Plain(proved.Tokens[1..], words), "false", false),
            TaskKind.Truth when proved.Tokens[0] == Token.True => new(task, Plain(proved.Tokens[1..], words), "true", true),
            _ => new(task, Plain(proved, words), "provable", true),
        };

    public JsonObject ToJson()
    {
        JsonObject json =
            Task == TaskKind.Pairs ? new() { ["input"] = Question, ["output"] = Text } : new() { ["goal"] = Question, ["answer"] = Text };
        json["proved"] = IsProved;
        if (Asked is not null)
        {
            json["asked"] = Asked;
        }

        if (Cutoffs != Cutoffs.None)
        {
            json["cutoffs"] = CutoffText.ToJson(Cutoffs);
        }

        if (Proof is not null)
        {
            json["proof"] = ProofJson.Write(Proof);
        }

        return json;
    }

    private static Answer Unproved(TaskKind task, Question question, Vocabulary words)
    {
        Answer asked = Of(task, question.Goals[0].Sentence, words);
        return asked with
        {
            Text = task switch
            {
                TaskKind.Pairs => null,
                TaskKind.Truth => "unknown",
                _ => "unprovable",
            },
            IsProved = false,
        };
    }

    private Answer AsAsked(Question question, Vocabulary words) =>
        question.Closed is not { } statement
            ? this
            : this with
            {
                Asked = Plain(statement.Text, words),
                Text = IsProved != statement.IsDenial ? "true" : "false",
            };

    private static string Plain(ReadOnlySpan<Token> tokens, Vocabulary words) =>
        string.Join(' ', tokens.ToArray().Select(token => token.IsWord ? words.NameOf(token) : words.Write([token])));
}
