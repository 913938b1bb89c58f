using System.Text.Json;

namespace MetaQnl.EndToEnd.Tests;

/// <summary>PSALM on data without meanings, where a teacher's proofs stand in for them.</summary>
public class PsalmTeacherTests : CommandTest
{
    private static readonly string[] Small = ["--learner", "psalm", "--width", "16", "--depth", "1", "--trials", "1"];

    [SlowFact]
    public async Task Labels_of_short_chains_teach_sound_proofs_of_long_ones()
    {
        string training = Chains("train", count: 120, maxLength: 2, isMeant: false);
        JsonElement result = await Train([training, .. Small, "--steps", "2000", "--rate", "0.01"]);
        JsonElement score = (await Run("eval", LastRun, Chains("test", count: 30, maxLength: 5, isMeant: true), "--json")).Exits(0).Json;

        Assert.Contains("gave the demonstrations: 1 rule, 100% of the labels", NoteOf(result));
        Assert.Equal(((30, 30), 1), (ScoreOf(score), score.GetProperty("soundness").GetDouble()));
    }

    [Fact]
    public async Task Meanings_that_are_ignored_and_a_stop_in_the_teachers_training_do_not_change_the_model()
    {
        string[] options = [.. Small, "--steps", "24"];
        await Train([Chains("plain", count: 40, maxLength: 2, isMeant: false), .. options]);
        string model = LastModel;

        await Train([Chains("meant", count: 40, maxLength: 2, isMeant: true), .. options, "--ignore-proofs", "--time-limit", "1ms"]);
        Assert.NotEqual(model, LastModel);
        (await Run("resume", LastRun)).Exits(0);
        Assert.Equal(model, LastModel);
    }

    [Fact]
    public async Task A_teacher_that_explains_too_little_leaves_the_run_to_the_relaxed_objective()
    {
        string[] options = [Chains("train", count: 40, maxLength: 2, isMeant: false), .. Small, "--steps", "24"];
        await Train([.. options, "--objective", "relaxed"]);
        string relaxed = LastModel;

        JsonElement result = await Train([.. options, "--max-teacher-examples", "1"]);
        Assert.Contains("explained too little", NoteOf(result));
        Assert.Equal(relaxed, LastModel);
    }

    [Fact]
    public async Task Meanings_cannot_be_both_needed_and_ignored()
    {
        string data = Chains("train", count: 2, maxLength: 1, isMeant: true);
        Outcome outcome = await TryTrain([data, .. Small, "--objective", "rules", "--ignore-proofs"]);
        Assert.Contains("--ignore-proofs does not apply to an --objective that needs meanings", outcome.Exits(2).Error);
    }

    private static string NoteOf(JsonElement result) => result.GetProperty("notes")[0].GetString();

    /// <summary>Each example has a chain of rules from its fact, and another chain. It asks for the end of either.</summary>
    private string Chains(string file, int count, int maxLength, bool isMeant)
    {
        var random = new Random(maxLength);
        string[] words = [.. "bdfgkmpt".SelectMany(first => "aeiou".Select(vowel => $"{first}{vowel}x"))];
        static string Fact(string word) => $"Zu ni {word}.";
        object Link(string from, string to)
        {
            string text = $"Wen {from}, dan {to} ko.";
            return isMeant ? new { text, @if = new[] { Fact(from) }, then = Fact(to) } : text;
        }

        var lines = new List<string>();
        for (int number = 0; number < count; number++)
        {
            random.Shuffle(words);
            int length = random.Next(1, maxLength + 1);
            string[][] chains = [.. words.Chunk(length + 1).Take(2)];
            object[] assumptions = [Fact(chains[0][0]), .. chains.SelectMany(chain => chain.Zip(chain.Skip(1), Link))];
            random.Shuffle(assumptions);
            lines.Add(JsonSerializer.Serialize(new { assumptions, goal = Fact(chains[number % 2][^1]), provable = number % 2 == 0 }));
        }

        return Files.Write(file, lines);
    }
}
