using System.Text.Json;
using System.Text.RegularExpressions;

namespace MetaQnl.EndToEnd.Tests;

public partial class SampleTests : CommandTest
{
    [Theory]
    [InlineData("times/train.csv", "times/test.csv", 20)]
    [InlineData("home/train.csv", "home/test.csv", 7, "--input-column", "Said", "--output-column", "Call")]
    [InlineData("forms/train.tsv", "forms/test.tsv", 17)]
    [InlineData("eligibility/train.jsonl", "eligibility/test.csv", 2)]
    public async Task Each_sample_answers_its_test_file(string training, string test, int rules, params string[] options)
    {
        JsonElement result = await Train([
            Repository.File($"samples/{training}"),
            "--test",
            Repository.File($"samples/{test}"),
            .. options,
        ]);
        Assert.Equal(
            (rules, 1.0),
            (result.GetProperty("rules").GetInt32(), result.GetProperty("test").GetProperty("accuracy").GetDouble())
        );
    }

    [NeedsFact(Need.Shell)]
    public async Task The_tutorial_runs_as_written_and_prints_what_it_shows()
    {
        Directory.CreateSymbolicLink(Files["samples"], Repository.File("samples"));
        var path = new Dictionary<string, string> { ["PATH"] = $"{AppContext.BaseDirectory}:{Environment.GetEnvironmentVariable("PATH")}" };
        MatchCollection steps = Step().Matches(await File.ReadAllTextAsync(Repository.File("docs/tutorial.md")));
        Assert.True(steps.Count > 5);
        foreach (Match step in steps)
        {
            using var shell = new ChildProcess("bash", ["-c", step.Groups["commands"].Value], path, Files.Root);
            Assert.True(await shell.Exit() <= 1, shell.Error);
            Assert.All(step.Groups["shown"].Value.Split('\n').Where(line => line.Trim() is not ("" or "...")), line =>
                Assert.Contains(line, shell.Error + shell.Out)
            );
        }
    }

    [GeneratedRegex("```sh\n(?<commands>[^`]*)```(\n\n```\n(?<shown>[^`]*)```)?")]
    private static partial Regex Step();
}
