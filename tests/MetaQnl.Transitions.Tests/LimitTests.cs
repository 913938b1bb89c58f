using System.Text.Json;
using MetaQnl.Learning;

namespace MetaQnl.Transitions.Tests;

public class LimitTests
{
    private static readonly TransitionSettings TopDown = new();
    private static readonly TransitionSettings BottomUp = new(Direction.BottomUp);
    private static readonly TransitionSettings Partial = BottomUp with { IsPartial = true };

    [Theory]
    [InlineData("crossing.csv")]
    [InlineData("modus-ponens.jsonl")]
    [InlineData("deduction.jsonl")]
    [InlineData("abduction.jsonl")]
    [InlineData("implicature.jsonl")]
    public void A_sample_reaches_no_limit(string sample)
    {
        Learned learned = LearnSample(sample);

        Assert.Empty(learned.LimitsReached);
        Assert.DoesNotContain(learned.Notes, note => note.Contains("--max-rules") || note.Contains("at most"));
    }

    [SlowFact]
    public void The_blocks_have_too_many_premises_for_a_full_least_generalisation()
    {
        // Each rule has six premises.
        Learned byDefault = LearnSample("blocks.jsonl");
        Learned raised = LearnSample("blocks.jsonl", new Dictionary<string, int> { ["--max-atom-pairs"] = 6 * 6 });

        Assert.Equal(["--max-atom-pairs"], byDefault.LimitsReached);
        Assert.DoesNotContain("--max-atom-pairs", raised.LimitsReached);
        Assert.Equal(byDefault.Rules, raised.Rules);
    }

    [Fact]
    public void The_diagnoses_run_out_of_subsumption_steps_only_in_reducing_a_full_least_generalisation()
    {
        Learned byDefault = LearnSample("diagnosis.jsonl");
        Learned oneToOne = LearnSample("diagnosis.jsonl", new Dictionary<string, int> { ["--max-atom-pairs"] = 1 });

        Assert.Equal(["--max-subsumption-steps"], byDefault.LimitsReached);
        Assert.Equal(["--max-atom-pairs"], oneToOne.LimitsReached);
        Assert.Equal(byDefault.Rules, oneToOne.Rules);
    }

    [Theory]
    [InlineData("--max-subsumption-steps", "abduction.jsonl")]
    [InlineData("--max-check-sentences", "implicature.jsonl")]
    [InlineData("--max-check-work", "deduction.jsonl")]
    public void A_lowered_limit_is_reported(string option, string sample) =>
        Assert.Equal([option], LearnSample(sample, new Dictionary<string, int> { [option] = 1 }).LimitsReached);

    [Fact]
    public void A_schema_that_loses_its_exceptions_to_the_limit_is_reported()
    {
        string[] flying = ["lark", "wren", "swift", "owl"];
        string[] flightless = ["emu", "kiwi"];
        string birds = Lines([
            .. flying.Select(bird => Line([$"bird({bird})"], [$"flies({bird})"])),
            .. flightless.Select(bird => Line([$"bird({bird})"], [])),
            .. flightless.Select(bird => Line([$"aboard({bird})"], [$"flies({bird})"])),
        ]);

        Learned enough = Learned.From(birds, With(TopDown, "--max-wrong-conclusions", 2));
        Learned tooFew = Learned.From(birds, With(TopDown, "--max-wrong-conclusions", 1));

        Assert.Contains(enough.Rules, rule => rule.Contains("$IS_NOT$ kiwi"));
        Assert.Empty(enough.LimitsReached);
        Assert.DoesNotContain(tooFew.Rules, rule => rule.Contains("$IS_NOT$"));
        Assert.Equal(["--max-wrong-conclusions"], tooFew.LimitsReached);
    }

    [Fact]
    public void A_schema_that_no_exception_could_save_does_not_reach_the_limit_on_wrong_conclusions()
    {
        // Every value of either variable occurs in a right conclusion.
        string data = Lines([
            Line(["p(a, a)"], ["q(a)"]),
            Line(["p(a, b)"], ["q(a)"]),
            Line(["p(b, c)"], ["q(b)"]),
            Line(["p(a, c)"], []),
            Line(["p(b, a)"], []),
        ]);

        Learned learned = Learned.From(data, With(TopDown, "--max-wrong-conclusions", 1));

        Assert.Contains(learned.Notes, note => note.StartsWith("Discarded: q([A]) ← p([A], [B])", StringComparison.Ordinal));
        Assert.Empty(learned.LimitsReached);
    }

