using System.Text.Json.Nodes;
using MetaQnl.Language;

namespace MetaQnl.Learning;

/// <summary>A question about the assumptions has one answer. A goal that is typed in full is still just provable or not.</summary>
internal sealed class QuestionsTask : TaskDefinition
{
    public override string DescribeData(TextMode text) => "questions with one answer";

    public override JsonObject ToJson(Answer answer) =>
        answer.IsToQuery ? new JsonObject { ["question"] = answer.Question, ["answer"] = answer.Text } : base.ToJson(answer);
}
