using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>
/// Picks, while the data streams past, the examples that learning starts from. Pairs start from the shortest, whose parts are known.
/// Other data starts from a seeded random sample, and a grammar from both.
/// </summary>
internal sealed class InductionIntake : IIntake
{
    private readonly InductionSettings _settings;
    private readonly Limit _phrasebookPairs;
    private readonly ExampleDraw _draw;
    private readonly int _workingSetSize;
    private readonly Shortlist _preferred;
    private readonly Shortlist _drawn;
    private readonly PairConflicts? _conflicts;

    /// <summary>Whether every example so far is about assumptions, and could not refute any rule.</summary>
    private bool _isUnlimited;

    private InductionIntake(InductionSettings settings, InductionLimits limits, Vocabulary vocabulary)
    {
        _settings = settings;
        _phrasebookPairs = limits.PhrasebookPairs;
        _isUnlimited = !settings.Task.HasTextInput;
        _draw = new ExampleDraw(settings.Seed);
        _drawn = new Shortlist(settings.RevisesRules ? RevisionPolicy.SampleSize : GrammarPolicy.FirstSample);

        // The paper's method, which is the baseline, learns from every example at once.
        _workingSetSize = settings.Abstraction == AbstractionKind.Exhaustive ? int.MaxValue : ExampleDraw.SampleSize;
        _preferred = new Shortlist(Math.Max(_workingSetSize, settings.Task.HasOutputs ? _phrasebookPairs.Value : 0));
        if (settings.Task.HasOutputs && double.IsInfinity(settings.LambdaProvable))
        {
            _conflicts = new PairConflicts(vocabulary);
        }
    }

    public static InductionIntake Begin(InductionSettings settings, InductionLimits limits, Vocabulary vocabulary)
    {
        if (settings is { LearnsGrammar: true, LearnsStrings: false })
        {
            ClassInduction.AddSymbols(vocabulary);
        }

        return new InductionIntake(settings, limits, vocabulary);
    }

    public void Offer(int id, int size, Func<Example> read)
    {
        _conflicts?.Check(read());
        _isUnlimited = _isUnlimited && !read().CanRefuteRules;
        _preferred.Offer(id, _settings.Task.HasOutputs ? (size, _draw.Of(id)) : (0, _draw.InRuns(id)), read);
        if (_settings.LearnsGrammar)
        {
            _drawn.Offer(id, (Size: 0, _draw.Of(id)), read);
        }
        else if (_settings.RevisesRules)
        {
            _drawn.Offer(id, (Size: 0, _draw.InRuns(id)), read);
        }
    }

    public async Task<LearnerProgress> Complete(IRunData run)
    {
        IReadOnlyList<(int Id, Example Example)> preferred = _preferred.Best;
        await run.Put(RuleKeys.Model(0), run.Spec.Background ?? RuleSet.Empty);
        if (!_settings.LearnsGrammar)
        {
            Example[] examples = [.. preferred.Select(entry => entry.Example)];
            await run.Put(StepKeys.Phrasebook, PhrasesIn(ForPhrasebook(examples, run.Spec.Training)));
            await run.Put(StepKeys.Frame, FrameWords.In(examples.Take(ExampleDraw.SampleSize)));
        }

        int[] first = [.. preferred.Take(_workingSetSize).Select(entry => entry.Id)];
        if (_settings.RevisesRules)
        {
            return await StartOfTheory(run, first) with { IsUnlimited = _isUnlimited };
        }

        IEnumerable<int> others = _drawn.Best.Select(entry => entry.Id).Except(first).Take(GrammarPolicy.FirstSample - first.Length);
        return InductionProgress.First([.. others, .. first]) with { IsUnlimited = _isUnlimited };
    }

    private async Task<InductionProgress> StartOfTheory(IRunData run, int[] first)
    {
        int[] drawn = [.. _drawn.Best.Select(entry => entry.Id)];
        await run.Put(RevisionKeys.Drawn, drawn);
        Example[] examples = [.. _drawn.Best.Select(entry => entry.Example)];
        bool[] needProofs = [.. examples.SelectMany(example => example.Questions.Select(question => NeedsProof(question, example)))];
        double share = (double)needProofs.Count(true) / Math.Max(1, needProofs.Length);
        return new RevisionPolicy(_settings, run.Spec.Training).StartsWithSteps(share)
            ? InductionProgress.First(first)
            : InductionProgress.First(drawn) with
            {
                RevisesFrom = 1,
            };

        static bool NeedsProof(Question question, Example example) =>
            Array.Exists(question.Goals, goal => goal.Provable && !example.Assumptions.Contains(goal.Sentence));
    }

    private Example[] ForPhrasebook(Example[] preferred, Dataset data)
    {
        if (!_settings.Task.HasOutputs || _settings.Abstraction == AbstractionKind.Exhaustive)
        {
            return preferred;
        }

        if (preferred.Length >= _phrasebookPairs.Value && data.Examples > _phrasebookPairs.Value)
        {
            _phrasebookPairs.NoteReached();
        }

        return [.. preferred.Take(_phrasebookPairs.Value)];
    }

    /// <summary>The goals that hold without any assumption, from the shortest input.</summary>
    private static Sentence[] PhrasesIn(Example[] examples) =>
        [
            .. examples
                .Where(example => example.Assumptions.Length == 0)
                .SelectMany(example => example.Questions)
                .SelectMany(question => question.Goals)
                .Where(goal => goal.Provable)
                .Select(goal => goal.Sentence)
                .Distinct()
                .OrderBy(goal => Pairs.Input(goal).Length),
        ];
}
