using MetaQnl.Language;
using MetaQnl.Learning;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>
/// MetaInduce's loop. In each epoch the <see cref="IModelPhases"/> make a model, which is then checked on the training data and scored on
/// the validation data. At the end the best epoch's model is scored on all the training data, and its suspects are stored.
/// </summary>
internal sealed class InductionTraining : Training<InductionProgress>, IRuleTraining
{
    public InductionTraining(InductionSettings settings)
    {
        Settings = settings;
        InductionLimits = settings.CreateLimits();
        Limits = InductionLimits.Set;
    }

    public InductionSettings Settings { get; }

    public InductionLimits InductionLimits { get; }

    public SearchLimits SearchLimits => Settings.SearchLimitsWithin(InductionLimits);

    public static InductionTraining Of(IRunData run) => (InductionTraining)run.Training;

    public override IIntake BeginIntake(Vocabulary vocabulary) => InductionIntake.Begin(Settings, InductionLimits, vocabulary);

    public Task<CompiledModel> Compiled(IRunData run, int epoch) =>
        run.Cached($"compiled/{epoch}", async () =>
        {
            RuleSet rules = await run.Get(RuleKeys.Model(epoch));
            CompiledModel model = rules.Weights is { } weights
                ? CompiledModel.OfGrammar(rules.Rules, weights, (await PassJob.WordShapesOf(run)).Vocabulary, SearchLimits)
                : Settings.Compile(rules, InductionLimits);
            return (model, StoredRules.CompiledBytes);
        });

    public int[] SampleOf(LearnerProgress now) => ((InductionProgress)now).WorkingSet;

    public Task<RuleCoverage[]> Coverage(IRunData run, LearnerProgress now, Model model, int maxRules)
    {
        if (Settings.Task.HasSets)
        {
            return Task.FromResult(StoredRules.CoverageBySupport(model, maxRules));
        }

        EpochRecord best = ((InductionProgress)now).Best(Settings)!;
        int epoch = best.Epoch;
        return Settings.LearnsGrammar || best.IsRevised
            ? StepCoverage.FromProofs(run, epoch, SampleOf(now), maxRules)
            : StepCoverage.FromEvidence(run, epoch, maxRules);
    }

    public long? BitsOf(Example example) => Settings.LearnsGrammar ? DescriptionLength.Of(Pair.Of(example)) : null;

    public IEnumerable<string> Advise(Review review, LearnerProgress end, Model model) =>
        InductionAdvice.For(review, (InductionProgress)end, Settings, model);

    protected override Task<InductionProgress> Advance(IRun run, InductionProgress now, CancellationToken cancellation) =>
        now.Phase switch
        {
            Phase.Check => Check(run, now, cancellation),
            Phase.Validate => Validate(run, now, cancellation),
            Phase.Finish => Finish(run, now, cancellation),
            _ => PhasesOn(run, now).Advance(now, cancellation),
        };

    /// <summary>The best model so far may be that of the unfinished epoch.</summary>
    protected override async Task<InductionProgress> FinishEarly(IRun run, InductionProgress now)
    {
        List<EpochRecord> epochs = [.. now.History];
        if (now.Phase is Phase.Check or Phase.Validate && now.Sweep.Verdict.Examples > 0)
        {
            epochs.Add(await RecordOf(run, now, validation: null));
        }

        return now with { Result = EpochRecord.Best(epochs, Settings) };
    }

    protected override ProgressReport Report(RunSpec spec, InductionProgress now) => InductionReport.Of(spec, Settings, now);

    protected override Task<Model> BestModel(IRunData run, InductionProgress now) =>
        StoredRules.ModelOf(run, now.Best(Settings)?.Epoch ?? 0, Settings.MaxDepth);

    private static async Task<EpochRecord> RecordOf(IRun run, InductionProgress now, Score? validation)
    {
        Rule[] rules = (await run.Get(RuleKeys.Model(now.Epoch))).Rules;
        Verdict verdict = now.Sweep.Verdict.WithoutUses();
        return new EpochRecord(
            now.Epoch,
            rules.Length,
            Symbols: rules.Sum(rule => rule.Symbols),
            now.WorkingSet.Length,
            now.Steps,
            now.Solve!,
            verdict,
            Share: (double)verdict.Examples / run.Spec.Training.Examples,
            validation
        )
        {
            IsRevised = now.RevisesFrom is not null,
        };
    }

