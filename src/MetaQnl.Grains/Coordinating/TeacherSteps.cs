using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Grains;

/// <summary>
/// Trains a run's teacher before its own learner starts. The teacher's checkpoint is a part of the run's, so each of its steps is saved,
/// timed and repeated like any other step of the run.
/// </summary>
internal sealed class TeacherSteps(IRunSteps learner, RunData run, SiloServices silo) : IRunSteps
{
    public async Task<Checkpoint> Advance(Checkpoint now, CancellationToken cancellation)
    {
        if (!now.IsTrainingTeacher)
        {
            return await learner.Advance(now, cancellation);
        }

        try
        {
            return now with { Teacher = await AdvanceTeacher(now.Teacher! with { Starts = now.Starts }, cancellation) };
        }
        catch (Exception fault) when (fault is InputException or LimitException or RefusedException)
        {
            // Data that the teacher cannot take may still suit the learner, which then does without.
            return now with { Teacher = now.Teacher!.Failed(fault.Message) };
        }
    }

    public Task<Checkpoint> FinishEarly(Checkpoint now) => learner.FinishEarly(now);

    private async Task<Checkpoint> AdvanceTeacher(Checkpoint now, CancellationToken cancellation)
    {
        RunData teacher = await run.Storage.OfTeacher().Open();
        Checkpoint next = await new LearnerSteps(teacher, silo).Advance(now, cancellation);
        if (next.State == RunState.Completed)
        {
            Model model = await teacher.Training.BestModel(teacher, next.Progress);
            bool hasConverged = next.Progress.Converged is not null;
            await run.Put(IRunData.Teacher, new TeacherResult(teacher.Spec.Learner, ModelFile.Write(model), hasConverged));
        }

        return next;
    }
}
