namespace MetaQnl.Grains;

/// <summary>Coordinates the run of one fold at a time. That run has a checkpoint of its own, so any silo can take it on.</summary>
internal interface IFoldGrain : IWorkerGrain
{
    /// <summary>Trains the fold, as far as that is still to be done, and scores its model on the held-out examples.</summary>
    [ResponseTimeout(SiloServices.LongCall)]
    Task<FoldResult> Train(int fold, Budget budget, CancellationToken cancellation);
}
