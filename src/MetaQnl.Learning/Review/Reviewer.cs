using MetaQnl.Language;

namespace MetaQnl.Learning;

/// <summary>
/// Goes over the training data once a run has its model. It stores the support of each rule and, if anything is amiss, the suspect
/// examples: those that the model gets wrong or only memorises.
/// </summary>
internal sealed class Reviewer(IRun run, int epoch)
{
    /// <summary>So many of the strongest findings are held against all other examples.</summary>
    private const int MaxCompared = 256;

    private TaskKind Task => run.Spec.Settings.Data.Task;

    private IEnumerable<int> Blocks => Enumerable.Range(0, run.Spec.Training.Blocks);

    /// <param name="whole">The model's verdict on all the training data.</param>
    public async Task Store(Verdict whole, CancellationToken cancellation)
    {
        if (await run.Has(RuleKeys.Review(epoch)))
        {
            return;
        }

        Rule[] rules = (await run.Get(RuleKeys.Model(epoch))).Rules;
        long[] support = [.. rules.Select((_, rule) => whole.Uses?.GetValueOrDefault(rule) ?? 0)];
        await run.Put(RuleKeys.Support(epoch), support);

        bool hasMistakes = whole.Score.Correct < whole.Score.Total;
        bool mayMemorise = support.Contains(1) && !Task.HasSets;
        Review review = hasMistakes || mayMemorise ? await FindSuspects(cancellation) : Review.Empty;
        if (hasMistakes)
        {
            review = await WithRivals(review, Claim.IsMonotonic(rules), cancellation);
        }

        await run.Put(RuleKeys.Review(epoch), review);
    }

    private async Task<Review> FindSuspects(CancellationToken cancellation)
    {
        var builder = new Review.Builder();
        await run.SendJournalled<Review>($"review/{epoch}", Blocks.Select(block => new ReviewJob(block, epoch)), Take, cancellation);
        return builder.Build();

        Review Take(Review part)
        {
            builder.Add(part);
            return part;
        }
    }

    /// <summary>Gives each finding the first example that contradicts it, if there is one.</summary>
    private async Task<Review> WithRivals(Review review, bool isMonotonic, CancellationToken cancellation)
    {
        Finding[] findings = [.. review.Findings];
        var claims = new List<Claim>();
        foreach (
            (int index, Finding finding) in findings.Index().Where(entry => entry.Item.Kind != FindingKind.Memorised).Take(MaxCompared)
        )
        {
            Example example = await run.ExampleOf(Part.Training, finding.Example);
            claims.AddRange(Claim.Of(index, example, example.Questions[finding.Question], Task, isMonotonic));
        }

        await run.Put(RuleKeys.Claims(epoch), [.. claims]);
        await run.SendJournalled<Rivalries>($"rivals/{epoch}", Blocks.Select(block => new RivalsJob(block, epoch)), Take, cancellation);
        return review with { Findings = findings };

        Rivalries Take(Rivalries rivalries)
        {
            foreach ((int index, int example) in rivalries.All)
            {
                findings[index] = findings[index] with { Rival = findings[index].Rival ?? example };
            }

            return rivalries;
        }
    }
}
