using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>A revision, with the number of examples that suggest it or the bits that it saves.</summary>
internal sealed record RatedRevision(Revision Revision, double Rating);

internal sealed record RatedRevisions(RatedRevision[] All);

/// <summary>Has one part of the working set suggest revisions.</summary>
internal sealed record SuggestJob(SampleId Sample, int Part, int Parts) : SearchJob<RatedRevisions>(Sample)
{
    public override WorkerId Worker => new(WorkerKind.Example, Part);

    protected override string Name => "suggest";

    public override RatedRevisions RunOn(SearchSample sample, CancellationToken cancellation)
    {
        var suggester = new Suggester(sample);
        var suggestions = new List<Revision>();
        foreach (int index in suggester.Examples.Where((_, number) => number % Parts == Part))
        {
            cancellation.ThrowIfCancellationRequested();
            suggestions.AddRange(suggester.For(index).Distinct());
        }

        return new RatedRevisions([
            .. suggestions.CountBy(revision => revision).Select(count => new RatedRevision(count.Key, count.Value)),
        ]);
    }
}

/// <summary>Tries some revisions, each by itself, and gives those that save anything.</summary>
internal sealed record TryJob(SampleId Sample, int Number, Revision[] Revisions) : SearchJob<RatedRevisions>(Sample)
{
    public override WorkerId Worker => Shard(Number);

    protected override string Name => "try";

    public override RatedRevisions RunOn(SearchSample sample, CancellationToken cancellation) =>
        new([
            .. Revisions
                .Select(revision => new RatedRevision(revision, sample.Start.Bits - sample.Start.Try(revision).Bits))
                .Where(each => each.Rating > 0),
        ]);
}

/// <param name="Wrong">The goals that come out wrong, numbered through the sample.</param>
/// <param name="Goals">How many goals the sample has.</param>
internal sealed record SampleOutcome(Revision Revision, double Bits, int[] Wrong, int Goals);

/// <summary>Proves the whole sample with a revised model. If that derives without end, the outcome is that of no revision.</summary>
internal sealed record OutcomeJob(SampleId Sample, Revision Revision) : SearchJob<SampleOutcome>(Sample)
{
    public override WorkerId Worker => new(WorkerKind.Aggregator, Number: 0);

    protected override string Name => "outcome";

    public override SampleOutcome RunOn(SearchSample sample, CancellationToken cancellation)
    {
        ScoredRules scored = Revision.Equals(Revision.None) ? sample.Start : sample.Start.After(Revision) ?? sample.Start;
        var wrong = new List<int>();
        int first = 0;
        foreach ((Example example, ExampleOutcome outcome) in sample.Examples.Zip(scored.Outcomes))
        {
            wrong.AddRange(outcome.Wrong.Select(goal => first + goal));
            first += example.Questions.Sum(question => question.Goals.Length);
        }

        return new SampleOutcome(Revision, scored.Bits, [.. wrong], sample.GoalCount);
    }
}
