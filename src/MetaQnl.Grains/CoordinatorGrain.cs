using Orleans.Concurrency;

namespace MetaQnl.Grains;

/// <summary>The life of a run: it starts and stops the <see cref="Training"/>, saves its checkpoints, and answers watchers meanwhile.</summary>
[Reentrant]
internal sealed class CoordinatorGrain(SiloServices silo) : Grain, ICoordinatorGrain, IProgressSink, IDisposable
{
    private static readonly TimeSpan LongestWatch = TimeSpan.FromMilliseconds(200);

    private readonly CancellationTokenSource _interrupt = new();
    private TaskCompletionSource _changed = new();
    private RunProgress _progress = null!;
    private Task? _training;

    private RunShelf Shelf => field ??= silo.ShelfOf(this.GetPrimaryKeyString());

    public override async Task OnActivateAsync(CancellationToken cancellationToken) => _progress = new(await Shelf.ReadCheckpoint(), 0, 0);

    public Task Start()
    {
        _training ??= Train();
        return Task.CompletedTask;
    }

    public async Task<RunProgress> Watch(long revision)
    {
        if (_progress.Checkpoint.Revision <= revision)
        {
            await Task.WhenAny(_changed.Task, Task.Delay(LongestWatch));
        }

        return _progress;
    }

    public async Task Interrupt()
    {
        await _interrupt.CancelAsync();
        await (_training ?? Task.CompletedTask);
    }

    public void Report(int done, int total) => _progress = _progress with { Done = done, Total = total };

    public void Dispose() => _interrupt.Dispose();

    private async Task Train()
    {
        DelayDeactivation(TimeSpan.FromDays(365));
        try
        {
            var training = new Training(await Shelf.Get(Keys.Spec), Shelf, silo, GrainFactory, this, _interrupt.Token);
            while (_progress.Checkpoint.State == RunState.Running)
            {
                await Save(await training.Advance(_progress.Checkpoint).WaitAsync(_interrupt.Token));
            }
        }
        catch (OperationCanceledException) when (_interrupt.IsCancellationRequested)
        {
            Publish(_progress.Checkpoint with { State = RunState.Interrupted, Revision = _progress.Checkpoint.Revision + 1 });
        }
        catch (Exception fault)
        {
            Publish(_progress.Checkpoint with { State = RunState.Failed, Failure = fault.ToString(), Revision = _progress.Checkpoint.Revision + 1 });
        }
    }

    private async Task Save(Checkpoint checkpoint)
    {
        checkpoint = checkpoint with { Revision = _progress.Checkpoint.Revision + 1 };
        await Shelf.WriteCheckpoint(checkpoint);
        Publish(checkpoint);
    }

    private void Publish(Checkpoint checkpoint)
    {
        _progress = new(checkpoint, 0, 0);
        (TaskCompletionSource watchers, _changed) = (_changed, new());
        watchers.SetResult();
    }
}
