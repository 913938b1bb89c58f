using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>Names a <see cref="SearchSample"/>: the working set of an epoch, and the model of an earlier one.</summary>
internal readonly record struct SampleId(int Epoch, int Start);

/// <summary>A job of an epoch of revision. It is a function of the epoch's <see cref="SearchSample"/>.</summary>
internal abstract record SearchJob<TResult>(SampleId Sample) : IJob<TResult>
{
    public abstract WorkerId Worker { get; }

    /// <summary>The name of its span in the run's trace.</summary>
    protected abstract string Name { get; }

    public async Task<TResult> Run(IWorker worker, CancellationToken cancellation)
    {
        using IDisposable? span = worker.StartSpan(Name, tag: "worker");
        SearchSample sample = await RevisionPhases.SampleOf(worker, Sample);
        return await worker.Compute(_ => RunOn(sample, cancellation));
    }

    public abstract TResult RunOn(SearchSample sample, CancellationToken cancellation);

    protected static WorkerId Shard(int number) => new(WorkerKind.Shard, number % StepShard.Count);
}
