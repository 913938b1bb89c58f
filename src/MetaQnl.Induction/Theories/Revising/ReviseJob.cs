using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>A model with how it does on the sample.</summary>
/// <param name="WronglyProved">The mistakes that come with a proof.</param>
/// <param name="ReadsStatedRules">Whether any of its rules applies a rule that an assumption states.</param>
internal sealed record RevisedRules(Rule[] Rules, double Bits, int Mistakes, int WronglyProved, bool ReadsStatedRules);

/// <summary>Makes those of some revisions that still pay when their turn comes, and then simplifies the rules.</summary>
internal sealed record ReviseJob(SampleId Sample, Revision[] Revisions) : SearchJob<RevisedRules>(Sample)
{
    private const double MaxWrongProofsPerMended = 0.15;

    public override WorkerId Worker => new(WorkerKind.Aggregator, Number: 0);

    protected override string Name => "revise";

    public override RevisedRules RunOn(SearchSample sample, CancellationToken cancellation)
    {
        // A rule that proves too much also mends many mistakes while the right rules are missing, so it waits until none of those is left.
        ScoredRules model = Revise(sample.Start, mustBePrecise: true, cancellation);
        if (model == sample.Start)
        {
            model = Revise(model, mustBePrecise: false, cancellation);
        }

        model = Simplification.Of(model, sample, cancellation);

        // The trials are estimates, so their result is proved in full.
        if (model != sample.Start)
        {
            ScoredRules proved = ScoredRules.Of(model.Rules, sample);
            model = proved.Bits < sample.Start.Bits ? proved : sample.Start;
        }

        return new RevisedRules(
            Inventions.Tidied(model.Rules, sample.Given),
            model.Bits,
            model.Mistakes,
            model.WronglyProved,
            ReadsStatedRules: Array.Exists(model.Rules, rule => Things.ReadsStatedRule(rule, sample.Frame))
        );
    }

    private ScoredRules Revise(ScoredRules model, bool mustBePrecise, CancellationToken cancellation)
    {
        foreach (Revision revision in Revisions)
        {
            cancellation.ThrowIfCancellationRequested();
            ScoredRules revised = model.Try(revision);
            int wrongProofs = revised.WronglyProved - model.WronglyProved;
            if (!mustBePrecise || wrongProofs <= MaxWrongProofsPerMended * Math.Max(0, model.Mistakes - revised.Mistakes))
            {
                model = revised;
            }
        }

        return model;
    }
}
