namespace MetaQnl.Induction;

/// <summary>Does the jobs of an epoch of revision, wherever there is room, and gives their results in order.</summary>
internal interface ISearchRunner
{
    /// <param name="name">Is unique within the epoch, and the same whenever the epoch is run again.</param>
    Task<T[]> Run<T>(string name, IEnumerable<SearchJob<T>> jobs, CancellationToken cancellation);

    /// <summary>Does work that needs no examples, on a thread that may be kept busy.</summary>
    Task<T> Compute<T>(Func<T> work, CancellationToken cancellation);
}
