using MetaQnl.Learning;
using MetaQnl.Proving;

namespace MetaQnl;

/// <summary>The answer to one input or goal.</summary>
public sealed class Inference
{
    private readonly Answer _answer;

    internal Inference(Answer answer) => _answer = answer;

    /// <summary>The input or the goal in the model's words, with any variables filled in.</summary>
    public string Question => _answer.Question;

    /// <summary>
    /// An input's output or a question's answer, or null if there is none.
    /// For a goal: provable, unprovable, true, false, unknown or contradictory.
    /// </summary>
    public string? Answer => _answer.Text;

    /// <summary>Whether the input has an output, or the goal holds. A false statement has a proof too, but of its denial.</summary>
    public bool IsProved => _answer.IsProved;

    /// <summary>Whether the search ended at a limit without a proof, so that one may yet exist.</summary>
    public bool HitLimit => _answer.Cutoffs != Cutoffs.None;

    /// <summary>How many training questions the weakest rule of the proof helped to answer, where the model knows that.</summary>
    public long? Support => _answer.Support;

    /// <summary>How true a differentiable learner takes the goal to be, from 0 to 1.</summary>
    public double? Confidence => _answer.Confidence;

    /// <summary>The proof in numbered lines or, for a goal without one, the nearest attempt and what it lacked.</summary>
    public string Explanation => string.Join('\n', _answer.Reasons());

    /// <summary>The answer and its proof, as <c>metaqnl prove --as json</c> writes them.</summary>
    public string ToJson() => _answer.ToJson().ToJsonString();

    /// <summary>The <see cref="Answer"/>, or nothing.</summary>
    public override string ToString() => Answer ?? "";
}
