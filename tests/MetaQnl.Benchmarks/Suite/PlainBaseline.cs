using MetaQnl.Hosting;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Benchmarks;

/// <summary>
/// The score that needs no rules, on the same files and folds as the learner's. Statements get the commonest answer of the
/// training data, and so do questions, counted among those with the same words if there are any. Any other input gets the answer of the
/// most similar training input. It does not apply to relations.
/// </summary>
internal sealed class PlainBaseline(SuiteData data, Score score)
{
    public static string Describe(SuiteData[] all)
    {
        var score = new Score();
        foreach (SuiteData data in all)
        {
            new PlainBaseline(data, score).AddAll();
        }

        return $"{SuiteText.Of(score)} ({NameFor(all[0])})";
    }

    private static string NameFor(SuiteData data) =>
        data switch
        {
            { HasStatements: true } => "majority",
            { Task.HasQueries: true } => "commonest answer",
            _ => "nearest input",
        };

    private static Sentence AnswerTo(Question question) => Sentence.Of(Queries.AnswerIn(question.Goals[0].Sentence, question.Query));

    private static Sentence CommonestAnswerTo(IEnumerable<Question> questions) =>
        questions.CountBy(AnswerTo).MaxBy(count => count.Value).Key;

    /// <summary>Which of a question's goals hold.</summary>
    private static string VerdictOf(Question question) => string.Join(' ', question.Goals.Select(goal => goal.Provable));

    private void AddAll()
    {
        Example[] training = data.Training;
        if (data.Test is not null)
        {
            Add(training, data.Test);
            return;
        }

        int[] foldOf = FoldAssignment.Of(FoldAssignment.InputsOf(training), SuiteRow.Folds, seed: 0);
        for (int fold = 0; fold < SuiteRow.Folds; fold++)
        {
            Add([.. training.Where((_, index) => foldOf[index] != fold)], [.. training.Where((_, index) => foldOf[index] == fold)]);
        }
    }

    private void Add(Example[] training, Example[] test)
    {
        if (data.HasStatements)
        {
            AddMajority(training, test);
        }
        else if (data.Task.HasQueries)
        {
            AddCommonestAnswer(training, test);
        }
        else
        {
            AddNearest([.. training.DistinctBy(FoldAssignment.InputOf)], test);
        }
    }

    private void AddMajority(Example[] training, Example[] test)
    {
        string commonest = training.SelectMany(example => example.Questions).CountBy(VerdictOf).MaxBy(count => count.Value).Key;
        foreach (Question question in test.SelectMany(example => example.Questions))
        {
            score.Add(depth: null, right: VerdictOf(question) == commonest, cutOff: false);
        }
    }

    private void AddCommonestAnswer(Example[] training, Example[] test)
    {
        Question[] known = [.. training.SelectMany(example => example.Questions)];
        Sentence overall = CommonestAnswerTo(known);
        Dictionary<Sentence, Sentence> byQuery = known
            .GroupBy(question => question.Query)
            .ToDictionary(same => same.Key, CommonestAnswerTo);
        foreach (Question question in test.SelectMany(example => example.Questions))
        {
            score.Add(depth: null, right: byQuery.GetValueOrDefault(question.Query, overall).Equals(AnswerTo(question)), cutOff: false);
        }
    }

    private void AddNearest(Example[] training, Example[] test)
    {
        var nearest = new NearestInput(training.Select(FeaturesOf));
        foreach (Example example in test)
        {
            HashSet<Sentence> given = AnswerOf(training[nearest.To(FeaturesOf(example))]);
            HashSet<Sentence> expected = AnswerOf(example);
            score.Add(depth: null, right: given.SetEquals(expected), cutOff: false);
            if (data.Task.HasSets)
            {
                score.Overlap += new Overlap(given.Count(expected.Contains), given.Count, expected.Count);
            }
        }
    }

    private HashSet<string> FeaturesOf(Example example)
    {
        if (data.Task == TaskKind.Transitions)
        {
            return [.. example.Assumptions.Select(atom => data.Words.Write(atom))];
        }

        Sentence input = example.Assumptions.FirstOrDefault() ?? Sentence.Of(Pairs.Input(example.Questions[0].Goals[0].Sentence));
        string separator = data.Text == TextMode.Characters ? "" : " ";
        return NearestInput.Trigrams(string.Join(separator, input.Tokens.ToArray().Select(data.Words.NameOf)));
    }

    private HashSet<Sentence> AnswerOf(Example example)
    {
        IEnumerable<Sentence> goals = example.Questions[0].Goals.Where(goal => goal.Provable).Select(goal => goal.Sentence);
        return [.. data.Task == TaskKind.Pairs ? goals.Select(pair => Sentence.Of(Pairs.Output(pair))) : goals];
    }
}
