using MetaQnl.Grains;
using MetaQnl.Induction;
using MetaQnl.Language;

namespace MetaQnl.Hosting;

/// <summary>Names the examples that no model can satisfy together.</summary>
internal static class ConflictText
{
    public static async Task<string> Describe(Conflict[] conflicts, RunShelf shelf)
    {
        Vocabulary vocabulary = await shelf.Vocabulary();
        List<string> lines = ["no model satisfies the hard weights:"];
        foreach (Conflict conflict in conflicts)
        {
            string[] provable = await Task.WhenAll(conflict.Provable.Select(Name));
            string[] unprovable = await Task.WhenAll(conflict.Unprovable.Take(3).Select(Name));
            lines.Add(
                provable.Length == 0 ? $"  {unprovable[0]} must be unprovable, but is one of its own assumptions"
                : unprovable.Length == 0 ? $"  {provable[0]} has no proof within the limits"
                : $"  {provable[0]} contradicts the unprovable {string.Join(" and ", unprovable)}"
            );
        }

        return string.Join('\n', lines.Append("Correct these examples, or give --lambda-provable and --lambda-unprovable finite weights."));

        async Task<string> Name(GoalId goal)
        {
            Example example = await shelf.ExampleOf(Part.Training, goal.Example);
            return $"{example.Place} "
                + $"'{vocabulary.Write(example.Questions.SelectMany(question => question.Goals).ElementAt(goal.Index).Sentence)}'";
        }
    }
}
