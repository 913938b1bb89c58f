using System.Diagnostics;

namespace MetaQnl.Grains;

/// <summary>
/// Saves the results of a long sequence of work every few seconds, so that another attempt replays them and does only the
/// rest. A sequence that ends sooner stores nothing.
/// </summary>
internal static class Journal
{
    /// <param name="run">Does the work, less so many items at its start.</param>
    /// <param name="take">Is given each result in order, and returns what of it a replay needs.</param>
    public static async Task Run<T>(RunShelf shelf, string name, TimeSpan interval, Func<int, IAsyncEnumerable<T>> run, Func<T, T> take)
    {
        (int page, int done) = (0, 0);
        for (; await shelf.Find(Keys.Journal<T>(name, page)) is { } saved; page++)
        {
            Array.ForEach(saved, result => take(result));
            done += saved.Length;
        }

        var unsaved = new List<T>();
        var sinceSaving = Stopwatch.StartNew();
        await foreach (T result in run(done))
        {
            unsaved.Add(take(result));
            if (sinceSaving.Elapsed >= interval)
            {
                await Save();
            }
        }

        if (page > 0 && unsaved.Count > 0)
        {
            await Save();
        }

        async Task Save()
        {
            // Where pages end depends on the clock, so two attempts must not mix theirs.
            await shelf.Replace(Keys.Journal<T>(name, page++), null, [.. unsaved]);
            unsaved.Clear();
            sinceSaving.Restart();
        }
    }
}
