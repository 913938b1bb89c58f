using MetaQnl.Language;

namespace MetaQnl.Learning;

/// <summary>The name of a stored value of a run, and its type.</summary>
internal readonly record struct Key<T>(string Name);

/// <summary>
/// All that is stored of one run, on a silo or on a client. Most values are written once, and are the same whoever computes them. Those
/// go through <see cref="Put"/> and <see cref="Get"/>, which cache them.
/// </summary>
internal interface IRunData
{
    /// <summary>What a learner has to tell the user beside its model.</summary>
    static Key<string[]> Notes => new("notes");

    /// <summary>What a <see cref="TeacherRequest"/> gave. There is none if the teacher refused the data.</summary>
    static Key<TeacherResult> Teacher => new("teacher-result");

    RunSpec Spec { get; }

    ITraining Training { get; }

    Task<T> Get<T>(Key<T> key);

    Task<bool> Has<T>(Key<T> key);

    Task Put<T>(Key<T> key, T value);

    /// <summary>The present value of something that may change or be removed, or the default if there is none.</summary>
    Task<T?> Find<T>(Key<T> key);

    /// <summary>Like <see cref="Find"/>, for a value without which the run is damaged.</summary>
    Task<T> Require<T>(Key<T> key);

    /// <summary>Writes a value without caching it.</summary>
    Task Overwrite<T>(Key<T> key, T value);

    Task Remove<T>(Key<T> key);

    /// <summary>Something that follows from stored values. Each process makes it once, or again after it has left the cache.</summary>
    /// <param name="make">Also gives roughly how many bytes the value takes.</param>
    Task<T> Cached<T>(string name, Func<Task<(T Value, long Bytes)>> make);

    /// <summary>A new copy of the run's vocabulary.</summary>
    Task<Vocabulary> Vocabulary();

    /// <summary>An example without the steps of its proofs.</summary>
    Task<Example> ExampleOf(Part part, int id);

    /// <summary>The ids that have an example, among so many from the first, which must all be in one chunk.</summary>
    Task<int[]> IdsFrom(Part part, int first, int count);

    /// <summary>The ids of the examples of one block. See <see cref="Dataset"/>.</summary>
    Task<int[]> IdsOfBlock(Part part, int block)
    {
        int size = Spec.Of(part)!.BlockSize;
        return IdsFrom(part, block * size, size);
    }

    /// <summary>Streams a whole part. It blocks while it loads, so on a silo it belongs in <see cref="IRun.Compute"/>.</summary>
    IEnumerable<Example> Examples(Part part, bool withSteps);
}
