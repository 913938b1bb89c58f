using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Neural;

/// <summary>
/// Trains a <see cref="RuleExtractor"/> on small batches of examples, at a rate that rises at first and then falls to nothing. In each
/// example some of the rarer words are masked, which means taken for unknown, so that the model also works on words that it has never seen.
/// </summary>
internal sealed class PsalmTrials : ITrialMethod
{
    private const int BatchSize = 8;
    private const int ExamplesPerEpoch = 1000;
    private const int DefaultSteps = 20_000;
    private const int DefaultWidth = 64;
    private const int DefaultDepth = 2;
    private const int HeldBackOneIn = 10;
    private const int MaxHeldBack = 500;
    private const double DefaultRateForMeanings = 0.003;
    private const double DefaultRateForLabels = 0.001;
    private const double WarmUpSteps = 200;

    /// <summary>The gradients of a batch are added up, so this allows each example a norm of one.</summary>
    private const float MaxGradientNorm = BatchSize;

    private const double MinTrainingAccuracyForSuccess = 0.999;

    /// <summary>The merit is the validation accuracy. This much of the training accuracy settles near ties.</summary>
    private const double TrainingMeritWeight = 0.1;

    private readonly PsalmSettings _settings;
    private readonly Vocabulary _words;
    private readonly PretrainedEncoder _pretrained;
    private readonly Example[] _training;
    private readonly Example[] _validation;
    private readonly Objective[] _objectives;

    /// <summary>Null unless the run asked for a teacher.</summary>
    private readonly string? _teacherNote;

    /// <summary>Whether a teacher's demonstrations are used.</summary>
    private readonly bool _isTaught;

    /// <summary>The model that is fine-tuned, if any.</summary>
    private readonly RuleExtractor? _start;
    private readonly ExtractorShape _shape;
    private readonly double[] _rarityById;

    /// <summary>
    /// Without validation data, some training examples are held back. If there are too few for that, they serve for both.
    /// </summary>
    public PsalmTrials(PsalmSettings settings, PsalmLimits limits, TrialData data, PretrainedEncoder pretrained)
    {
        _settings = settings;
        _words = data.Words;
        _pretrained = pretrained;
        _training = [.. data.Training];
        _validation = [.. data.Validation];
        DataRandom.ForTraining(settings.Seed).Shuffle(_training);
        if (_validation.Length == 0)
        {
            int heldBack = Math.Min(MaxHeldBack, _training.Length / HeldBackOneIn);
            _validation = heldBack > 0 ? _training[..heldBack] : _training;
            _training = _training[heldBack..];
        }

        _objectives = settings.Objectives ?? [DefaultObjective()];
        if (_objectives.Any(Objectives.NeedsMeanings))
        {
            RequireMeanings();
        }

        if (data.Teacher is { } teacher)
        {
            Demonstrations taught = Demonstrate(teacher, limits);
            _teacherNote = taught.Describe(teacher.Learner);
            if (taught.AreUsable)
            {
                _isTaught = true;
                _training = taught.Examples;
                _objectives = [Objective.Demonstrations, Objective.EndToEnd];
            }
        }
        else if (settings.Teacher is not null && _objectives is [Objective.Relaxed])
        {
            _teacherNote = "The teacher could not read this data.";
        }

        if (settings.Start is not null)
        {
            _start = ExtractorFile.Read(ModelFile.Read(settings.Start, "model"), pretrained);
        }

        var counts = new WordCounts(_training, _words);
        _shape = ShapeFor(counts, limits.KnownWords);
        _rarityById = counts.RarityById(_shape.Words);
    }

    private int Budget => _settings.Steps ?? DefaultSteps;

    /// <summary>A score means much less if the learner was told the rules, so the user is told whether it was.</summary>
    public string Note
    {
        get
        {
            string objectives = string.Join(" with ", _objectives.Select(Spelling.Spell));
            if (_teacherNote is not null)
            {
                return $"It was trained without meanings, by --objective {objectives}. {_teacherNote}";
            }

            string given = _objectives.Any(Objectives.NeedsMeanings) ? "the meaning of every sentence" : "labels alone";
            return $"It was trained on {given}, by --objective {objectives}.";
        }
    }

    public Trial Advance(Trial trial, CancellationToken cancellation)
    {
        RuleExtractor extractor = NewExtractor(trial.InitialRandom(_settings));
        var adam = new Adam(extractor.Tape);
        trial.Restore(adam.Load);

        int steps = (int)Math.Min(ExamplesPerEpoch, Budget - trial.Steps);
        (double loss, Score training) = Train(extractor, adam, trial, steps, cancellation);
        var validation = new Score();
        foreach (Example example in _validation)
        {
            Grade(example, BestProofs(extractor.Read(example, _words), example), validation);
        }

        double merit = validation.Accuracy + (TrainingMeritWeight * training.Accuracy);
        bool mustSettle = _isTaught && !IsSettling(trial) && trial.Steps + steps < Budget;
        bool succeeded = IsGoodEnough(training, validation) && !mustSettle;
        var result = new TrialResult(loss, training, validation, merit, Rules: 0, succeeded);
        return trial.After(steps, Budget, adam.Save(), result, () => ExtractorFile.Write(extractor, _settings.Text, _settings.MaxDepth));
    }

    private static bool IsGoodEnough(Score training, Score validation) =>
        validation.Correct == validation.Total && training.Accuracy >= MinTrainingAccuracyForSuccess;

