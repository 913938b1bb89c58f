using System.Collections.Concurrent;

namespace MetaQnl.Grains;

/// <summary>
/// The threads that do a silo's computing. Grain turns and membership probes share the .NET thread pool, so long work
/// there would make a busy silo look dead.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    /// <summary>Room for the recursion of a proof at the greatest depth.</summary>
    private const int StackBytes = 64 << 20;

    private readonly BlockingCollection<Action> _queue = [];
    private readonly CancellationTokenSource _stopping = new();

    public ComputePool(int threads)
    {
        Threads = threads;
        for (int thread = 0; thread < threads; thread++)
        {
            new Thread(Work, StackBytes) { IsBackground = true, Name = "compute" }.Start();
        }
    }

    public int Threads { get; }

    /// <summary>Runs work that is told when the silo stops.</summary>
    public Task<T> Run<T>(Func<CancellationToken, T> work)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        _queue.Add(() =>
        {
            try
            {
                _stopping.Token.ThrowIfCancellationRequested();
                result.SetResult(work(_stopping.Token));
            }
            catch (Exception fault)
            {
                result.SetException(fault);
            }
        });
        return result.Task;
    }

    public void Dispose()
    {
        _stopping.Cancel();
        _queue.CompleteAdding();
    }

    private void Work()
    {
        foreach (Action job in _queue.GetConsumingEnumerable())
        {
            job();
        }
    }
}
