using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Neural;

/// <summary>The data of a run of trials. The examples are read as they are needed.</summary>
internal sealed record TrialData(IEnumerable<Example> Training, IEnumerable<Example> Validation, Vocabulary Words)
{
    /// <summary>Null unless a teacher was trained.</summary>
    public TeacherResult? Teacher { get; init; }
}

/// <summary>
/// Trains a learner that may fail from a bad seed, as several seeded trials. In each epoch those that are under way go on at the same
/// time, and one that is over makes room for the next. The run ends with the epoch in which one succeeds, and its model is the best on
/// validation data.
/// </summary>
/// <param name="createMethod">Prepares the data for the trials. A silo does that once.</param>
internal sealed class TrialTraining(TrialSettings settings, Func<TrialData, ITrialMethod> createMethod) : Training<TrialProgress>
{
    private const long MethodBytes = 16L << 20;

    private readonly Func<TrialData, ITrialMethod> _createMethod = createMethod;

    /// <summary>Whether the models are rules, and not networks.</summary>
    public bool LearnsRules { get; init; }

    /// <summary>Null unless the learner may need a teacher.</summary>
    public Func<IRunData, Task<TeacherRequest?>>? ChooseTeacher { get; init; }

    public static Task<ITrialMethod> MethodOf(IRun run) =>
        run.Cached("learner", async () =>
        {
            var training = (TrialTraining)run.Training;
            var data = new TrialData(
                run.Examples(Part.Training, withSteps: true),
                run.Examples(Part.Validation, withSteps: true),
                await run.Vocabulary()
            )
            {
                Teacher = await run.Find(IRunData.Teacher),
            };
            return (await run.Compute(_ => training._createMethod(data)), MethodBytes);
        });

    public override IIntake BeginIntake(Vocabulary vocabulary) => IIntake.StartingAt(new TrialProgress(Trials: [], History: []));

    public override Task<TeacherRequest?> RequestTeacher(IRunData run) => ChooseTeacher?.Invoke(run) ?? base.RequestTeacher(run);

    protected override async Task<TrialProgress> Advance(IRun run, TrialProgress now, CancellationToken cancellation)
    {
        if (now.Phase == Phase.Finish)
        {
            return now with { IsFinished = true };
        }

        List<TrialJob> due = TrialSchedule.Due(now.Trials, settings);
        var byNumber = new SortedList<int, TrialStanding>(now.Trials.ToDictionary(trial => trial.Number));
        await foreach ((TrialStanding standing, _) in run.SendAll(due, cancellation))
        {
            byNumber[standing.Number] = standing;
        }

        TrialStanding[] trials = [.. byNumber.Values];
        return now with
        {
            Trials = trials,
            History = [.. now.History, TrialSchedule.Summarise(now.Epoch, trials, trials[due[0].Number])],
            Converged = TrialSchedule.Convergence(trials, settings),
            Phase = Phase.Finish,
        };
    }

    protected override ProgressReport Report(RunSpec spec, TrialProgress now) => TrialReport.Of(now, LearnsRules);

    protected override async Task<Model> BestModel(IRunData run, TrialProgress now)
    {
        if (now.History is not [.., var last])
        {
            return new Model(await run.Vocabulary(), settings.Data.Task, settings.Data.Text, Rules: [], Precedence.None);
        }

        Trial leader = await run.Require(TrialJob.KeyOf(last.Trials.Leader, last.Trials.LeaderEpoch));
        return ModelFile.Read(leader.Model!, ModelFile.Name);
    }
}
