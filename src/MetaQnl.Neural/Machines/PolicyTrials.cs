using MetaQnl.Proving;

namespace MetaQnl.Neural;

/// <summary>
/// REINFORCE under the paper's curriculum. An epoch starts with exams on the last three lessons, each of which leads on to the next
/// size if it is passed. The episodes of the failed exam, solved and unsolved, are then practised in a fixed proportion.
/// </summary>
internal sealed class PolicyTrials(TrialSettings settings, Shape shape, PolicyTask task, int steps) : ITrialLearner
{
    private const int LessonsPerExam = 3;
    private const int FinalExams = 3;
    private const double LeniencyPerLesson = 0.005;
    private static readonly float UsualRate = Env("RATE", 0.005f);
    private static readonly float EntropyDecay = Env("DECAY", 0.8f);

    private static float Env(string name, float usual) => float.Parse(Environment.GetEnvironmentVariable(name) ?? $"{usual}", null);

    private int LastLesson => Math.Max(settings.Objects ?? task.Size, task.Curriculum.FirstSize);

    public Trial Advance(Trial trial, CancellationToken cancellation)
    {
        Random random = trial.Next(settings);
        var policy = new Policy(shape, task.Start(new(0), task.Size, false), trial.Start(settings));
        var adam = new Adam(policy.Tape);
        trial.Restore(adam.Load);
        int lesson = Math.Max(trial.Lesson, task.Curriculum.FirstSize);
        Exam exam = Examine(policy, lesson, random, cancellation);
        for (
            ;
            lesson < LastLesson && exam.Share >= 1 - (LeniencyPerLesson * (LastLesson - lesson));
            exam = Examine(policy, ++lesson, random, cancellation)
        ) { }

        for (int again = 1; again < FinalExams && exam.Unsolved.Count == 0; again++)
        {
            exam.Solved.AddRange(Examine(policy, lesson, random, cancellation) is var more ? more.Solved : []);
            exam.Unsolved.AddRange(more.Unsolved);
        }

        // The model is the one that sat the exam.
        string model = MachineFile.Write(policy, settings.Task!);
        (int count, double loss) = (exam.Unsolved.Count == 0 ? 0 : (int)Math.Min(task.Curriculum.Episodes, steps - trial.Steps), 0);
        float entropy = task.Curriculum.Entropy * Env("ENT", 1) * MathF.Pow(EntropyDecay, trial.Epoch);
        for (int episode = 0; episode < count; episode++)
        {
            cancellation.ThrowIfCancellationRequested();
            List<(int Size, int Seed)> pool =
                exam.Solved.Count > 0 && random.NextDouble() < task.Curriculum.SolvedShare ? exam.Solved : exam.Unsolved;
            (int size, int seed) = pool[random.Next(pool.Count)];
            loss += policy.Practise(task.Start(new(seed), size, false), random, entropy, Env("BASE", 0) * (float)exam.Share) / count;
            if (episode % (int)Env("BATCH", 1) == 0)
            {
                adam.Step((float)(settings.Rate ?? UsualRate), Env("CLIP", float.PositiveInfinity));
            }
        }

        var score = new Score { ByDepth = { [Score.NoDepth] = new(exam.Solved.Count + exam.Unsolved.Count, exam.Solved.Count) } };
        var result = new TrialResult(
            loss,
            score,
            score,
            Merit: lesson + exam.Share,
            Rules: 0,
            Succeeded: exam.Unsolved.Count == 0,
            $"lesson {lesson} of {LastLesson}"
        );
        return trial.After(count, steps, adam.Save(), result, () => model) with { Lesson = lesson };
    }

    private Exam Examine(Policy policy, int lesson, Random random, CancellationToken cancellation)
    {
        var exam = new Exam([], []);

        // Once it is plainly failed and there is enough to practise on, the rest would tell nothing.
        for (
            int episode = 0;
            episode < task.Curriculum.ExamEpisodes
                && (exam.Unsolved.Count < task.Curriculum.ExamEpisodes / 10 || episode < task.Curriculum.ExamEpisodes / 4);
            episode++
        )
        {
            cancellation.ThrowIfCancellationRequested();
            (int size, int seed) = (Math.Max(task.Curriculum.FirstSize, lesson - random.Next(LessonsPerExam)), random.Next());
            (policy.Play(task.Start(new(seed), size, false)) is null ? exam.Unsolved : exam.Solved).Add((size, seed));
        }

        return exam;
    }

    private sealed record Exam(List<(int Size, int Seed)> Solved, List<(int Size, int Seed)> Unsolved)
    {
        public double Share => (double)Solved.Count / (Solved.Count + Unsolved.Count);
    }
}
