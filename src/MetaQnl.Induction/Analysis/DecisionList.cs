namespace MetaQnl.Induction;

/// <summary>
/// Learns rules with exceptions for one choice. It starts from the most general rule, and keeps putting on top the rule that
/// corrects the most examples, less those that it spoils and less its own cost. So the specific come to stand above the general.
/// </summary>
/// <param name="outcomes">By pattern, for each example that it matches: the conclusion that would be right, or -1 if there is none.</param>
internal sealed class DecisionList(PatternIndex index, int[][] outcomes, double leastGain)
{
    private const int Folds = 4;

    /// <summary>
    /// The cost of each <see cref="PatternKind"/>, for a language that marks the choice at the end, at the start, or anywhere.
    /// </summary>
    private static readonly double[][] Costs =
    [
        [0.5, 2.5, 1.5, 4.5],
        [2.5, 0.5, 1.5, 4.5],
        [1.5, 1.5, 0.5, 2.5],
    ];

    /// <summary>From the first rule to the last, with the costs that do best on held-back examples.</summary>
    public List<(int Pattern, int Outcome)> Learn(CancellationToken cancellation)
    {
        var right = new int[Costs.Length];
        for (int fold = 0; fold < Folds; fold++)
        {
            bool[] isHeldBack = [.. Enumerable.Range(0, index.Examples).Select(example => example % Folds == fold)];
            (int Outcome, int Count)[] commonest = Commonest(isHeldBack);
            for (int costs = 0; costs < Costs.Length; costs++)
            {
                cancellation.ThrowIfCancellationRequested();
                right[costs] += Grow(commonest, isHeldBack, Costs[costs])
                    .IsRight.Where((isRight, example) => isRight && isHeldBack[example])
                    .Count();
            }
        }

        var none = new bool[index.Examples];
        return Grow(Commonest(none), none, Costs[Array.IndexOf(right, right.Max())]).Rules;
    }

    private (int Outcome, int Count)[] Commonest(bool[] isHeldBack)
    {
        var commonest = new (int Outcome, int Count)[outcomes.Length];
        var counts = new int[outcomes.Max(some => some.Max()) + 1];
        for (int pattern = 0; pattern < outcomes.Length; pattern++)
        {
            for (int at = 0; at < outcomes[pattern].Length; at++)
            {
                if (
                    outcomes[pattern][at] is >= 0 and var outcome
                    && !isHeldBack[index.Matches[pattern][at]]
                    && ++counts[outcome] > commonest[pattern].Count
                )
                {
                    commonest[pattern] = (outcome, counts[outcome]);
                }
            }

            foreach (int outcome in outcomes[pattern])
            {
                counts[Math.Max(outcome, 0)] = 0;
            }
        }

        return commonest;
    }

    private (List<(int Pattern, int Outcome)> Rules, bool[] IsRight) Grow(
        (int Outcome, int Count)[] commonest,
        bool[] isHeldBack,
        double[] costs
    )
    {
        var rules = new List<(int, int)>();
        var isRight = new bool[index.Examples];
        int[] gains = Array.ConvertAll(commonest, best => best.Count);
        var queue = new PriorityQueue<(int Pattern, int Gain), (double Loss, int Length, int Pattern)>();
        Put(PatternIndex.Any);
        for (int pattern = 0; pattern < gains.Length; pattern++)
        {
            Offer(pattern);
        }

        // A gain that has fallen is noticed when its turn comes, and one that has risen is offered again at once.
        while (queue.TryDequeue(out (int Pattern, int Gain) next, out _))
        {
            (next.Gain == gains[next.Pattern] ? Put : (Action<int>)Offer)(next.Pattern);
        }

        rules.Reverse();
        return (rules, isRight);

        void Offer(int pattern)
        {
            if (costs[(int)index.Patterns[pattern].Kind] - gains[pattern] is < 0 and var loss && gains[pattern] > leastGain)
            {
                queue.Enqueue((pattern, gains[pattern]), (loss, index.Patterns[pattern].Length, pattern));
            }
        }

        void Put(int pattern)
        {
            rules.AddRange(commonest[pattern].Count > 0 ? [(pattern, commonest[pattern].Outcome)] : []);
            var risen = new HashSet<int>();
            foreach ((int at, int example) in commonest[pattern].Count > 0 ? index.Matches[pattern].Index() : [])
            {
                bool wasRight = isRight[example];
                isRight[example] = outcomes[pattern][at] == commonest[pattern].Outcome;
                foreach (int other in wasRight == isRight[example] || isHeldBack[example] ? [] : index.PatternsOf[example])
                {
                    gains[other] += wasRight ? 1 : -1;
                    _ = wasRight && risen.Add(other);
                }
            }

            foreach (int other in risen)
            {
                Offer(other);
            }
        }
    }
}
