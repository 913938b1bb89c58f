using MetaQnl.Language;

namespace MetaQnl.Learning;

/// <summary>
/// A learner with its settings, as steps from one progress to the next. The coordinator saves after each step, and after a fault any
/// silo repeats the last one. So a step must be a function of the progress and of stored values, and a training holds no state.
/// </summary>
internal interface ITraining
{
    /// <summary>The limits of its search. The run reports those that were reached, on whichever silo.</summary>
    LimitSet Limits { get; }

    /// <param name="vocabulary">The run's, before any word of the data is in it.</param>
    IIntake BeginIntake(Vocabulary vocabulary);

    /// <summary>The teacher that this run needs, if any. It is asked once, on the client, when the examples have been stored.</summary>
    Task<TeacherRequest?> RequestTeacher(IRunData run) => Task.FromResult<TeacherRequest?>(null);

    /// <summary>
    /// Does one step. The last of an epoch leads to <see cref="Phase.Finish"/>, and the coordinator then starts another epoch unless the
    /// learner has converged or the budget is spent. The last step of all sets <see cref="LearnerProgress.IsFinished"/>.
    /// </summary>
    Task<LearnerProgress> Advance(IRun run, LearnerProgress now, CancellationToken cancellation);

    /// <summary>Settles on the best model so far when time is up, and keeps the place for going on later.</summary>
    Task<LearnerProgress> FinishEarly(IRun run, LearnerProgress now);

    ProgressReport Report(RunSpec spec, LearnerProgress now);

    /// <summary>The model of <see cref="ProgressReport.Best"/> or, without one, a model that has learned nothing.</summary>
    Task<Model> BestModel(IRunData run, LearnerProgress now);
}
