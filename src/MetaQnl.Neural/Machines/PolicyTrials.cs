using MetaQnl.Proving;

namespace MetaQnl.Neural;

/// <summary>
/// REINFORCE under the paper's curriculum. An epoch starts with exams on the last three lessons, each of which leads on to the next
/// size if it is passed. The episodes of the last exam, solved and unsolved, are then practised in a fixed proportion. A policy that
/// only just copes with the last lesson fails on larger problems, so its exam also has some of twice the size.
/// </summary>
internal sealed class PolicyTrials(TrialSettings settings, Shape shape, PolicyTask task, int steps) : ITrialLearner
{
    private const int LessonsPerExam = 3;
    private const int LargeOneIn = 4;
    private const double LeniencyPerLesson = 0.005;
    private const double NearlyPerfect = 0.99;
    private const double UsualRate = 0.005;
    private const double LeastRateShare = 0.1;
    private const float MostNorm = 5;

    /// <summary>By epoch, of the bonus for exploring. The rate falls half as fast, and further when little is left to learn.</summary>
    private const float Decay = 0.95f;

    /// <summary>A perfect policy is finished once its moves shrink by less than this share of their limit.</summary>
    private const double LeastSaving = 0.002;

    private int LastLesson => Math.Max(settings.Objects ?? task.Size, task.Curriculum.FirstSize);

    public Trial Advance(Trial trial, CancellationToken cancellation)
    {
        Random random = trial.Next(settings);
        var policy = new Policy(shape, task.Start(new(0), task.Size, false), trial.Start(settings));
        var adam = new Adam(policy.Tape);
        trial.Restore(adam.Load);
        (int lesson, Exam exam) = Climb(policy, Math.Max(trial.Lesson, task.Curriculum.FirstSize), random, cancellation);
        bool isFinal = lesson == LastLesson && exam.Share >= NearlyPerfect;
        if (isFinal)
        {
            exam.Sit(policy, () => 2 * lesson, task.Curriculum.ExamEpisodes / LargeOneIn, random, cancellation);
        }

        double merit = lesson + (isFinal ? 1 : 0) + exam.Share + (exam.Unsolved.Count == 0 ? 1 - exam.Effort : 0);
        bool succeeded = exam.Unsolved.Count == 0 && merit < trial.Best?.Merit + LeastSaving;

        // The model is the one that sat the exam.
        string model = MachineFile.Write(policy, settings.Task!);
        (int count, double loss) = (succeeded ? 0 : (int)Math.Min(task.Curriculum.Episodes, steps - trial.Steps), 0);
        float entropy = task.Curriculum.Entropy * MathF.Pow(Decay, trial.Epoch);
        float rate = (float)(
            (settings.Rate ?? UsualRate) * Math.Max(LeastRateShare, Math.Pow(Decay, trial.Epoch / 2.0)) * (isFinal ? 0.4 : 1)
        );
        for (int episode = 0; episode < count; episode += Policy.Plays)
        {
            cancellation.ThrowIfCancellationRequested();
            (int size, int seed) = exam.ToPractise(random);
            loss += policy.Practise(() => task.Start(new(seed), size, false), random, entropy) * Policy.Plays / count;
            adam.Step(rate, MostNorm);
        }

        var score = new Score { ByDepth = { [Score.NoDepth] = new(exam.Solved.Count + exam.Unsolved.Count, exam.Solved.Count) } };
        var result = new TrialResult(
            loss,
            new(),
            score,
            merit,
            Rules: 0,
            succeeded,
            isFinal ? "the final exam" : $"lesson {lesson} of {LastLesson}"
        );
        return trial.After(count, steps, adam.Save(), result, () => model) with { Lesson = lesson };
    }

    private (int Lesson, Exam Exam) Climb(Policy policy, int lesson, Random random, CancellationToken cancellation)
    {
        for (; ; lesson++)
        {
            var exam = new Exam(task);
            exam.Sit(
                policy,
                () => Math.Max(task.Curriculum.FirstSize, lesson - random.Next(LessonsPerExam)),
                task.Curriculum.ExamEpisodes,
                random,
                cancellation
            );
            if (lesson == LastLesson || exam.Share < 1 - (LeniencyPerLesson * (LastLesson - lesson)))
            {
                return (lesson, exam);
            }
        }
    }
}
