using System.Diagnostics;
using MetaQnl.Language;
using MetaQnl.Learning;
using Microsoft.Extensions.Logging;

namespace MetaQnl.Grains;

/// <summary>
/// Takes a run from its stored checkpoint through one step after another, and saves after each. A checkpoint replaces only the one that
/// this attempt last saw, so of two coordinators of one run, one always stops.
/// </summary>
internal sealed class Attempt(RunData run, SiloServices silo, ILogger log) : IDisposable
{
    /// <summary>Well past the starts that it takes to name an example that kills its silo.</summary>
    private const int MaxStarts = 12;

    /// <summary>A timer cannot be set much further ahead. A longer limit is checked between steps.</summary>
    private const double MaxTimerSeconds = 1e6;

    private readonly CancellationTokenSource _stop = new();
    private Checkpoint _now = null!;
    private byte[] _tag = [];
    private bool _isAbandoned;

    /// <summary>Loads the checkpoint, and counts this start in it.</summary>
    public async Task Begin()
    {
        (_now, _tag) = await run.Storage.ReadTagged(Keys.Checkpoint);
        if (_now.State != RunState.Running)
        {
            return;
        }

        if (_now.Starts < MaxStarts)
        {
            await Save(_now with { Starts = _now.Starts + 1 });
        }
        else
        {
            await Save(
                _now.Failed($"the {_now.Phase.Spell()} phase of epoch {_now.Epoch} was started {MaxStarts} times and never got further")
            );
        }
    }

    public async Task Run()
    {
        IRunSteps steps = new LearnerSteps(run, silo);
        if (_now.IsTrainingTeacher)
        {
            steps = new TeacherSteps(steps, run, silo);
        }

        if (run.Spec.Folds > 0)
        {
            steps = new CrossValidation(steps, run, silo);
        }

        using var trace = new RunTrace(silo.Spans, FoldStore.ParentOf(run.Storage.Run), run.Spec);
        log.Started(run.Spec.Name, _now.Phase, _now.Epoch, run.Storage.Run);
        while (_now.State == RunState.Running && !_stop.IsCancellationRequested)
        {
            trace.Enter(_now);
            int epochsBefore = _now.FinishedEpochs;
            Checkpoint next = await TimedStep(steps);
            if (_isAbandoned)
            {
                return;
            }

            await Save(next with { Starts = 0 });
            trace.Record(_now);
            if (_now.FinishedEpochs > epochsBefore)
            {
                ReportEpoch(trace);
            }
        }

        if (_now.State != RunState.Running)
        {
            log.Ended(run.Spec.Name, _now.State, run.Storage.Run);
        }
    }

    public void Interrupt() => _stop.Cancel();

    /// <summary>Stops without saving.</summary>
    public void Abandon()
    {
        _isAbandoned = true;
        _stop.Cancel();
    }

    public void Dispose() => _stop.Dispose();

    private void ReportEpoch(RunTrace trace)
    {
        ProgressReport report = run.Report(_now);
        if (report.Epochs is [.., var epoch])
        {
            trace.RecordEpoch(epoch, report.Gauges);
            log.FinishedEpoch(run.Spec.Name, epoch.Epoch, epoch.Rules ?? 0, epoch.Training.Accuracy, run.Storage.Run);
        }
    }

    /// <summary>Does one step within what is left of the time limit, and adds its time to its phase.</summary>
    private async Task<Checkpoint> TimedStep(IRunSteps steps)
    {
        // Folds have time limits of their own, and use none of the run's time.
        if (_now.IsCrossValidating)
        {
            return await Step(steps, _stop.Token);
        }

        // A run that has got as far as finishing may do so, whatever the time.
        double? secondsLeft = _now.Phase == Phase.Finish ? null : _now.Budget.Seconds - _now.Seconds.Values.Sum();
        if (secondsLeft <= 0)
        {
            return await steps.FinishEarly(_now);
        }

        using var limited = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        if (secondsLeft < MaxTimerSeconds)
        {
            limited.CancelAfter(TimeSpan.FromSeconds(secondsLeft.Value));
        }

        var clock = Stopwatch.StartNew();
        Checkpoint next = await Step(steps, limited.Token);
        var seconds = new Dictionary<Phase, double>(_now.Seconds);
        seconds[_now.Phase] = seconds.GetValueOrDefault(_now.Phase) + clock.Elapsed.TotalSeconds;
        return next with { Seconds = seconds };
    }

    /// <summary>A fault of the store or of a silo ends only this attempt. Any other fails the run.</summary>
    private async Task<Checkpoint> Step(IRunSteps steps, CancellationToken cancellation)
    {
        try
        {
            return await steps.Advance(_now, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // What a long phase has done so far is in its journal.
            return _now;
        }
        catch (Exception fault) when (fault is not (StorageException or SupersededException) && !Dispatcher.IsTransient(fault))
        {
            bool isForUsers =
                fault is InputException or LimitException or RefusedException or StoredStateException or ExampleFailedException;
            return _now.Failed(isForUsers ? fault.Message : $"{fault.GetType().Name}: {fault.Message}") with
            {
                IsBadInput = fault is InputException or RefusedException { IsBadInput: true },
            };
        }
    }

    private async Task Save(Checkpoint next)
    {
        var clock = Stopwatch.StartNew();
        next = next with { Revision = _now.Revision + 1, SavedAt = DateTimeOffset.UtcNow, SecondsSaving = _now.SecondsSaving };
        _tag = await run.Storage.Replace(Keys.Checkpoint, _tag, next);
        _now = next with { SecondsSaving = next.SecondsSaving + clock.Elapsed.TotalSeconds };
        silo.Metrics.Show(run, _now);
    }
}
