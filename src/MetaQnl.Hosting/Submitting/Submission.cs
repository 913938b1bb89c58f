using MetaQnl.Data;
using MetaQnl.Grains;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Hosting;

/// <summary>The open files of a request.</summary>
internal sealed record SubmittedFiles(IReadOnlyList<DataFile> Training, DataFile? Validation);

/// <summary>
/// Reads a request's files once, and stores all that the grains need, so that no silo needs the files. The learner first settles what its
/// settings left to the data, and sees each training example on its way into the store.
/// </summary>
internal sealed class Submission(string name, RunRequest request, SubmittedFiles files, int threads, CancellationToken cancellation)
{
    public RunRequest Request => request;

    /// <summary>Stores the run and its folds.</summary>
    public async Task Store(RunStorage storage)
    {
        ILearner learner = storage.Wire.Learners.Named(request.Learner);
        (ILearnerSettings settings, string? note) = Settle(learner, stored: null);
        FoldSubmission.RequirePossible(request, learner.TrainingFor(settings));

        var writer = new RunWriter(request with { Settings = settings }, storage.Wire, threads, cancellation);
        RunData run = await writer.Store(storage, name, SourcesFor(settings.Data));
        if (note is not null)
        {
            await run.Put(IRunData.Notes, [note]);
        }

        await StoreTeacher(run);
        await new FoldSubmission(run, request, threads, cancellation).Store();
    }

    /// <summary>Whether a stored run has the same settings and data. It stores nothing, and uses the files up.</summary>
    public bool Matches(RunData stored)
    {
        if (stored.Spec.Learner != request.Learner)
        {
            return false;
        }

        Wire wire = stored.Storage.Wire;
        ILearnerSettings settings = Settle(wire.Learners.Named(request.Learner), stored.Spec.Settings).Settings;
        if (!wire.AreEqual(settings, stored.Spec.Settings))
        {
            return false;
        }

        var writer = new RunWriter(request with { Settings = settings }, wire, threads, cancellation);
        return writer.Fingerprint(SourcesFor(settings.Data), stored.Spec.Salt) == stored.Spec.Fingerprint;
    }

    /// <summary>Stores the run of the teacher that the learner asks for, if any, and makes its start a part of the run's.</summary>
    private async Task StoreTeacher(RunData run)
    {
        if (await run.Training.RequestTeacher(run) is not { } teacher)
        {
            return;
        }

        RunRequest nested = request with
        {
            Learner = teacher.Learner,
            Settings = teacher.Settings,
            Budget = new Budget(teacher.Epochs),
            Background = null,
            Folds = 0,
        };
        var sources = new ExampleSources(FoldSubmission.Repacked(teacher.Examples, teacher.Words), Validation: null);
        var writer = new RunWriter(nested, run.Storage.Wire, threads, cancellation);
        RunData stored = await writer.Store(run.Storage.OfTeacher(), FoldStore.TeacherOf(name), sources);

        Checkpoint first = await run.Require(Keys.Checkpoint);
        await run.Overwrite(Keys.Checkpoint, first with { Teacher = await stored.Require(Keys.Checkpoint) });
        await run.SaveReachedLimits();
    }

    private SettledSettings Settle(ILearner learner, ILearnerSettings? stored) =>
        learner.Settle(request.Settings, new SettlingInput(Peek, ChooseForSentences, stored, cancellation));

    private ChosenMode ChooseForSentences()
    {
        var words = new Vocabulary();
        return SentenceTextChoice.Choose(Peek(SentenceTextChoice.SampleSize, new Tokeniser(words, TextMode.Verbatim)), words);
    }

    private List<Example> Peek(int count, Tokenisation text) => Peek(count, new Tokeniser(new Vocabulary(), text));

    /// <summary>The examples have no proofs. A record with a fault ends the sample. It is reported when the data is read.</summary>
    private List<Example> Peek(int count, Tokeniser tokeniser)
    {
        count = Math.Min(count, request.Limit ?? int.MaxValue);
        var examples = new List<Example>();
        IEnumerable<Batch> singles = files.Training.SelectMany(file => file.Peek(count).Select(record => new Batch(file, [record])));
        foreach (Batch single in singles.Take(count))
        {
            try
            {
                examples.Add(single.Parse(tokeniser, withProofs: false)[0]);
            }
            catch (InputException)
            {
                break;
            }
        }

        return examples;
    }

    private ExampleSources SourcesFor(DataSettings data) =>
        new(Batches(files.Training, request.Limit, data), files.Validation is null ? null : Batches([files.Validation], limit: null, data))
        {
            Shortest = request.Shortest,
        };

    private static IEnumerable<Func<ParsedBatch>> Batches(IEnumerable<DataFile> files, int? limit, DataSettings data)
    {
        int left = limit ?? int.MaxValue;
        foreach (Batch batch in files.SelectMany(file => file.Batches(Chunk.Capacity)))
        {
            Batch taken = batch.Records.Length <= left ? batch : batch with { Records = batch.Records[..left] };
            yield return () =>
            {
                var words = new Vocabulary();
                var tokeniser = new Tokeniser(words, data.Tokenisation) { KeepsMeanings = data.KeepsMeanings };
                return new ParsedBatch(taken.Parse(tokeniser, withProofs: !data.IgnoresProofs), words);
            };

            left -= taken.Records.Length;
            if (left == 0)
            {
                yield break;
            }
        }
    }
}
