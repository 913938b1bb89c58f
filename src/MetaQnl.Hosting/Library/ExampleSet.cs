using System.Text;
using System.Text.Json.Nodes;
using MetaQnl.Data;

namespace MetaQnl;

/// <summary>Examples with their answers. Nothing is read until they are used, and they can be used many times.</summary>
public sealed class ExampleSet
{
    private readonly (string Name, byte[]? Bytes)[] _sources;

    private ExampleSet((string Name, byte[]? Bytes)[] sources) =>
        _sources = sources.Length > 0 ? sources : throw new ArgumentException("There must be at least one file.");

    internal string[] Names => [.. _sources.Select(source => source.Name)];

    /// <summary>Files in any format that the command line reads, recognised by their content.</summary>
    public static ExampleSet FromFiles(params IEnumerable<string> paths) => new([.. paths.Select(path => (path, (byte[]?)null))]);

    /// <summary>The content of such a file.</summary>
    public static ExampleSet FromText(string content) => new([("text", Encoding.UTF8.GetBytes(content))]);

    /// <summary>Inputs and their outputs. A fault's line is the number of its pair.</summary>
    public static ExampleSet FromPairs(params IEnumerable<(string Input, string Output)> pairs) =>
        new([
            (
                "pairs",
                Encoding.UTF8.GetBytes(
                    string.Join(
                        '\n',
                        pairs.Select(pair => new JsonObject { ["input"] = pair.Input, ["output"] = pair.Output }.ToJsonString())
                    )
                )
            ),
        ]);

    /// <summary>The caller disposes each.</summary>
    internal IEnumerable<DataFile> Open(Purpose purpose, ReadingOptions options)
    {
        DataFile? first = null;
        foreach ((string name, byte[]? bytes) in _sources)
        {
            DataFile file = DataFile.Open(
                bytes is null ? InputFile.Open(name, null, options) : new(name, new MemoryStream(bytes), options),
                purpose,
                options
            );
            yield return file;
            file.RequireLike(first ??= file);
        }
    }
}
