using MetaQnl.Data;
using MetaQnl.Grains;
using MetaQnl.Induction;
using MetaQnl.Language;

namespace MetaQnl.Hosting;

/// <summary>A run as the user asks for it.</summary>
/// <param name="Limit">Read only so many examples.</param>
/// <param name="Shortest">Of those, keep only so many of the shortest distinct ones.</param>
internal sealed record RunRequest(IReadOnlyList<DataFile> Training, DataFile? Validation, InductionSettings Settings, int Epochs, int? Limit = null, int? Shortest = null);

/// <summary>Reads a request's files once, and stores all that the grains need, so that no silo needs the files.</summary>
internal sealed class Submission(RunRequest request, RunShelf shelf, int threads, CancellationToken cancellation)
{
    private readonly Vocabulary _vocabulary = new();

    private InductionSettings Settings => request.Settings;

    public async Task<RunSpec> Store()
    {
        var first = new FirstExamples(Settings);
        PairConflicts? conflicts = Settings.Task == TaskKind.Pairs && double.IsInfinity(Settings.LambdaProvable) ? new(_vocabulary) : null;
        Dataset training = Store(Part.Training, request.Shortest is { } count ? Shortest(count) : Read(request.Training, request.Limit), (number, chunk, sizes) =>
        {
            first.Offer(number, chunk, sizes);
            conflicts?.Check(chunk);
        });
        var spec = new RunSpec(Settings, training, request.Validation is { } file ? Store(Part.Validation, Read([file], null), null) : null);
        await shelf.PutVocabulary(_vocabulary);
        await shelf.Put(Keys.Phrasebook, first.Phrasebook);
        await shelf.Put(Keys.Model(0), RuleSet.Empty);
        await shelf.Put(Keys.Spec, spec);
        await shelf.WriteCheckpoint(Checkpoint.First(first.WorkingSet, request.Epochs));
        return spec;
    }

    private IEnumerable<Func<Parsed>> Read(IEnumerable<DataFile> files, int? limit)
    {
        int left = limit ?? int.MaxValue;
        foreach (Batch batch in files.SelectMany(file => file.Batches(Chunk.Capacity)))
        {
            Batch taken = batch.Records.Length <= left ? batch : batch with { Records = batch.Records[..left] };
            yield return () =>
            {
                var own = new Vocabulary();
                return new(taken.Parse(new Tokeniser(own, Settings.Text)), own);
            };
            if ((left -= taken.Records.Length) == 0)
            {
                yield break;
            }
        }
    }

    private List<Func<Parsed>> Shortest(int count)
    {
        var shortest = new Shortlist(count);
        int seen = 0;
        Pack(Read(request.Training, request.Limit), (bytes, sizes, _) =>
        {
            var chunk = new Chunk(bytes);
            foreach ((int index, int size) in sizes.Index())
            {
                shortest.Offer(seen, (size, (ulong)seen++), () => chunk.Read(index, withSteps: true));
            }
        });
        return [.. shortest.Best.Select(entry => entry.Example).Chunk(Chunk.Capacity).Select(examples => (Func<Parsed>)(() => new(examples, _vocabulary)))];
    }

    private Dataset Store(Part part, IEnumerable<Func<Parsed>> batches, Action<int, Chunk, int[]>? inspect)
    {
        var stored = new Dataset(0, 0, 0);
        int number = 0;
        Pack(batches, (bytes, sizes, questions) =>
        {
            inspect?.Invoke(number, new Chunk(bytes), sizes);
            shelf.PutChunk(part, number, bytes).GetAwaiter().GetResult();
            stored = new((number++ * Chunk.Capacity) + sizes.Length, stored.Examples + sizes.Length, stored.Questions + questions);
        });
        return stored;
    }

    /// <summary>Parses and packs in parallel, and hands over each chunk in order with its examples' sizes and its number of questions.</summary>
    private void Pack(IEnumerable<Func<Parsed>> batches, Action<byte[], int[], int> take) => Pipeline.Run(
        batches,
        threads,
        parse =>
        {
            (Example[] examples, Vocabulary words) = parse();
            return (Bytes: ChunkWriter.Pack(examples), Words: words, Sizes: Array.ConvertAll(examples, Shortlist.SizeOf), Questions: examples.Sum(example => example.Questions.Length));
        },
        packed =>
        {
            cancellation.ThrowIfCancellationRequested();
            take(ChunkWriter.Seal(packed.Bytes, _vocabulary.Absorb(packed.Words)), packed.Sizes, packed.Questions);
            return true;
        });

    private sealed record Parsed(Example[] Examples, Vocabulary Words);
}
