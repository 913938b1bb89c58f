using System.Text.Json.Nodes;
using MetaQnl.Language;

namespace MetaQnl.Learning;

/// <summary>
/// A task, as users meet it: what its data is called, and how its answers are worded. The defaults suit a goal that is provable or not.
/// What provers need to know of a task is in <see cref="TaskTraits"/>.
/// </summary>
internal abstract class TaskDefinition
{
    public const string Provable = "provable";
    public const string Unprovable = "unprovable";

    /// <summary>The answer to a question that has no proof.</summary>
    public virtual string? UnprovedText => Unprovable;

    /// <summary>The one list of tasks.</summary>
    public static TaskDefinition Of(TaskKind kind) =>
        kind switch
        {
            TaskKind.Pairs => new PairsTask(),
            TaskKind.Entailment => new EntailmentTask(),
            TaskKind.Truth => new TruthTask(),
            TaskKind.Analysis => new AnalysisTask(),
            TaskKind.Transitions => new TransitionsTask(),
            TaskKind.Relations => new RelationsTask(),
            TaskKind.Questions => new QuestionsTask(),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    /// <summary>What a file of this task holds, for messages.</summary>
    public abstract string DescribeData(TextMode text);

    /// <summary>What it means for this sentence to be proved.</summary>
    public virtual Answer AnswerOf(Model model, Sentence proved) => new(model.Task, model.Plain(proved), Provable, IsProved: true);

    /// <summary>An answer that is a set, as one line.</summary>
    public virtual string TextOf(SetAnswer set) => string.Join(", ", set.Members);

    /// <summary>The keys of an answer's JSON that hold the question and the answer.</summary>
    public virtual JsonObject ToJson(Answer answer) => new() { ["goal"] = answer.Question, ["answer"] = answer.Text };

    /// <summary>A line of a proof, for people.</summary>
    public virtual string Readable(string line) => line;

    /// <summary>Why a rule that the user gave cannot have this sentence, or null if it can.</summary>
    public virtual string? FaultOfKnown(Sentence sentence) =>
        sentence.Tokens.Contains(Token.MapsTo) ? "this rule is about inputs and outputs, but the data is not" : null;
}
