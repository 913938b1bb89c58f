using MetaQnl.Language;

namespace MetaQnl.Learning;

/// <summary>An <see cref="ITraining"/> in terms of the learner's own type of progress.</summary>
internal abstract class Training<TProgress> : ITraining
    where TProgress : LearnerProgress
{
    public LimitSet Limits { get; init; } = new();

    public abstract IIntake BeginIntake(Vocabulary vocabulary);

    public virtual Task<TeacherRequest?> RequestTeacher(IRunData run) => Task.FromResult<TeacherRequest?>(null);

    async Task<LearnerProgress> ITraining.Advance(IRun run, LearnerProgress now, CancellationToken cancellation) =>
        await Advance(run, (TProgress)now, cancellation);

    async Task<LearnerProgress> ITraining.FinishEarly(IRun run, LearnerProgress now) => await FinishEarly(run, (TProgress)now);

    ProgressReport ITraining.Report(RunSpec spec, LearnerProgress now) => Report(spec, (TProgress)now);

    Task<Model> ITraining.BestModel(IRunData run, LearnerProgress now) => BestModel(run, (TProgress)now);

    protected abstract Task<TProgress> Advance(IRun run, TProgress now, CancellationToken cancellation);

    protected virtual Task<TProgress> FinishEarly(IRun run, TProgress now) => Task.FromResult(now);

    protected abstract ProgressReport Report(RunSpec spec, TProgress now);

    protected abstract Task<Model> BestModel(IRunData run, TProgress now);
}
