using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>How some rules do on one example.</summary>
/// <param name="Wrong">The goals that come out wrong, numbered within the example.</param>
/// <param name="CutOff">All its goals if the search ran into a limit, and otherwise 0.</param>
internal readonly record struct ExampleOutcome(int[] Wrong, int WronglyProved, int CutOff)
{
    private const Cutoffs Endless = Cutoffs.Depth | Cutoffs.Sentences | Cutoffs.SentenceLength | Cutoffs.Work;

    public static ExampleOutcome Of(Example example, ModelProver prover)
    {
        ProofGraph graph = prover.Answer(example);
        var wrong = new List<int>();
        int number = 0;
        int wronglyProved = 0;
        foreach (Question question in example.Questions)
        {
            foreach (Goal goal in question.Goals)
            {
                bool isProved = graph.AnswersTo(number) is [var first, ..] && graph.Sentences[first].Same(goal.Sentence);
                if (isProved != goal.Provable)
                {
                    wrong.Add(number);
                    wronglyProved += graph.AnswersTo(number).IsEmpty ? 0 : 1;
                }

                number++;
            }
        }

        return new ExampleOutcome([.. wrong], wronglyProved, (graph.Cutoffs & Endless) == 0 ? 0 : number);
    }
}

/// <summary>
/// Some rules, with how they do on each example of a sample. An exception can turn any answer either way, so revisions are judged by
/// proving with the revised rules. It never changes, and threads may share it.
/// </summary>
internal sealed class ScoredRules
{
    /// <summary>A trial ends once it has made so many more mistakes than it has mended, or has cut off so many more searches.</summary>
    private const int MaxExtraMistakes = 32;
    private const int MaxExtraCutOffs = 8;

    private readonly SearchSample _sample;

    public ScoredRules(Rule[] rules, SearchSample sample)
    {
        _sample = sample;
        Rules = rules;
        var prover = new ModelProver(sample.Compile(rules));
        Outcomes = Array.ConvertAll(sample.Examples, example => ExampleOutcome.Of(example, prover));
        Mistakes = Outcomes.Sum(outcome => outcome.Wrong.Length);
        CutOff = Outcomes.Sum(outcome => outcome.CutOff);
    }

    public Rule[] Rules { get; }

    public ExampleOutcome[] Outcomes { get; }

    public int Mistakes { get; }

    public int CutOff { get; }

    public double Bits => BitsOf(Rules, Mistakes, CutOff);

    /// <summary>
    /// The bits that a revision saves, or 0 if it saves none. It is an estimate, since examples that the changed rules seem to have
    /// nothing to do with are passed over.
    /// </summary>
    public double GainOf(Revision revision)
    {
        if (revision.ApplyTo(Rules, _sample.Given) is not { } revised || revised.SequenceEqual(Rules))
        {
            return 0;
        }

        int[] affected = _sample.ExamplesFor([.. revised.Except(Rules), .. Rules.Except(revised)]);
        var prover = new ModelProver(_sample.Compile(revised));

        // The counts start as if everything were mended, so the gain only falls, and the trial ends as soon as it is gone.
        int mistakes = Mistakes - affected.Sum(index => Outcomes[index].Wrong.Length);
        int cutOff = CutOff - affected.Sum(index => Outcomes[index].CutOff);
        int extraMistakes = 0;
        int extraCutOffs = 0;
        foreach (int index in affected.OrderBy(index => Outcomes[index].Wrong.Length == 0))
        {
            if (BitsOf(revised, mistakes, cutOff) >= Bits || extraMistakes > MaxExtraMistakes || extraCutOffs > MaxExtraCutOffs)
            {
                return 0;
            }

            ExampleOutcome outcome = ExampleOutcome.Of(_sample.Examples[index], prover);
            mistakes += outcome.Wrong.Length;
            cutOff += outcome.CutOff;
            extraMistakes += outcome.Wrong.Length - Outcomes[index].Wrong.Length;
            extraCutOffs += Math.Sign(outcome.CutOff) - Math.Sign(Outcomes[index].CutOff);
        }

        return Math.Max(0, Bits - BitsOf(revised, mistakes, cutOff));
    }

    /// <summary>The revised rules if their description is shorter, and otherwise these.</summary>
    public ScoredRules Try(Revision revision)
    {
        if (GainOf(revision) <= 0)
        {
            return this;
        }

        var revised = new ScoredRules(revision.ApplyTo(Rules, _sample.Given)!, _sample);
        return revised.Bits < Bits ? revised : this;
    }

    private double BitsOf(Rule[] rules, int mistakes, int cutOff) =>
        TheoryLength.Of(rules) + TheoryLength.OfMistakes(mistakes, _sample.GoalCount) + TheoryLength.OfCutOff(cutOff);
}
