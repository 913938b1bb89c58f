using MetaQnl.Language;
using MetaQnl.Learning;
using MetaQnl.MaxSat;
using MetaQnl.Proving;

namespace MetaQnl.Induction.Tests;

public class StringPartTests
{
    private static readonly Tokenisation Runs = new(TextMode.Runs, TextMode.Runs, IsExact: true);
    private static readonly Tokenisation Letters = new(TextMode.Characters, TextMode.Characters, IsExact: true);

    private static readonly TextPair[] Names =
    [
        new("Ann Lee/Bath/12", "12 Bath: Lee, Ann"),
        new("Bo Ray/York/7", "7 York: Ray, Bo"),
        new("Cyril Fox/Ely/305", "305 Ely: Fox, Cyril"),
        new("Dee Marsh/Leeds/48", "48 Leeds: Marsh, Dee"),
    ];

    private static readonly TextPair[] Verbs = [new("walk", "walked"), new("jump", "jumped"), new("try", "tried"), new("play", "played")];

    private readonly InductionLimits _limits = new(new LimitSet());

    [Fact]
    public void A_template_answers_its_own_example_and_its_edits_spell_both_sides()
    {
        var random = new RandomStrings(seed: 1);
        for (int round = 0; round < 3000; round++)
        {
            var example = new TextPair(random.Text(1, 10), random.Text(0, 10));
            List<Edit> edits = EchoAlignment.Align(example, _limits);
            StringRule template = EchoAlignment.TemplateOf(example, _limits);

            Assert.Equal(example.Output, new PatternList([]).Apply(template, example.Input, new PatternMatcher()));
            Assert.Equal(
                example,
                new TextPair(string.Concat(edits.Select(edit => edit.Read)), string.Concat(edits.Select(edit => edit.Written)))
            );
        }
    }

    [Fact]
    public void Expected_edits_are_those_of_all_alignments_weighted_by_their_chances()
    {
        string[] input = ["a", "b", "a"];
        string[] output = ["x", "y"];
        Edit[] all =
        [
            .. input.Append("").SelectMany(read => output.Append("").Select(written => new Edit(read, written))).Distinct().SkipLast(1),
        ];
        Dictionary<Edit, double> known = all.Index().ToDictionary(entry => entry.Item, entry => 1000.0 * (entry.Index + 1));
        double ChanceOf(Edit[] edits) => edits.Aggregate(1.0, (chance, edit) => chance * known[edit] / known.Values.Sum());
        Edit[][] alignments = [.. Alignments(input, output)];
        var counts = new Dictionary<Edit, double>();

        new EditAligner([.. known.Select(entry => new EditCount(entry.Key, entry.Value))]).Count(input, output, counts);

        Assert.All(all, edit =>
            Assert.Equal(
                alignments.Sum(edits => ChanceOf(edits) * edits.Count(edit.Equals)) / alignments.Sum(ChanceOf),
                counts[edit],
                0.005
            )
        );
    }

    [Fact]
    public void Pruning_finds_the_least_loss_of_all_choices()
    {
        var random = new RandomStrings(seed: 2);
        var matcher = new PatternMatcher();
        for (int round = 0; round < 25; round++)
        {
            StringRule[] rules =
            [
                .. Enumerable.Range(0, 8).Select(_ => random.Rule(() => random.Text(1, 1))).DistinctBy(rule => rule.ToRule()),
            ];
            var list = new PatternList(rules.Index());
            TextPair[] examples =
            [
                .. Enumerable
                    .Range(0, 40)
                    .Select(_ => random.Text(2, 8))
                    .SelectMany(input =>
                        list.Apply(input, matcher)
                            .ToArray()
                            .Where(_ => random.Random.Next(3) == 0)
                            .Select(each => new TextPair(input, each.Output))
                    )
                    .Take(GrammarPruning.MaxTrustedExceptions),
            ];
            Coverage[] coverage = [.. examples.Select(example => Coverage.Of(example, list, matcher))];
            Dictionary<int, int> Count(Func<Coverage, int[]> rulesOf) => coverage.SelectMany(rulesOf).CountBy(rule => rule).ToDictionary();
            List<int> order = PatternRanking.Order(rules, coverage, Count(each => each.Right), Count(each => each.Wrong));
            long LossOf(int[] kept) =>
                kept.Sum(rule => StringLength.Of(rules[rule]))
                + examples
                    .Zip(coverage)
                    .Where(each => FirstOutput(kept, each.First.Input) != each.First.Output)
                    .Sum(each => each.Second.Bits);
            string FirstOutput(int[] kept, string input) =>
                kept.Select(rule => list.Apply(rules[rule], input, matcher)).FirstOrDefault(output => output is not null);

            var pool = new PatternPool([.. rules.Select(rule => rule.ToRule())], Rivals: []);
            PrunedPatterns pruned = new PatternPruning(pool, coverage).Solve(
                MaxSatEngine.Of(SolverKind.CpSat),
                budget: 5,
                CancellationToken.None
            );

            long least = Enumerable
                .Range(0, 1 << order.Count)
                .Min(subset => LossOf([.. order.Where((_, bit) => (subset & (1 << bit)) != 0)]));
            Assert.Equal(least, LossOf(pruned.Kept));
        }
    }

