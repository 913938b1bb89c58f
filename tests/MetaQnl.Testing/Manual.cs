using System.Text.RegularExpressions;

namespace MetaQnl.Testing;

/// <summary>A block of shell commands in the docs, and the lines of output that follow it there.</summary>
internal sealed partial record Manual(string Script, string[] Shown)
{
    public static IEnumerable<string> Pages =>
        Directory.GetFiles(Repository.File("docs"), "*.md").Order().Select(path => $"docs/{Path.GetFileName(path)}").Prepend("README.md");

    public IEnumerable<string> Commands => Script.Replace("\\\n", " ").Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static IEnumerable<Manual> Of(string page) =>
        Block()
            .Matches(File.ReadAllText(Repository.File(page)))
            .Select(block => new Manual(
                block.Groups["commands"].Value,
                [.. block.Groups["shown"].Value.Split('\n').Where(line => line.Trim() is not ("" or "..."))]
            ));

    /// <summary>Runs it in a directory that has the samples.</summary>
    /// <returns>What went wrong, or null. Status 1 is an answer, and is wrong only if the docs show another.</returns>
    public async Task<string> Fault(Scratch files)
    {
        _ = Directory.Exists(files["samples"]) ? null : Directory.CreateSymbolicLink(files["samples"], Repository.File("samples"));
        string path = $"{Path.GetDirectoryName(ChildProcess.Metaqnl)}:{Environment.GetEnvironmentVariable("PATH")}";
        using var shell = new ChildProcess("bash", ["-ec", Script], new Dictionary<string, string> { ["PATH"] = path }, files.Root);
        return await shell.Exit(TimeSpan.FromMinutes(10)) > (Shown.Length > 0 ? 1 : 0) ? $"{Script}\n{shell.Error}"
            : Array.Find(Shown, line => !(shell.Error + shell.Out).Contains(line)) is { } missing ? $"{Script}\ndid not print: {missing}"
            : null;
    }

    [GeneratedRegex("```sh\n(?<commands>[^`]*)```(\n\n```\n(?<shown>[^`]*)```)?")]
    private static partial Regex Block();
}
