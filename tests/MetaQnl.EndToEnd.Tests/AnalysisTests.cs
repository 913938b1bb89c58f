using System.Text.Json;

namespace MetaQnl.EndToEnd.Tests;

public class AnalysisTests : CommandTest
{
    [NeedsTheory(Need.PublicData)]
    [InlineData("spanish", 0.874)]
    [InlineData("swahili", 0.606)]
    [InlineData("turkish", 0.811)]
    public async Task Each_language_beats_the_suffix_baseline(string language, double baseline)
    {
        JsonElement result = await Train(
            Repository.Data($"morphology/{language}-train-medium"),
            "--test",
            Repository.Data($"morphology/{language}-dev")
        );
        Assert.True(result.GetProperty("test").GetProperty("f1").GetDouble() > baseline);
    }

    [Fact]
    public async Task Marks_at_either_end_are_learned_and_a_specific_rule_overrides_a_general_one()
    {
        Assert.Equal((200, 200), ScoreOf((await Train(Invented("train", 1, 600), "--test", Invented("test", 2, 200))).GetProperty("test")));
        int general = Array.IndexOf(LastRules, "[A] n |- $TAG$ PL");
        Assert.InRange(
            Array.FindIndex(LastRules, rule => rule.EndsWith("n |- $TAG$ DU", StringComparison.Ordinal)),
            0,
            general < 0 ? LastRules.Length : general
        );
        Outcome answer = (await Pipe("zubolöen\n", "predict", LastRun, "-", "--json", "--proofs")).Exits(0);
        Assert.Equal("bolor\tV;NEG;DU", answer.Json.GetProperty("output").GetString());
        (await Pipe(answer.Out, "check", LastRun, "-")).Exits(0);
        (await Pipe(answer.Out.Replace("\"lemma\":\"bolor\"", "\"lemma\":\"bolar\""), "check", LastRun, "-")).Exits(1);
    }

    [Fact]
    public async Task F1_counts_the_lemma_and_each_tag()
    {
        string model = Files.Write(
            "m.qnl",
            "@format 2",
            "@task analysis",
            "@text characters",
            "[A] s |- $LEMMA$ [A]",
            "|- $TAG$ N",
            "[A] s |- $TAG$ PL"
        );
        JsonElement score = (await Run("eval", model, Files.Write("t", "cat\tcats\tN;PL", "bus\tbus\tN;SG;DEF"), "--json")).Exits(0).Json;

        // Shared are 3 and 1, given 3 and 3, and expected 3 and 4.
        Assert.Equal(((1, 2), 2.0 * 4 / 13), (ScoreOf(score), score.GetProperty("f1").GetDouble()));
    }

    [NeedsFact(Need.Prolog)]
    public async Task The_Prolog_export_keeps_the_overriding()
    {
        await Train(Invented("train", 1, 200));
        await ExpectSameSetInProlog(Files.Write("forms", "zubolöen", "kadan", "zuzu"));
    }

    private string Invented(string name, int seed, int count)
    {
        var random = new Random(seed);
        (string Affix, string Tag)[] starts = [("", ""), ("zu", ";NEG")];
        (string Affix, string Tag)[] ends = [("i", ";SG"), ("an", ";PL"), ("an", ";PL"), ("on", ";PL"), ("öen", ";DU")];
        return Files.Write(
            name,
            Enumerable
                .Range(0, count)
                .Select(_ =>
                    (
                        string.Concat(random.GetItems(["ba", "ko", "li", "me", "da"], 2)) + "ltk"[random.Next(3)],
                        starts[random.Next(2)],
                        ends[random.Next(5)]
                    )
                        is var (stem, start, end)
                        ? $"{stem}or\t{start.Affix}{stem}{end.Affix}\tV{start.Tag}{end.Tag}"
                        : ""
                )
        );
    }
}