    private static void Grade(Example example, SoftProof[] bestProofs, Score score)
    {
        foreach ((Question question, SoftProof proof) in example.Questions.Zip(bestProofs))
        {
            score.Add(depth: null, right: proof.IsProved == question.Goals[0].Provable, cutOff: false);
        }
    }

    /// <summary>
    /// With a teacher, a trial gets good enough while its rate is still high, and the noise of its last steps would cost it some long
    /// proofs. So one more epoch follows, in which the rate falls to nothing.
    /// </summary>
    private bool IsSettling(Trial trial) => _isTaught && trial.Last is { } last && IsGoodEnough(last.Training, last.Validation);

    private Objective DefaultObjective() =>
        _settings.Start is null && _training.Any(TeacherData.HasTrueRule) ? Objective.Rules : Objective.Relaxed;

    private Demonstrations Demonstrate(TeacherResult teacher, PsalmLimits limits)
    {
        if (!teacher.HasConverged)
        {
            limits.TeacherEpochs.NoteReached();
        }

        return TeacherProofs.Of(ModelFile.Read(teacher.Model, teacher.Learner), _training, _words, _settings.Text);
    }

    private void RequireMeanings()
    {
        foreach (Example example in _training)
        {
            if (example.Meaning is null)
            {
                string objectives = string.Join(" with ", _objectives.Select(Spelling.Spell));
                throw new InputException(
                    $"--objective {objectives} needs the assumptions' meanings, as \"if\" and \"then\", "
                        + "and this example has none; --objective relaxed needs only labels",
                    example.Place
                );
            }

            if (example.Meaning.Assumptions.Any(reading => reading.Conditions.Length > SoftRules.MaxConditions))
            {
                throw new InputException("a rule has up to three conditions; --objective relaxed needs only labels", example.Place);
            }
        }
    }

    /// <summary>The shape of the model that is fine-tuned, or else that of the settings, with the data's words added to its own.</summary>
    private ExtractorShape ShapeFor(WordCounts counts, Limit maxWords)
    {
        int width = Transformer.RoundUpToHeads(_settings.Width ?? DefaultWidth);
        ExtractorShape shape = _start?.Shape
            ?? new ExtractorShape(_settings.Encoder ?? EncoderKind.Own, width, _settings.Depth ?? DefaultDepth, Words: []);
        IEnumerable<string> newWords = shape.Encoder == EncoderKind.Own ? counts.Repeated : [];

        // A model that is fine-tuned keeps all its words, even if they are more than the limit.
        IEnumerable<string> withinLimit = maxWords.Take(shape.Words.Union(newWords));
        return shape with { Words = [.. shape.Words.Union(withinLimit)] };
    }

    private RuleExtractor NewExtractor(Random random)
    {
        var extractor = new RuleExtractor(_shape, _pretrained, random);
        if (_start is null)
        {
            extractor.PreferRareWords(_rarityById);
        }
        else
        {
            extractor.StartFrom(_start);
        }

        return extractor;
    }

    private TrainingOutcome Train(RuleExtractor extractor, Adam adam, Trial trial, int steps, CancellationToken cancellation)
    {
        Random random = trial.EpochRandom(_settings);
        var losses = new Objectives(_settings.MaxDepth, random);
        var isMasked = new bool[_rarityById.Length];
        var score = new Score();
        double loss = 0;
        for (int step = 1; step <= steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            Example example = _training[random.Next(_training.Length)];
            DrawMask(isMasked, random);
            SoftRules rules = extractor.Read(example, _words, isMasked);
            SoftProof[] bestProofs = BestProofs(rules, example);
            Grade(example, bestProofs, score);
            if (rules.Count > 0)
            {
                loss += _objectives.Sum(objective => losses.LossOf(objective, rules, example, bestProofs)) / steps;
            }

            extractor.Tape.Backward();
            if (step % BatchSize == 0 || step == steps)
            {
                float share = IsSettling(trial) ? 1 - ((float)step / steps) : 1;
                adam.Step(share * RateAt(trial.Steps + step), MaxGradientNorm);
            }
        }

        return new TrainingOutcome(loss, score);
    }

    /// <summary>Most examples have few words masked, and some have nearly all their rare words masked.</summary>
    private void DrawMask(bool[] isMasked, Random random)
    {
        double intensity = Math.Pow(random.NextDouble(), 2);
        for (int id = 0; id < isMasked.Length; id++)
        {
            isMasked[id] = random.NextDouble() < intensity * _rarityById[id];
        }
    }

    /// <param name="step">Counted from 1, over the whole trial.</param>
    private float RateAt(long step)
    {
        bool usesOnlyMeanings = _objectives is [var only] && Objectives.NeedsMeanings(only);
        double peak = _settings.Rate ?? (usesOnlyMeanings ? DefaultRateForMeanings : DefaultRateForLabels);
        double rising = step / WarmUpSteps;
        double falling = 1 - ((step - 1.0) / Budget);
        return (float)(peak * Math.Min(rising, falling));
    }

    private SoftProof[] BestProofs(SoftRules rules, Example example)
    {
        var closure = new SoftClosure(rules, _settings.MaxDepth);
        return [.. Enumerable.Range(0, example.Questions.Length).Select(question => closure.ProofOf(rules.GoalOf(question)))];
    }

    /// <summary>The mean loss of an epoch, and how its examples were answered before each was learned from.</summary>
    private readonly record struct TrainingOutcome(double Loss, Score Score);
}
