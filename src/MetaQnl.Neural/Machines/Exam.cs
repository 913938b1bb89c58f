namespace MetaQnl.Neural;

/// <summary>Episodes that a policy has played with its best moves.</summary>
internal sealed class Exam(PolicyTask task)
{
    public List<Sitting> Solved { get; } = [];

    public List<Sitting> Unsolved { get; } = [];

    public double Share => (double)Solved.Count / (Solved.Count + Unsolved.Count);

    public void Sit(Policy policy, Func<int> nextSize, int count, Random random, CancellationToken cancellation)
    {
        // Once it is plainly failed and there is enough to practise on, the rest would tell nothing.
        for (int played = 0; played < count && (Unsolved.Count < count / 10 || played < count / 4); played++)
        {
            cancellation.ThrowIfCancellationRequested();
            (int size, int seed) = (nextSize(), random.Next());
            Playthrough play = policy.Play(task.Start(new(seed), size, false));
            int[] moves =
            [
                .. play
                    .Turns.TakeWhile(turn => !turn.IsInLoop)
                    .SkipLast(play.Turns is [.., { IsInLoop: true }] ? 0 : 1)
                    .SelectMany(turn => (int[])[turn.First, turn.Second]),
            ];
            (play.IsSolved ? Solved : Unsolved).Add(new([size, seed, .. moves]));
        }
    }
}

/// <param name="Numbers">An episode's size and seed, and then the two objects of each move before its loop or its last.</param>
internal readonly record struct Sitting(int[] Numbers)
{
    public int Moves => (Numbers.Length / 2) - 1;

    public IEpisode After(int moves, PolicyTask task)
    {
        IEpisode episode = task.Start(new(Numbers[1]), Numbers[0], false);
        for (int move = 1; move <= moves; move++)
        {
            episode.Move(Numbers[2 * move], Numbers[(2 * move) + 1]);
        }

        return episode;
    }
}
