using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>How some rules do on one example.</summary>
/// <param name="Wrong">The goals that come out wrong, numbered within the example.</param>
/// <param name="WronglyProved">How many of those come with a proof.</param>
/// <param name="CutOff">The number of its goals if the search ran into a limit, and otherwise 0.</param>
internal readonly record struct ExampleOutcome(int[] Wrong, int WronglyProved, int CutOff)
{
    /// <summary>The cutoffs that rules which derive without end run into.</summary>
    public const Cutoffs Endless = Cutoffs.Depth | Cutoffs.Sentences | Cutoffs.SentenceLength | Cutoffs.Work;

    public static ExampleOutcome Of(Example example, ModelProver prover)
    {
        if (example.Questions.Length == 0)
        {
            return new ExampleOutcome([], WronglyProved: 0, CutOff: 0);
        }

        ProofGraph graph = prover.Answer(example);
        var wrong = new List<int>();
        int number = 0;
        foreach (Goal goal in example.Questions.SelectMany(question => question.Goals))
        {
            bool isProved = graph.AnswersTo(number) is [var first, ..] && graph.Sentences[first].Same(goal.Sentence);
            if (isProved != goal.Provable)
            {
                wrong.Add(number);
            }

            number++;
        }

        int wronglyProved = wrong.Count(goal => !graph.AnswersTo(goal).IsEmpty);
        return new ExampleOutcome([.. wrong], wronglyProved, (graph.Cutoffs & Endless) == 0 ? 0 : number);
    }
}
