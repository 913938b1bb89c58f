using System.Diagnostics;
using MetaQnl.Language;
using MetaQnl.Learning;
using MetaQnl.MaxSat;

namespace MetaQnl.Induction;

/// <summary>Makes an epoch's rules by a <see cref="RevisionEpoch"/> on the grains. Each phase stores its result for the next.</summary>
internal sealed class RevisionPhases(IRun run, InductionSettings settings, InductionLimits limits) : IModelPhases
{
    /// <summary>Each choice among clauses gets the solver's budget divided by this, since an epoch makes several.</summary>
    private const double BudgetDivisor = 10;

    private const long BytesPerSentence = 512;

    private readonly RevisionPolicy _policy = new(settings, run.Spec.Training);

    public bool AdmitsMistakes => true;

    public static Task<SearchSample> SampleOf(IWorker worker, SampleId id) => worker.Cached($"search/{id.Epoch}/{id.Start}", async () =>
        {
            var examples = new List<Example>();
            foreach (
                IGrouping<int, int> chunk in (await worker.Get(RevisionKeys.WorkingSet(id.Epoch)))
                    .Order()
                    .GroupBy(each => each / Dataset.ChunkSize)
            )
            {
                var batch = new ExampleBatch(Part.Training, [.. chunk], Phase.Propose, WithSteps: true);
                examples.AddRange(await worker.ForEachExample(batch, (_, example) => example));
            }

            InductionTraining training = InductionTraining.Of(worker);
            Rule[] rules = (await worker.Get(RuleKeys.Model(id.Start))).Rules;
            Rule[] given = (await worker.Get(RuleKeys.Model(0))).Rules;
            SearchSample sample = await worker.Compute(_ => new SearchSample(
                [.. examples],
                rules,
                given,
                training.Settings,
                training.InductionLimits
            ));
            return (sample, BytesPerSentence * examples.Sum(example => example.Assumptions.Length + example.Questions.Length));
        });

    public async Task<InductionProgress> Advance(InductionProgress now, CancellationToken cancellation)
    {
        RevisionEpoch epoch = EpochFrom(_policy.StartOf(now), now, cancellation);
        switch (now.Phase)
        {
            case Phase.Propose:
                await run.Put(RevisionKeys.WorkingSet(now.Epoch), now.WorkingSet);
                Revision[] suggested = await epoch.Propose(cancellation);
                await run.Put(RevisionKeys.Suggested(now.Epoch), suggested);
                return now with { Steps = suggested.Length, Phase = Phase.Abstract };
            case Phase.Abstract:
                Revision[] saving = await epoch.Abstract(await run.Get(RevisionKeys.Suggested(now.Epoch)), cancellation);
                await run.Put(RevisionKeys.Saving(now.Epoch), saving);
                return now with { Phase = Phase.Prune };
            default:
                return await Prune(now, epoch, cancellation);
        }
    }

    public InductionProgress Conclude(InductionProgress now) => _policy.Conclude(now);

    private RevisionEpoch EpochFrom(int start, InductionProgress now, CancellationToken cancellation)
    {
        var sample = new SampleId(now.Epoch, start);
        MaxSatEngine engine = MaxSatEngine.Of(settings.Solver);
        return new RevisionEpoch(new GrainRunner(run, sample), sample, limits, selection =>
            selection.Choose(engine, settings.SolverBudget / BudgetDivisor, cancellation)
        );
    }

    private async Task<InductionProgress> Prune(InductionProgress now, RevisionEpoch epoch, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        RevisedRules revised = await epoch.Prune(await run.Get(RevisionKeys.Saving(now.Epoch)), settings.Task.HasQueries, cancellation);
        if (_policy.AlsoStartsAfresh(now))
        {
            RevisionEpoch afresh = EpochFrom(start: 0, now, cancellation);
            Revision[] saving = await afresh.Abstract(await afresh.Propose(cancellation), cancellation);
            RevisedRules rival = await afresh.Prune(saving, settings.Task.HasQueries, cancellation);
            revised = rival.Bits < revised.Bits ? rival : revised;
        }

        await run.Put(RuleKeys.Model(now.Epoch), new RuleSet(revised.Rules, Precedence.None));
        var summary = new SolveSummary(
            Candidates: now.Steps + revised.Rules.Length,
            Variables: 0,
            Clauses: 0,
            Cost: TheoryLength.Of(revised.Rules),
            IsOptimal: false,
            Seconds: Stopwatch.GetElapsedTime(started).TotalSeconds
        );
        RuleSet start = await run.Get(RuleKeys.Model(_policy.StartOf(now)));
        return _policy.StartSweep(now with { Solve = summary }, isUnchanged: revised.Rules.SequenceEqual(start.Rules));
    }

    private sealed class GrainRunner(IRun run, SampleId sample) : ISearchRunner
    {
        public async Task<T[]> Run<T>(string name, IEnumerable<SearchJob<T>> jobs, CancellationToken cancellation)
        {
            var results = new List<T>();
            await run.SendJournalled<T>($"search/{sample.Epoch}/{sample.Start}/{name}", jobs, Take, cancellation);
            return [.. results];

            T Take(T result)
            {
                results.Add(result);
                return result;
            }
        }

        public Task<T> Compute<T>(Func<T> work, CancellationToken cancellation) => run.Compute(_ => work()).WaitAsync(cancellation);
    }
}
