using MetaQnl.Data;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Neural;

/// <summary>Puts PSALM's examples into the tokens of its teacher, which may have another text mode. One thread uses it.</summary>
internal sealed class TeacherData(Vocabulary source, TextMode sourceText, Vocabulary target, TextMode targetText)
{
    private readonly Tokeniser _tokeniser = new(target, targetText);

    /// <summary>Null if the run needs no teacher, or the teacher could not read its examples.</summary>
    public static async Task<TeacherRequest?> RequestFor(IRunData run, string learner, PsalmSettings settings, PsalmLimits limits)
    {
        IEnumerable<Example> examples = run.Examples(Part.Training, withSteps: true);
        if (settings.Teacher is not { } teacher || examples.Any(HasTrueRule))
        {
            return null;
        }

        int[] order = [.. Enumerable.Range(0, (int)run.Spec.Training.Examples)];
        DataRandom.ForTraining(settings.Seed).Shuffle(order);

        // The trials hold back the start of the same order, so the teacher sees that only if it sees nearly everything.
        HashSet<int> kept = [.. limits.TeacherExamples.Take(order.Reverse())];

        var words = new Vocabulary();
        var data = new TeacherData(await run.Vocabulary(), settings.Text, words, teacher.Data.Text);
        Example[] sample = [.. examples.Where((_, index) => kept.Contains(index)).Select(data.Translate).OfType<Example>()];
        return sample.Length == 0 ? null : new TeacherRequest(learner, teacher, limits.TeacherEpochs.Value, sample, words);
    }

    /// <summary>Whether the data says of some sentence of the example that it is a rule.</summary>
    public static bool HasTrueRule(Example example) =>
        example.Meaning is { } meaning && meaning.Assumptions.Any(reading => reading.Conditions.Length > 0);

    /// <summary>Null if a sentence has too many tokens in the teacher's mode.</summary>
    public Example? Translate(Example example)
    {
        try
        {
            Question[] questions = Array.ConvertAll(example.Questions, Translate);
            return new Example(Array.ConvertAll(example.Assumptions, Translate), questions, example.Place);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private Question Translate(Question question) => question with { Goals = Array.ConvertAll(question.Goals, Translate) };

    private Goal Translate(Goal goal) => new(Translate(goal.Sentence), goal.Provable, Array.ConvertAll(goal.Steps, Translate));

    private Rule Translate(Rule step) => Rule.Create([.. step.Premises.Select(Translate)], Translate(Sentence.Of(step.Conclusion)));

    private Sentence Translate(Sentence sentence) =>
        sourceText == targetText
            ? new Sentence(Array.ConvertAll(sentence.Tokens.ToArray(), token => target.Import(token, source)))
            : _tokeniser.Reword(sentence, source);
}
