namespace MetaQnl.Grains;

/// <summary>
/// Lets a fold be a run of its own whose values lie inside its parent's. The key <c>spec</c> of the run <c>RUN/fold-3</c> is
/// stored as <c>fold-3/spec</c> of <c>RUN</c>. So whatever keeps, checks, copies or deletes a run does the same to its folds.
/// </summary>
internal sealed class FoldStore(IRunStore store) : IRunStore
{
    private const char Separator = '/';

    /// <summary>The key or name of a fold's run, from that of its parent.</summary>
    /// <param name="fold">Counted from 0. People see it counted from 1.</param>
    public static string ChildOf(string run, int fold) => $"{run}{Separator}fold-{fold + 1}";

    /// <summary>The key or name of the run of a teacher, which is stored as a fold's is.</summary>
    public static string TeacherOf(string run) => $"{run}{Separator}teacher";

    /// <summary>The run that a fold belongs to, or the run itself if it is no fold.</summary>
    public static string ParentOf(string run) => run.Split(Separator)[0];

    /// <summary>The store in which to look for a run, whether or not it is a fold.</summary>
    public static IRunStore For(string run, IRunStore store) => run.Contains(Separator) ? new FoldStore(store) : store;

    public Task Begin(string run) => Task.CompletedTask;

    public Task Keep(string run) => Task.CompletedTask;

    public Task<byte[]?> Read(string run, string key) => store.Read(ParentOf(run), PrefixOf(run) + key);

    public Task<bool> Has(string run, string key) => store.Has(ParentOf(run), PrefixOf(run) + key);

    public async Task<string[]> KeysOf(string run)
    {
        string prefix = PrefixOf(run);
        string[] all = await store.KeysOf(ParentOf(run));
        return [.. all.Where(key => key.StartsWith(prefix, StringComparison.Ordinal)).Select(key => key[prefix.Length..])];
    }

    public Task Write(string run, string key, byte[] value) => store.Write(ParentOf(run), PrefixOf(run) + key, value);

    public Task<bool> Swap(string run, string key, byte[]? tag, byte[]? value) =>
        store.Swap(ParentOf(run), PrefixOf(run) + key, tag, value);

    public Task Delete(string run) => throw new NotSupportedException("A fold is deleted only with its run.");

    private static string PrefixOf(string run) => run[(run.IndexOf(Separator) + 1)..] + Separator;
}
