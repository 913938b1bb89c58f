using System.Diagnostics;
using MetaQnl.Grains;
using MetaQnl.Language;

namespace MetaQnl.Hosting;

/// <summary>Told how a run is going.</summary>
internal interface IRunWatcher
{
    void Submitted(RunSpec spec);

    void Progressed(RunProgress progress);
}

/// <param name="Sample">One of the longer training examples.</param>
internal sealed record RunResult(Model Model, Checkpoint Checkpoint, RunSpec Spec, Example Sample, double SecondsReading);

/// <summary>Trains on an embedded silo, with the run's directory as storage.</summary>
internal static class LocalRun
{
    public static async Task<RunResult> Train(RunRequest request, RunDirectory directory, int threads, IRunWatcher watcher, CancellationToken cancellation)
    {
        using var cache = new SiloCache();
        var shelf = new RunShelf(Guid.NewGuid().ToString("N"), directory.Store, cache);

        // The silo takes most of a second to start, so it does that while the data is read.
        Task<EmbeddedSilo> starting = Task.Run(() => EmbeddedSilo.Start(directory.Store, cache, threads), CancellationToken.None);
        try
        {
            var reading = Stopwatch.StartNew();
            RunSpec spec = await Submit(new Submission(request, shelf, threads, cancellation), shelf, directory);
            reading.Stop();
            watcher.Submitted(spec);
            var run = new RunHandle(shelf, (await starting).Grains);
            Checkpoint end = await run.Train(watcher.Progressed, cancellation);
            Model model = await run.ModelOf(end.Best!.Epoch);
            directory.WriteModel(model);
            return new(model, end, spec, await shelf.ExampleOf(Part.Training, end.WorkingSet[^1]), reading.Elapsed.TotalSeconds);
        }
        finally
        {
            await (await starting).DisposeAsync();
        }
    }

    private static async Task<RunSpec> Submit(Submission submission, RunShelf shelf, RunDirectory directory)
    {
        RunSpec spec;
        try
        {
            spec = await submission.Store();
        }
        catch
        {
            await directory.Store.Delete(shelf.Run);
            throw;
        }

        await directory.Adopt(shelf.Run);
        return spec;
    }
}