    private IModelPhases PhasesOn(IRun run, InductionProgress now) =>
        Settings switch
        {
            { LearnsStrings: true } => new StringPhases(run, Settings, InductionLimits),
            { LearnsGrammar: true } => new GrammarPhases(run, Settings, InductionLimits),
            _ when now.RevisesFrom is not null => new RevisionPhases(run, Settings, InductionLimits),
            _ => new StepPhases(run, Settings),
        };

    private async Task<InductionProgress> Check(IRun run, InductionProgress now, CancellationToken cancellation)
    {
        int blocks = run.Spec.Training.Blocks;
        bool admitsMistakes = PhasesOn(run, now).AdmitsMistakes;
        HashSet<int> workingSet = [.. now.WorkingSet];
        Sweep sweep = now.Sweep;
        IEnumerable<CheckJob> jobs = sweep.Remaining(blocks).Select(block => new CheckJob(block, now.Epoch, Part.Training));
        await ScoringPass.ScoreForOneStep(run, jobs, Take, cancellation);

        bool isDone = sweep.MayPause || sweep.BlocksDone == blocks;
        return now with { Sweep = sweep, Phase = isDone ? Phase.Validate : Phase.Check };

        bool Take(BlockVerdict block)
        {
            sweep = sweep.Add(block.Verdict, block.Wrong.Where(id => admitsMistakes && !workingSet.Contains(id)));
            return !sweep.MayPause;
        }
    }

    private async Task<InductionProgress> Validate(IRun run, InductionProgress now, CancellationToken cancellation)
    {
        bool isNewModel = now.Unchanged == 0;
        ScoringPass pass = now.Scoring ?? ScoringPass.Start;
        if (isNewModel && run.Spec.Validation is { } data && !pass.Covers(data))
        {
            return now with { Scoring = await pass.Continue(run, now.Epoch, Part.Validation, cancellation) };
        }

        Score? validation = isNewModel ? now.Scoring?.Verdict.Score : now.History[^1].Validation;
        EpochRecord record = await RecordOf(run, now, validation);
        now = PhasesOn(run, now).Conclude(now with { History = [.. now.History, record], Scoring = null, Phase = Phase.Finish });
        if (Settings.RevisesRules && now.RevisesFrom is null && new RevisionPolicy(Settings, run.Spec.Training).RevisesAfterSteps(now))
        {
            int[] workingSet = [.. now.WorkingSet.Union(await run.Get(RevisionKeys.Drawn))];
            return now with { RevisesFrom = now.Epoch + 1, WorkingSet = workingSet, Converged = null, Unchanged = 0 };
        }

        return now;
    }

    private async Task<InductionProgress> Finish(IRun run, InductionProgress now, CancellationToken cancellation)
    {
        if (Settings is { HasHardWeights: true, Task.HasSets: false } && now is { Converged: not null, Scoring: null })
        {
            await HardWeights.RequireMet(run, now.Epoch, cancellation);
        }

        EpochRecord best = EpochRecord.Best(now.History, Settings)!;
        ScoringPass pass = await PassOfResult(run, now, best);
        if (!pass.Covers(run.Spec.Training))
        {
            return now with { Scoring = await pass.Continue(run, best.Epoch, Part.Training, cancellation) };
        }

        await new Reviewer(run, best.Epoch).Store(pass.Verdict, cancellation);
        return now with { IsFinished = true, Result = best with { Training = pass.Verdict.WithoutUses(), Share = 1 } };
    }

    /// <summary>
    /// How far the result has been scored on all the training data. The last sweep serves if it was whole, and of that model.
    /// </summary>
    private static async Task<ScoringPass> PassOfResult(IRun run, InductionProgress now, EpochRecord best)
    {
        ScoringPass? pass = now.Scoring;
        if (pass is null && now.Sweep.BlocksDone == run.Spec.Training.Blocks)
        {
            RuleSet result = await run.Get(RuleKeys.Model(best.Epoch));
            if (result.SameAs(await run.Get(RuleKeys.Model(now.Epoch))))
            {
                pass = new ScoringPass(now.Sweep.BlocksDone, now.Sweep.Verdict);
            }
        }

        // A pass that was stored in format 1 did not count the uses of the rules, and has to start again.
        return pass?.Verdict.Uses is null ? ScoringPass.Start : pass;
    }
}
