namespace MetaQnl.Testing;

/// <summary>A temporary directory.</summary>
internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("metaqnl-").FullName;

    public string this[string name] => Path.Join(Root, name);

    public string Write(string name, params IEnumerable<string> lines)
    {
        File.WriteAllText(this[name], string.Concat(lines.Select(line => line + "\n")));
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
