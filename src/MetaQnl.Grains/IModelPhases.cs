namespace MetaQnl.Grains;

/// <summary>The phases by which one learner makes an epoch's rules. <see cref="Training"/> scores them and ends the run.</summary>
internal interface IModelPhases
{
    /// <summary>Whether the examples that a model gets wrong join a working set.</summary>
    bool AdmitsMistakes => false;

    /// <summary>Does one phase. The last stores the model and leads to <see cref="Phase.Check"/>.</summary>
    Task<Checkpoint> Advance(Checkpoint now, CancellationToken cancellation);

    /// <summary>Draws the lessons of an epoch that has just been added to the history.</summary>
    Checkpoint Conclude(Checkpoint now) => now;
}
