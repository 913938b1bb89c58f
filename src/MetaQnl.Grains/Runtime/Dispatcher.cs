using Orleans.Runtime.Placement;

namespace MetaQnl.Grains;

/// <summary>
/// Sends work to worker grains. Each call goes to the silo with the fewest calls under way, so a slow silo gets less and a new
/// one gets work at once. Calls in flight are bounded, a failed call is tried again, and results come in the order of the work.
/// </summary>
internal sealed class Dispatcher(IGrainFactory grains, IClusterMembershipService membership, ComputePool compute)
{
    /// <summary>How often an example may fail, or take its silo with it, before the run does.</summary>
    public const int MostFailures = 3;

    private const int CallsPerThread = 4;
    private const int MostCallsInFlight = 2048;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly Dictionary<SiloAddress, (int Calls, long Turn)> _load = [];
    private readonly Lock _lock = new();
    private (MembershipVersion Version, SiloAddress[] Silos) _active = (MembershipVersion.MinValue, []);
    private long _turns;

    /// <summary>Whether a fault says only that a silo was out of reach or was stopping.</summary>
    public static bool IsTransient(Exception fault) => fault is OrleansException or TimeoutException or OperationCanceledException or ObjectDisposedException;

    /// <param name="call">Is given the grain, and whether earlier tries have failed so often that it should be careful.</param>
    public async IAsyncEnumerable<(TResult Result, SiloAddress Silo)> InOrder<TGrain, TWork, TResult>(
        string run,
        IEnumerable<(int Number, TWork Work)> items,
        Func<TGrain, TWork, bool, Task<TResult>> call,
        [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken cancellation)
        where TGrain : IWorkerGrain
    {
        var pending = new Queue<Task<(TResult, SiloAddress)>>();
        using IEnumerator<(int Number, TWork Work)> rest = items.GetEnumerator();
        try
        {
            while (true)
            {
                while (pending.Count < Math.Min(CallsPerThread * compute.Threads * Math.Max(1, Silos().Length), MostCallsInFlight) && rest.MoveNext())
                {
                    (int number, TWork work) = rest.Current;
                    pending.Enqueue(Send<TGrain, TResult>(run, number, isSticky: false, (grain, careful) => call(grain, work, careful), cancellation));
                }

                if (pending.Count == 0)
                {
                    yield break;
                }

                (TResult, SiloAddress) next = await pending.Peek().WaitAsync(cancellation);
                _ = pending.Dequeue();
                yield return next;
            }
        }
        finally
        {
            foreach (Task abandoned in pending)
            {
                abandoned.Ignore();
            }
        }
    }

    /// <summary>Calls grains that keep what they have computed, each on the same silo for as long as the cluster stays the same.</summary>
    public async Task<TResult[]> ToEach<TGrain, TResult>(string run, int count, Func<TGrain, Task<TResult>> call, CancellationToken cancellation)
        where TGrain : IWorkerGrain =>
        [.. (await Task.WhenAll(Enumerable.Range(0, count).Select(number => Send<TGrain, TResult>(run, number, isSticky: true, (grain, _) => call(grain), cancellation)))).Select(sent => sent.Result)];

    private async Task<(TResult Result, SiloAddress Silo)> Send<TGrain, TResult>(string run, int number, bool isSticky, Func<TGrain, bool, Task<TResult>> call, CancellationToken cancellation)
        where TGrain : IWorkerGrain
    {
        var failedOn = new HashSet<SiloAddress>();
        (int failures, TimeSpan waited) = (0, TimeSpan.Zero);
        while (true)
        {
            SiloAddress silo = Take(isSticky ? number : null, failedOn);
            try
            {
                RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
                return (await call(grains.Worker<TGrain>(run, number, silo), failedOn.Count >= MostFailures - 1), silo);
            }
            catch (ExampleFailedException) when (++failures < MostFailures)
            {
                // It may have been the silo's fault, such as a lack of memory.
            }
            catch (Exception fault) when (IsTransient(fault) && waited < Patience && !cancellation.IsCancellationRequested)
            {
                waited += failedOn.Add(silo) ? TimeSpan.Zero : Pause;
            }
            finally
            {
                Release(silo);
            }

            await Task.Delay(waited == TimeSpan.Zero ? TimeSpan.Zero : Pause, cancellation);
        }
    }

    private SiloAddress Take(int? stickyNumber, HashSet<SiloAddress> avoid)
    {
        lock (_lock)
        {
            SiloAddress[] all = Silos() is [_, ..] active ? active : throw new OrleansException("No silo is active.");
            SiloAddress[] usable = avoid.Count > 0 && all.Except(avoid).ToArray() is [_, ..] others ? others : all;
            SiloAddress silo = stickyNumber is { } number ? usable[number % usable.Length] : usable.MinBy(_load.GetValueOrDefault)!;
            _load[silo] = (_load.GetValueOrDefault(silo).Calls + 1, ++_turns);
            return silo;
        }
    }

    private void Release(SiloAddress silo)
    {
        lock (_lock)
        {
            _load[silo] = _load[silo] with { Calls = _load[silo].Calls - 1 };
            if (_load[silo].Calls == 0 && !_active.Silos.Contains(silo))
            {
                _load.Remove(silo);
            }
        }
    }

    private SiloAddress[] Silos()
    {
        lock (_lock)
        {
            ClusterMembershipSnapshot snapshot = membership.CurrentSnapshot;
            if (snapshot.Version != _active.Version)
            {
                _active = (snapshot.Version, [.. snapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress).Order()]);
            }

            return _active.Silos;
        }
    }
}
