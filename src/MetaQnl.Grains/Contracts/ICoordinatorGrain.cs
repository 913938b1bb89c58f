namespace MetaQnl.Grains;

/// <summary>Drives one run from epoch to epoch, and prunes. The key is the run.</summary>
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Trains from the stored checkpoint. It returns at once, and does nothing if the run is going already.</summary>
    Task Start();

    /// <summary>The run's progress, as soon as it has passed the given revision, and otherwise after a short wait.</summary>
    Task<RunProgress> Watch(long revision);

    /// <summary>Stops at once, and keeps the last checkpoint.</summary>
    Task Interrupt();
}

/// <param name="Done">The units of the present phase that are finished, out of <paramref name="Total"/>.</param>
internal sealed record RunProgress(Checkpoint Checkpoint, int Done, int Total);
