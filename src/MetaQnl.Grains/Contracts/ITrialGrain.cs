using MetaQnl.Induction;

namespace MetaQnl.Grains;

/// <summary>One seeded trial of a differentiable learner. Its state after each epoch is stored, so any silo can take it on.</summary>
internal interface ITrialGrain : IWorkerGrain
{
    /// <summary>Does one of the trial's own epochs, unless that is stored already.</summary>
    [ResponseTimeout(SiloServices.LongCall)]
    Task<TrialStanding> Advance(int epoch, CancellationToken cancellation);
}
