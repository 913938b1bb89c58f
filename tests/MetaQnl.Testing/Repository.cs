namespace MetaQnl.Testing;

internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string File(string path) => Path.Join(Root, path);

    public static string Tool(string name) => File($"artifacts/tools/{name}");

    /// <summary>A file of the public data sets, which lie beside the repository unless METAQNL_DATA says where.</summary>
    public static string Data(string path) =>
        Path.GetFullPath(Path.Join(Environment.GetEnvironmentVariable("METAQNL_DATA") ?? Path.Join(Root, "../shared/data"), path));

    private static string FindRoot(string directory) =>
        System.IO.File.Exists(Path.Join(directory, "MetaQnl.Distributed.sln"))
            ? directory
            : FindRoot(Directory.GetParent(directory.TrimEnd('/', '\\')).FullName);
}