    [Fact]
    public void The_limits_on_pairs_and_on_schemata_are_told_apart()
    {
        // These rules make 45 pairs, which all have the same generalisation.
        string data = Lines(Enumerable.Range(0, 10).Select(number => Line([$"p(c{number})"], [$"q(c{number})"])));

        Learned fewPairs = Learned.From(data, BottomUp with { MaxRules = 2 });
        Learned enough = Learned.From(data, With(BottomUp with { MaxRules = 2 }, "--max-pairs-per-schema", 100));
        Learned fewSchemata = Learned.From(data, BottomUp with { MaxRules = 1 });

        Assert.Equal(["--max-pairs-per-schema"], fewPairs.LimitsReached);
        Assert.Empty(fewPairs.Notes);
        Assert.Empty(enough.LimitsReached);
        Assert.Empty(fewSchemata.LimitsReached);
        Assert.Equal(["Generalising stopped at its limit of 1 schemata; see --max-rules."], fewSchemata.Notes);
    }

    [Fact]
    public void A_constraint_that_lies_too_deep_is_reported()
    {
        using var files = new Scratch();
        File.WriteAllText(files["known.rules"], "q([X]) |- r([X])\nr([X]) ; banned([X]) |- $FALSE$\n");
        string data = Lines([Line(["p(a)"], ["q(a)"]), Line(["p(b)"], ["q(b)"]), Line(["p(c)"], ["banned(c)"])]);

        Learned deep = Learned.From(data, Partial, files["known.rules"]);
        Learned shallow = Learned.From(data, With(Partial, "--max-check-depth", 1), files["known.rules"]);

        Assert.Contains(deep.Rules, rule => rule.Contains("$IS_NOT$ c"));
        Assert.Empty(deep.LimitsReached);
        Assert.DoesNotContain(shallow.Rules, rule => rule.Contains("$IS_NOT$"));
        Assert.Equal(["--max-check-depth"], shallow.LimitsReached);
    }

    [Theory]
    [InlineData(32, false)]
    [InlineData(33, true)]
    public void A_schema_with_too_many_variables_gets_a_note(int arguments, bool hasNote)
    {
        string atom = $"p({string.Join(", ", Enumerable.Range(0, arguments).Select(number => $"c{number}"))})";

        Learned learned = Learned.From(Lines([Line([atom], ["q(c0)"]), Line([], [])]), TopDown);

        Assert.Equal(hasNote, learned.Notes.Any(note => note.StartsWith("Some schemata were left out", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(32, false)]
    [InlineData(33, true)]
    public void An_unsupported_rule_with_too_many_premises_gets_a_note(int premises, bool hasNote)
    {
        // Each state lacks one of the atoms, so only the body with all of them is never refuted.
        string[] atoms = [.. Enumerable.Range(0, premises).Select(number => $"a{number}")];
        string data = Lines([Line(["b"], ["b"]), .. atoms.Select(atom => Line([.. atoms.Except([atom])], []))]);

        Learned learned = Learned.From(data, TopDown with { Generalising = Generalising.None });

        Assert.Equal(hasNote ? 1 : 2, learned.Rules.Length);
        Assert.Equal(hasNote, learned.Notes.Any(note => note.StartsWith("Left out 1 rule for 'b'", StringComparison.Ordinal)));
    }

    [Fact]
    public void Rules_are_learned_with_any_limit_at_either_end_of_its_range()
    {
        foreach (Limit limit in TopDown.CreateLimits().Set.All)
        {
            foreach (int value in new[] { limit.Option.Min, limit.Option.Max })
            {
                Assert.NotEmpty(LearnSample("implicature.jsonl", new Dictionary<string, int> { [limit.Option.Name] = value }).Rules);
            }
        }
    }

    /// <summary>Learns a sample with the options that the manual gives for it.</summary>
    private static Learned LearnSample(string name, Dictionary<string, int> limits = null)
    {
        string path = Repository.File($"samples/transitions/{name}");
        TransitionSettings settings = name switch
        {
            "diagnosis.jsonl" => BottomUp,
            "blocks.jsonl" or "implicature.jsonl" => Partial,
            _ => TopDown,
        };
        string background = settings.IsPartial ? Path.ChangeExtension(path, "rules") : null;
        return Learned.From(File.ReadAllText(path), settings with { ChosenLimits = limits }, background);
    }

    private static TransitionSettings With(TransitionSettings settings, string option, int value) =>
        settings with
        {
            ChosenLimits = new Dictionary<string, int> { [option] = value },
        };

    private static string Line(string[] before, string[] after) => JsonSerializer.Serialize(new { before, after });

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines);
}
