using System.Text.Json;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Benchmarks;

/// <summary>The cells of the suite's table.</summary>
internal static class SuiteText
{
    /// <summary>The learner's score and the baseline's are written alike.</summary>
    public static string Of(Score score) => Of(new Tally(score.Total, score.Correct), score.Overlap.F1);

    /// <summary>The scores of a row as the program printed them. Only a count of right answers is added up over several.</summary>
    public static string Of(JsonElement[] scores)
    {
        if (scores is [var only])
        {
            if (Find(only, "mrr") is { } mrr)
            {
                return $"MRR {mrr:0.000}";
            }

            return Find(only, "aucPr") is { } area ? $"AUC-PR {area:0.000}" : Of(TallyOf(only), Find(only, "f1"));
        }

        return Of(scores.Select(TallyOf).Aggregate((sum, tally) => sum + tally), f1: null);
    }

    /// <summary>For relations: the ranking by frequency that <c>eval</c> reports or, for labelled facts, one confidence for all.</summary>
    public static string RelationBaseline(JsonElement score, string test)
    {
        if (Find(score, "baselineMrr") is { } mrr)
        {
            return $"MRR {mrr:0.000} (frequency)";
        }

        double positiveShare = File.ReadLines(test).Average(line => line.StartsWith("pos(", StringComparison.Ordinal) ? 1 : 0);
        return $"AUC-PR {positiveShare:0.000} (constant)";
    }

    /// <summary>The training files, how much they hold, and whether they show more than the answers.</summary>
    public static string Given(SuiteRow row, SuiteFiles[] files, SuiteData[] data)
    {
        string source = files is [var only] ? Path.GetFileName(only.Training) : $"{files.Length} files, one at a time";
        Question[] questions = [.. data.SelectMany(one => one.TrainingQuestions)];
        int examples = data.Sum(one => one.Training.Length);
        string amount = data[0].Task switch
        {
            TaskKind.Pairs => $"{examples} pairs",
            TaskKind.Analysis => $"{examples} forms",
            TaskKind.Transitions => $"{examples} transitions",
            TaskKind.Relations => $"{examples} facts",
            _ => $"{questions.Length} questions",
        };
        return $"{source}: {amount}{GuidanceOf(row, data[0], questions)}{(row.AlsoGiven is null ? "" : $", and {row.AlsoGiven}")}";
    }

    /// <summary>The accuracy for each depth that the data gives.</summary>
    /// <param name="depthName">What the depth is in this data.</param>
    public static string ByDepth(string depthName, JsonElement score)
    {
        IEnumerable<JsonElement> depths = score.GetProperty("byDepth").EnumerateArray();
        return $"by {depthName} {string.Join(", ", depths.Select(depth => $"{depth.GetProperty("depth")}: {TallyOf(depth).Percent}"))}";
    }

    public static string ScoredOn(SuiteFiles[] files) =>
        files switch
        {
            [{ Test: null }] => $"the same, by {SuiteRow.Folds} folds",
            [var only] => Path.GetFileName(only.Test),
            _ => "the test file of each",
        };

    /// <summary>That of the training processes. Folds are counted apart, so that the first figure is for one model.</summary>
    public static string Time(List<Measured> trainings)
    {
        double all = trainings.Sum(training => training.Seconds);
        double folds = trainings.Sum(SecondsOfFolds);
        return folds == 0 ? $"{all:0.0} s" : $"{all - folds:0.0} s, and {folds:0.0} s for the folds";
    }

    /// <summary>The tokens and weights of a grammar or, for several trainings, how many of them got all right and the slowest.</summary>
    public static IEnumerable<string> Details(List<Measured> trainings, List<JsonElement> scores)
    {
        if (trainings is not [var only])
        {
            yield return $"{scores.Select(TallyOf).Count(tally => tally.Correct == tally.Total)} of {scores.Count} tasks wholly right";
            yield return $"the slowest took {trainings.MaxBy(training => training.Seconds).Time}";
        }
        else if (only.Json.GetProperty("weights").ValueKind == JsonValueKind.Number)
        {
            string text = only.Json.GetProperty("inputText").GetString();
            yield return $"{(text == "punctuation" ? "words" : text)}, {only["weights"]} weights";
        }
    }

    private static string GuidanceOf(SuiteRow row, SuiteData data, Question[] questions)
    {
        if (!row.IgnoresProofs && questions.SelectMany(question => question.Goals).Any(goal => goal.Steps.Length > 0))
        {
            return " with proofs";
        }

        if (!row.IgnoresProofs && questions.Any(question => question.Support.Length > 0))
        {
            return " with supporting facts";
        }

        return (data.HasStatements || data.Task.HasQueries) && row.AlsoGiven is null ? " with answers alone" : "";
    }

    private static double SecondsOfFolds(Measured training) =>
        training.Json.TryGetProperty("heldOut", out JsonElement score) ? score.GetProperty("seconds").GetDouble() : 0;

    private static string Of(Tally tally, double? f1) => $"{tally.Percent} of {tally.Total}{(f1 is null ? "" : $", F1 {f1:0.000}")}";

    private static Tally TallyOf(JsonElement score) => new(score.GetProperty("total").GetInt64(), score.GetProperty("correct").GetInt64());

    private static double? Find(JsonElement score, string key) =>
        score.TryGetProperty(key, out JsonElement value) ? value.GetDouble() : null;
}
