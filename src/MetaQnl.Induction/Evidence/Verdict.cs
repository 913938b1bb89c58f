using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>How a model did on some examples: its score, and the counts that the loss is made of.</summary>
internal sealed class Verdict
{
    public Score Score { get; init; } = new();

    public long Examples { get; set; }

    /// <summary>Provable goals that have no proof.</summary>
    public long Unproved { get; set; }

    /// <summary>Unprovable goals that have one.</summary>
    public long WronglyProved { get; set; }

    /// <summary>Adds an example, and says whether it was answered rightly.</summary>
    public bool Add(Example example, Reasoner reasoner)
    {
        Examples++;
        if (reasoner.Mark(example, Score))
        {
            return true;
        }

        // The loss asks for any proof, where the score of a pair asks for the first.
        ProofGraph graph = reasoner.Prove(example);
        foreach ((int index, Goal goal) in example.Questions.SelectMany(question => question.Goals).Index())
        {
            bool proved = graph.AnswersTo(index).Length > 0;
            Unproved += goal.Provable && !proved ? 1 : 0;
            WronglyProved += !goal.Provable && proved ? 1 : 0;
        }

        return false;
    }

    public void Add(Verdict other)
    {
        Score.Add(other.Score);
        Examples += other.Examples;
        Unproved += other.Unproved;
        WronglyProved += other.WronglyProved;
    }
}
