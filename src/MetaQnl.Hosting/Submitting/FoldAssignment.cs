using MetaQnl.Language;

namespace MetaQnl.Hosting;

/// <summary>
/// Divides examples into folds of about equal size. Examples with the same input form a group that stays together, so no model is tested on
/// an input that it was trained on. The groups are shuffled, and each in turn goes to the fold that is then the smallest.
/// </summary>
internal static class FoldAssignment
{
    /// <summary>
    /// A hash that is equal for examples with the same assumptions, in any order. Without assumptions, it is equal for those that ask the
    /// same.
    /// </summary>
    public static ulong InputOf(Example example)
    {
        if (example.Assumptions.Length > 0)
        {
            return HashOfSet(example.Assumptions.Select(assumption => assumption.Key));
        }

        return HashOfSet(example.Questions.SelectMany(KeysOf));
    }

    /// <summary>
    /// The <see cref="InputOf"/> of each example, except that all questions of one story get that of its first. A question goes on with a
    /// story if its assumptions start with all those of the example before it.
    /// </summary>
    public static IEnumerable<ulong> InputsOf(IEnumerable<Example> examples)
    {
        Sentence[] story = [];
        ulong input = 0;
        foreach (Example example in examples)
        {
            bool isQuery = example.Questions is [{ Query: not null }, ..];
            bool goesOn = isQuery && story.Length > 0 && example.Assumptions.Take(story.Length).SequenceEqual(story);
            if (!goesOn)
            {
                input = InputOf(example);
            }

            story = example.Assumptions;
            yield return input;
        }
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

        int[] foldOfGroup = AssignGroups(groupSizes, folds, seed);
        return [.. groupOfExample.Select(group => foldOfGroup[group])];
    }

    private static int[] AssignGroups(List<int> groupSizes, int folds, int seed)
    {
        var foldOfGroup = new int[groupSizes.Count];
        var foldSizes = new int[folds];
        IEnumerable<int> shuffled = Enumerable.Range(0, groupSizes.Count).OrderBy(group => ShuffleKey(seed, group));
        foreach (int group in shuffled)
        {
            int smallest = Array.IndexOf(foldSizes, foldSizes.Min());
            foldOfGroup[group] = smallest;
            foldSizes[smallest] += groupSizes[group];
        }

        return foldOfGroup;
    }

    private static IEnumerable<ulong> KeysOf(Question question) =>
        question.Query is { } query ? [query.Key] : question.Goals.Select(goal => Pairs.Input(goal.Sentence).StableHash());

    private static ulong HashOfSet(IEnumerable<ulong> keys) => keys.Distinct().Order().Aggregate(seed: 0UL, Phrases.Mix);

    /// <summary>A pseudo-random number for a group. It is mixed a second time to scatter groups with neighbouring numbers.</summary>
    private static ulong ShuffleKey(int seed, int group)
    {
        ulong hash = Phrases.Mix((ulong)seed << 32, (ulong)group);
        return Phrases.Mix(hash, 1);
    }
}
