using MetaQnl.Language;

namespace MetaQnl.Hosting;

/// <summary>Deals examples into folds of about equal size. Examples with the same input stay together.</summary>
internal static class FoldAssignment
{
    /// <summary>
    /// Equal for examples with the same assumptions, in any order. Without assumptions, it is equal for those that ask the same.
    /// </summary>
    public static ulong InputOf(Example example)
    {
        IEnumerable<ulong> keys =
            example.Assumptions.Length > 0
                ? example.Assumptions.Select(assumption => assumption.Key)
                : example.Questions.SelectMany(question => question.Goals).Select(goal => Pairs.Input(goal.Sentence).StableHash());
        return keys.Distinct().Order().Aggregate(0UL, Phrases.Mix);
    }

    /// <summary>
    /// The fold of each example, counted from 0. It depends only on the seed and on which inputs are equal. A fold is empty
    /// only if there are fewer distinct inputs than folds.
    /// </summary>
    public static int[] Of<TInput>(IEnumerable<TInput> inputs, int folds, int seed)
        where TInput : notnull
    {
        var groupOfInput = new Dictionary<TInput, int>();
        var groupOfExample = new List<int>();
        var groupSizes = new List<int>();
        foreach (TInput input in inputs)
        {
            if (groupOfInput.TryAdd(input, groupSizes.Count))
            {
                groupSizes.Add(0);
            }

            int group = groupOfInput[input];
            groupSizes[group]++;
            groupOfExample.Add(group);
        }

        var foldOfGroup = new int[groupSizes.Count];
        var foldSizes = new int[folds];
        foreach (int group in Enumerable.Range(0, groupSizes.Count).OrderBy(group => Draw(seed, group)))
        {
            int smallest = Array.IndexOf(foldSizes, foldSizes.Min());
            foldOfGroup[group] = smallest;
            foldSizes[smallest] += groupSizes[group];
        }

        return [.. groupOfExample.Select(group => foldOfGroup[group])];
    }

    private static ulong Draw(int seed, int group) => Phrases.Mix(Phrases.Mix((ulong)seed << 32, (ulong)group), 1);
}
