using MetaQnl.Language;
using MetaQnl.MaxSat;
using MetaQnl.Proving;

namespace MetaQnl.Induction.Tests;

public class StringPartTests
{
    [Fact]
    public void A_template_answers_its_own_example_and_its_edits_spell_both_sides()
    {
        var random = new RandomStrings(seed: 1);
        for (int round = 0; round < 3000; round++)
        {
            var example = new TextPair(random.Text(1, 10), random.Text(0, 10));
            List<Edit> edits = EchoAlignment.Align(example);

            Assert.Equal(example.Output, new PatternList([]).Apply(EchoAlignment.TemplateOf(example), example.Input, new PatternMatcher()));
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

            var pool = new PatternPool([.. rules.Select(rule => rule.ToRule())], []);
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

        string vowels = VowelFinder.Find(neighbours.CountBy(pair => pair).Select(entry => new EditCount(entry.Key, entry.Value)));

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

        Assert.Equal([(1, 1), (2, 0)], new RuleSelection(conditions, labels, labels: 2).Select().Weights.Keys.Order());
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
