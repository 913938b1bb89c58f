using System.Runtime.ExceptionServices;

namespace MetaQnl.Data;

/// <summary>
/// Works through a stream of batches on a fixed number of threads, and hands over the results in the stream's order. The
/// same threads take turns at reading and at handing over. Of several faults, the first in the stream is the one thrown.
/// </summary>
internal sealed class Pipeline<TBatch, TResult>(
    IEnumerator<TBatch> batches,
    Func<TBatch, TResult> work,
    Func<TResult, bool> take,
    int window
)
{
    private readonly Lock _reading = new();
    private readonly object _taking = new();
    private readonly Dictionary<long, Func<TResult>> _finished = [];
    private ExceptionDispatchInfo? _fault;
    private long _read;
    private long _taken;
    private bool _exhausted;
    private volatile bool _stopped;

    public void Run(int threads)
    {
        Thread[] workers = [.. Enumerable.Range(0, threads).Select(_ => new Thread(Work, 64 << 20) { IsBackground = true })];
        Array.ForEach(workers, worker => worker.Start());
        Array.ForEach(workers, worker => worker.Join());
        _fault?.Throw();
    }

    /// <summary>Runs something now, and returns what gives its result or throws its fault later.</summary>
    private static Func<T> Capture<T>(Func<T> action)
    {
        try
        {
            T result = action();
            return () => result;
        }
        catch (Exception fault)
        {
            return () =>
            {
                ExceptionDispatchInfo.Throw(fault);
                return default;
            };
        }
    }

    private void Work()
    {
        while (Next() is (long index, Func<TBatch> batch))
        {
            Func<TResult> result = Capture(() => work(batch()));
            lock (_taking)
            {
                _finished[index] = result;
                try
                {
                    for (; !_stopped && _finished.Remove(_taken, out Func<TResult>? due); _taken++)
                    {
                        _stopped = !take(due());
                    }
                }
                catch (Exception fault)
                {
                    (_fault, _stopped) = (ExceptionDispatchInfo.Capture(fault), true);
                }

                Monitor.PulseAll(_taking);
                while (!_stopped && _finished.Count > window)
                {
                    Monitor.Wait(_taking);
                }
            }
        }
    }

    private (long Index, Func<TBatch> Batch)? Next()
    {
        lock (_reading)
        {
            if (_stopped || _exhausted)
            {
                return null;
            }

            bool ended = false;
            _exhausted = true;
            Func<TBatch> batch = Capture(() =>
            {
                _exhausted = ended = !batches.MoveNext();
                return ended ? default! : batches.Current;
            });
            return ended ? null : (_read++, batch);
        }
    }
}

internal static class Pipeline
{
    /// <param name="take">Returns whether more is wanted.</param>
    public static void Run<TBatch, TResult>(IEnumerable<TBatch> batches, int threads, Func<TBatch, TResult> work, Func<TResult, bool> take)
    {
        using IEnumerator<TBatch> source = batches.GetEnumerator();
        new Pipeline<TBatch, TResult>(source, work, take, window: 4 * threads).Run(threads);
    }
}
