using MetaQnl.MaxSat;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace MetaQnl.Grains;

/// <summary>
/// Keeps one <see cref="Attempt"/> at a run going for as long as its checkpoint says that it runs. In a cluster a reminder
/// attends to it every few seconds, which activates it on another silo if its own has died.
/// </summary>
[Reentrant]
[RandomPlacement]
internal sealed partial class CoordinatorGrain(SiloServices silo, ILogger<CoordinatorGrain> log) : Grain, ICoordinatorGrain, IRemindable
{
    private const string Reminder = "attend";

    private Attempt? _attempt;
    private Task _working = Task.CompletedTask;
    private string? _trouble;
    private bool _isReminded;

    private RunShelf Shelf => field ??= silo.ShelfOf(this.GetPrimaryKeyString());

    public async Task<string?> Attend()
    {
        string? trouble = _trouble;
        try
        {
            bool runs = await Shelf.Find(Keys.Checkpoint) is { State: RunState.Running };
            await Remind(runs);
            if (!runs)
            {
                _attempt?.Abandon();
            }
            else if (_working.IsCompleted)
            {
                _working = Work();
            }
        }
        catch (Exception fault) when (fault is StorageException or StoredStateException)
        {
            trouble = fault.Message;
        }

        return trouble;
    }

    public Task Interrupt()
    {
        _attempt?.Interrupt();
        return _working;
    }

    public Task<SolverKind> BestSolver() => Task.FromResult(Z3Library.IsAvailable ? SolverKind.Z3 : SolverKind.CpSat);

    public Task ReceiveReminder(string reminderName, TickStatus status)
    {
        _isReminded = true;
        return Attend();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => Interrupt().WaitAsync(cancellationToken);

    [LoggerMessage(LogLevel.Information, "Run {Run} goes on here, from {Phase} in epoch {Epoch}.")]
    private static partial void LogStart(ILogger log, string run, Phase phase, int epoch);

    [LoggerMessage(LogLevel.Information, "Run {Run} is {State}.")]
    private static partial void LogEnd(ILogger log, string run, RunState state);

    [LoggerMessage(LogLevel.Warning, "Run {Run} is held up: {Trouble}")]
    private static partial void LogTrouble(ILogger log, string run, string trouble);

    private async Task Remind(bool wanted)
    {
        if (!silo.Settings.IsClustered || wanted == _isReminded)
        {
            return;
        }

        if (wanted)
        {
            await this.RegisterOrUpdateReminder(Reminder, SiloServices.ReminderPeriod, SiloServices.ReminderPeriod);
        }
        else if (await this.GetReminder(Reminder) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }

        _isReminded = wanted;
    }

    private async Task Work()
    {
        try
        {
            RunSpec spec = await Shelf.Get(Keys.Spec);
            using var attempt = new Attempt(spec, Shelf, silo, GrainFactory);
            _attempt = attempt;
            Checkpoint start = await attempt.Begin();
            _trouble = null;
            LogStart(log, spec.Name, start.Phase, start.Epoch);
            if (await attempt.Run() is { State: not RunState.Running } end)
            {
                LogEnd(log, spec.Name, end.State);
            }
        }
        catch (SupersededException)
        {
            // The next call of Attend starts from what the other party stored.
        }
        catch (Exception fault)
        {
            _trouble = fault.Message;
            LogTrouble(log, Shelf.Run, fault.Message);
        }
        finally
        {
            _attempt = null;
        }
    }
}
