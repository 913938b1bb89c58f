using System.Text.RegularExpressions;

namespace MetaQnl.Benchmarks;

/// <summary>Splits a published training file of bAbI, so that the last tenth of its stories is scored and the rest is trained on.</summary>
internal static partial class BabiFiles
{
    public const int Tasks = 20;

    private const int RespellingSeed = 1;
    private const int SyllablesPerWord = 3;
    private const string Consonants = "bdfgklmnprtvz";
    private const string Vowels = "aeiou";

    /// <param name="task">Counted from 1.</param>
    /// <param name="respells">Whether every word is replaced by a made-up one.</param>
    public static SuiteFiles Split(Bench bench, int task, bool respells)
    {
        string path =
            Directory.GetFiles(Repository.Data("babi"), $"qa{task}_*_train.txt").FirstOrDefault()
            ?? throw new UsageException($"{Repository.Data("babi")} has no training file of task {task}.");
        string[] lines = respells ? Respelled(File.ReadAllLines(path)) : File.ReadAllLines(path);
        int[] starts = [.. Enumerable.Range(0, lines.Length).Where(line => lines[line].StartsWith("1 ", StringComparison.Ordinal))];
        int firstOfDev = starts[^Math.Max(1, starts.Length / 10)];
        string name = respells ? $"qa{task}-respelled" : $"qa{task}";
        return new SuiteFiles(
            bench.Files.Write($"{name}-train.txt", lines[..firstOfDev]),
            bench.Files.Write($"{name}-dev.txt", lines[firstOfDev..])
        );
    }

    /// <summary>Different words stay different. A capital at the start of a word, and all that is not a letter, stay as they are.</summary>
    private static string[] Respelled(string[] lines)
    {
        var random = new Random(RespellingSeed);
        var spellings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var taken = new HashSet<string>();
        return Array.ConvertAll(lines, line => Word().Replace(line, word => Respell(word.Value)));

        string Respell(string word)
        {
            while (!spellings.ContainsKey(word))
            {
                string drawn = string.Concat(Enumerable.Range(0, SyllablesPerWord).Select(_ => Syllable(random)));
                if (taken.Add(drawn))
                {
                    spellings[word] = drawn;
                }
            }

            string spelling = spellings[word];
            return char.IsUpper(word[0]) ? char.ToUpperInvariant(spelling[0]) + spelling[1..] : spelling;
        }
    }

    private static string Syllable(Random random) => $"{Consonants[random.Next(Consonants.Length)]}{Vowels[random.Next(Vowels.Length)]}";

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();
}
