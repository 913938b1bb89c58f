using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>
/// Some rules, with how they do on each example of a sample. An exception can turn any answer either way, so revisions are judged by
/// proving with the revised rules. It never changes, and threads may share it.
/// </summary>
internal sealed class ScoredRules
{
    /// <summary>Rules that cut off the searches of so many more examples derive without end, and are given up.</summary>
    public const int MaxExtraCutOffs = 8;

    /// <summary>A trial ends once it has made so many more mistakes than it has mended.</summary>
    private const int MaxExtraMistakes = 32;

    private readonly SearchSample _sample;

    private ScoredRules(Rule[] rules, ExampleOutcome[] outcomes, SearchSample sample)
    {
        _sample = sample;
        Rules = rules;
        Outcomes = outcomes;
        Mistakes = outcomes.Sum(outcome => outcome.Wrong.Length);
        CutOff = outcomes.Sum(outcome => outcome.CutOff);
        Bits = BitsOfRules(rules) + BitsOfAnswers(Mistakes, CutOff);
    }

    public Rule[] Rules { get; }

    public ExampleOutcome[] Outcomes { get; }

    public int Mistakes { get; }

    public int CutOff { get; }

    /// <summary>The mistakes that come with a proof.</summary>
    public int WronglyProved => Outcomes.Sum(outcome => outcome.WronglyProved);

    /// <summary>The description length of the sample.</summary>
    public double Bits { get; }

    public static ScoredRules Of(Rule[] rules, SearchSample sample)
    {
        var prover = new ModelProver(sample.Compile(rules));
        return new ScoredRules(rules, Array.ConvertAll(sample.Examples, example => ExampleOutcome.Of(example, prover)), sample);
    }

    /// <summary>The revised rules, proved on every example. Null as soon as they are seen to cut off more searches than these do.</summary>
    public ScoredRules? After(Revision revision)
    {
        Rule[] revised = RulesAfter(revision)!;
        var prover = new ModelProver(_sample.Compile(revised));
        var outcomes = new ExampleOutcome[Outcomes.Length];
        int extraCutOffs = 0;
        for (int index = 0; index < outcomes.Length && extraCutOffs <= MaxExtraCutOffs; index++)
        {
            outcomes[index] = ExampleOutcome.Of(_sample.Examples[index], prover);
            extraCutOffs += Math.Sign(outcomes[index].CutOff) - Math.Sign(Outcomes[index].CutOff);
        }

        return extraCutOffs <= MaxExtraCutOffs ? new ScoredRules(revised, outcomes, _sample) : null;
    }

    /// <summary>The rules after a revision, or null if a rule to be removed is gone already.</summary>
    private Rule[]? RulesAfter(Revision revision) =>
        revision.ApplyTo(Rules) is { } revised ? Inventions.WithoutUnused(Things.Ranged(revised, _sample), _sample.Given) : null;

    /// <summary>
    /// The revised rules if their description is shorter, and otherwise these. Examples that the changed rules seem to have nothing to do
    /// with are not proved again, so the result is an estimate.
    /// </summary>
    public ScoredRules Try(Revision revision)
    {
        if (RulesAfter(revision) is not { } revised || revised.SequenceEqual(Rules))
        {
            return this;
        }

        int[] affected = _sample.ExamplesFor([.. revised.Except(Rules), .. Rules.Except(revised)]);
        var prover = new ModelProver(_sample.Compile(revised));
        ExampleOutcome[] outcomes = [.. Outcomes];
        double allowedBits = Bits - BitsOfRules(revised);

        // The counts start as if everything were mended, so they only rise, and the trial ends as soon as the gain is gone.
        int mistakes = Mistakes - affected.Sum(index => Outcomes[index].Wrong.Length);
        int cutOff = CutOff - affected.Sum(index => Outcomes[index].CutOff);
        int extraMistakes = 0;
        int extraCutOffs = 0;
        foreach (int index in affected.OrderBy(index => Outcomes[index].Wrong.Length == 0))
        {
            if (BitsOfAnswers(mistakes, cutOff) >= allowedBits || extraMistakes > MaxExtraMistakes || extraCutOffs > MaxExtraCutOffs)
            {
                return this;
            }

            outcomes[index] = ExampleOutcome.Of(_sample.Examples[index], prover);
            mistakes += outcomes[index].Wrong.Length;
            cutOff += outcomes[index].CutOff;
            extraMistakes += outcomes[index].Wrong.Length - Outcomes[index].Wrong.Length;
            extraCutOffs += Math.Sign(outcomes[index].CutOff) - Math.Sign(Outcomes[index].CutOff);
        }

        bool isShorter = BitsOfAnswers(mistakes, cutOff) < allowedBits;
        return isShorter && IsAllowed(revised) ? new ScoredRules(revised, outcomes, _sample) : this;
    }

    /// <summary>Whether a model file with these rules could be read.</summary>
    private bool IsAllowed(Rule[] revised) =>
        revised.Except(Rules).All(rule => TheoryValidity.FaultOf(rule) is null) && ExceptionCycles.Find(revised) is null;

    private double BitsOfRules(Rule[] rules) => TheoryLength.Of(rules) + _sample.Steps.BitsLeftBy(rules);

    private double BitsOfAnswers(int mistakes, int cutOff) =>
        TheoryLength.OfMistakes(mistakes, _sample.GoalCount) + TheoryLength.OfCutOff(cutOff);
}
