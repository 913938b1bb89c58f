namespace MetaQnl.Neural;

/// <summary>Episodes that a policy has played with its best moves, each known by its size and seed.</summary>
internal sealed class Exam(PolicyTask task)
{
    /// <summary>So few failures would be learned by heart if they kept their whole share of the practice.</summary>
    private const double FewFailures = 10;

    private long _moves;
    private long _mostMoves;

    public List<(int Size, int Seed)> Solved { get; } = [];

    public List<(int Size, int Seed)> Unsolved { get; } = [];

    public double Share => (double)Solved.Count / (Solved.Count + Unsolved.Count);

    /// <summary>The share of the allowed moves that were made.</summary>
    public double Effort => (double)_moves / _mostMoves;

    public void Sit(Policy policy, Func<int> nextSize, int count, Random random, CancellationToken cancellation)
    {
        // Once it is plainly failed and there is enough to practise on, the rest would tell nothing.
        for (int played = 0; played < count && (Unsolved.Count < count / 10 || played < count / 4); played++)
        {
            cancellation.ThrowIfCancellationRequested();
            (int size, int seed) = (nextSize(), random.Next());
            IEpisode episode = task.Start(new(seed), size, false);
            int? moves = policy.Play(episode);
            (moves is null ? Unsolved : Solved).Add((size, seed));
            (_moves, _mostMoves) = (_moves + (moves ?? episode.MostMoves), _mostMoves + episode.MostMoves);
        }
    }

    public (int Size, int Seed) ToPractise(Random random) =>
        (
            Solved.Count > 0 && random.NextDouble() >= (1 - task.Curriculum.SolvedShare) * Math.Min(1, Unsolved.Count / FewFailures)
                ? Solved
                : Unsolved
        )
            is var pool
            ? pool[random.Next(pool.Count)]
            : default;
}