    [Fact]
    public void Vowels_are_found_in_any_alphabet()
    {
        var random = new Random(3);
        string Syllable() => $"{"бвгдклм"[random.Next(7)]}{"аоу"[random.Next(3)]}{(random.Next(3) == 0 ? "н" : "")}";
        IEnumerable<Edit> neighbours = Enumerable
            .Range(0, 200)
            .SelectMany(_ => VowelFinder.NeighboursIn(Cutting.Cut(Syllable() + Syllable() + Syllable(), TextMode.Characters)));

        string vowels = VowelFinder.Find(EditCount.CountEach(neighbours));

        Assert.Equal("аоу", string.Concat(vowels.Order()));
    }

    [Fact]
    public void Only_conditions_that_tell_the_label_become_rules()
    {
        var random = new Random(4);
        int[] labels = [.. Enumerable.Range(0, 600).Select(_ => random.Next(2))];
        int[] With(Func<int, bool> holds) => [.. Enumerable.Range(0, labels.Length).Where(holds)];
        int[][] conditions =
        [
            With(example => example % 3 == 0),
            With(example => labels[example] == 1),
            With(example => labels[example] == 0),
        ];

        IEnumerable<LabelRule> chosen = new RuleSelection(conditions, labels, labels: 2).Select().Weights.Keys;

        Assert.Equal(
            [new LabelRule(Condition: 1, Label: 1), new LabelRule(Condition: 2, Label: 0)],
            chosen.OrderBy(rule => rule.Condition)
        );
    }

    [Theory]
    [InlineData("--max-pattern-sample")]
    [InlineData("--max-pattern-work")]
    [InlineData("--max-pattern-seed-work")]
    [InlineData("--max-pattern-seed-length")]
    public async Task A_lowered_limit_is_reached_and_hides_a_general_pattern(string option)
    {
        TextPair[] unseen = [new("Eve Stone/Hull/96", "96 Hull: Stone, Eve")];
        InductionLimits lowered = PairLimits.With(option, value: 1);

        StringDraft byDefault = await Learn(Names, Runs, _limits);
        StringDraft limited = await Learn(Names, Runs, lowered);

        Assert.DoesNotContain(option, PairLimits.ReachedIn(_limits));
        Assert.Contains(option, PairLimits.ReachedIn(lowered));
        Assert.Equal(1, byDefault.CountRight(unseen, Runs));
        Assert.Equal(0, limited.CountRight(unseen, Runs));
    }

    [Theory]
    [InlineData("--max-piece-tokens")]
    [InlineData("--max-pieces")]
    [InlineData("--max-inserting-pieces")]
    public async Task A_lowered_limit_is_reached_and_leaves_fewer_pieces(string option)
    {
        InductionLimits lowered = PairLimits.With(option, value: 1);

        StringDraft byDefault = await Learn(Verbs, Letters, _limits);
        StringDraft limited = await Learn(Verbs, Letters, lowered);

        Assert.Empty(PairLimits.ReachedIn(_limits));
        Assert.Equal([option], PairLimits.ReachedIn(lowered));
        Assert.InRange(limited.Pieces.Length, 0, byDefault.Pieces.Length - 1);
    }

    [SlowFact]
    public async Task String_rules_are_learned_with_any_limit_at_either_end_of_its_range()
    {
        // Each of these needs a pattern of its own, and that many patterns get pieces beside them.
        TextPair[] unrelated = [.. "bcdfghjkl".Select((letter, index) => new TextPair($"{letter}{letter}", $"{index}"))];
        foreach (InductionLimits limits in PairLimits.Extremes())
        {
            Assert.NotEmpty((await Learn([.. Names, .. unrelated], Runs, limits)).Patterns.Rules);
            await Learn(Verbs, Letters, limits);
        }
    }

    /// <summary>The draft after one epoch, without a solver.</summary>
    private static async Task<StringDraft> Learn(TextPair[] examples, Tokenisation text, InductionLimits limits)
    {
        var epoch = new StringEpoch(LocalPassRunner.Of(examples, limits), TaskKind.Pairs, text, given: new StringDraft(), limits);
        StringDraft proposed = await epoch.Propose(new StringDraft(), CancellationToken.None);
        StringDraft abstracted = await epoch.Abstract(proposed, CancellationToken.None);
        (StringDraft pruned, _) = await epoch.Prune(abstracted, engine: null, budget: 0, CancellationToken.None);
        return await epoch.Rank(pruned, CancellationToken.None);
    }

    private static IEnumerable<Edit[]> Alignments(string[] input, string[] output)
    {
        if (input.Length + output.Length == 0)
        {
            return
            [
                [],
            ];
        }

        return new[] { (Reads: 1, Writes: 1), (Reads: 1, Writes: 0), (Reads: 0, Writes: 1) }
            .Where(step => step.Reads <= input.Length && step.Writes <= output.Length)
            .SelectMany(step =>
                Alignments(input[step.Reads..], output[step.Writes..])
                    .Select(rest => (Edit[])[new(string.Concat(input[..step.Reads]), string.Concat(output[..step.Writes])), .. rest])
            );
    }
}
