using MetaQnl.Language;
using MetaQnl.MaxSat;
using MetaQnl.Proving;

namespace MetaQnl.Induction.Tests;

public class ClauseTests
{
    private readonly Vocabulary _words = new();

    /// <summary>The search never proves anything, so what it believes of a clause is held against the prover.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_rules_of_a_random_clause_give_the_answers_of_its_rows(int size)
    {
        var random = new Random(size);
        SearchSample sample = SampleOf([.. Enumerable.Range(0, 40).Select(_ => Story(random))], rules: []);
        int answered = 0;
        foreach (Skeleton skeleton in sample.SkeletonsOf(size).Where(each => each.Target.Answer is not null))
        {
            var table = new InstanceTable(skeleton, sample.Stories, skeleton.Target.Cases, maxRows: 1_000_000);
            var scorer = new ClauseScorer(table, new bool[table.Count], new bool[sample.GoalCount]);
            var search = new ClauseSearch(scorer, bitsPerMistake: 1, beamWidth: 1, mayTakeLatest: true, maxWork: 0);
            for (int trial = 0; trial < 12; trial++)
            {
                Clause clause = RandomClause(scorer, random);
                ILookup<int, int> rows = search.AnswersOf(clause).ToLookup(table.CaseOf);
                var prover = new ModelProver(sample.Compile(ClauseWriter.Write(clause, null, table, sample.Stories, writesGuards: true)));
                foreach (int index in table.Taken)
                {
                    ProofGraph graph = prover.Answer(sample.Examples[index]);
                    IEnumerable<Token> proved = graph.AnswersTo(0).ToArray().Select(fact => graph.Sentences[fact][^1]);
                    IEnumerable<int> units = rows[index].Select(row => table.ValueOf(row, ~skeleton.Target.Answer[0]));
                    Assert.Equal(units.Select(unit => sample.Stories.Lexicon.TextOf(unit).Tokens[0]).Distinct().Order(), proved.Order());
                    answered += Math.Sign(rows[index].Count());
                }
            }
        }

        Assert.InRange(answered, 100, int.MaxValue);
    }

    [Fact]
    public void The_chosen_clauses_cost_as_little_as_the_best_of_all_subsets()
    {
        const int Cases = 30;
        const int BitsPerMistake = 9;
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            ClauseCandidate[] pool =
            [
                .. Enumerable
                    .Range(0, 7)
                    .Select(number => RandomCandidate(number, Cases, random))
                    .OrderByDescending(clause => (clause.Right.Length + 1.0) / (clause.Wrong.Length + 1)),
            ];
            int CostOf(ClauseCandidate[] chosen) =>
                chosen.Sum(clause => TheoryLength.Of(clause.Rules))
                + (BitsPerMistake * Enumerable.Range(0, Cases).Count(index => !IsRight(chosen, index)));

            int best = Enumerable.Range(0, 1 << pool.Length).Min(set => CostOf([.. pool.Where((_, at) => (set & (1 << at)) != 0)]));
            var selection = new ClauseSelection(pool, new bool[Cases], BitsPerMistake);

            // Each clause weighs a quarter of a bit more in the solver, to break ties.
            Assert.InRange(CostOf(selection.Choose(new CpSatEngine(), budget: 5, default)), best, best + 1);
        }

        static bool IsRight(ClauseCandidate[] chosen, int index) =>
            Array.Find(chosen, clause => clause.Right.Contains(index) || clause.Wrong.Contains(index))?.Right.Contains(index) == true;
    }

    [Fact]
    public void Symbols_with_the_same_definition_are_one_and_unused_ones_go()
    {
        Rule[] model = Rules("[A] $CLASS_1$ |- [A] sings", "[A] hums |- [A] $CLASS_1$", "[A] chants |- [A] $CLASS_1$");
        Rule[] added = Rules(
            "[A] $CLASS_1$ ; [A] $CLASS_2$ |- [A] stars",
            "[A] jumps |- [A] $CLASS_1$",
            "[A] chants |- [A] $CLASS_2$",
            "[A] hums |- [A] $CLASS_2$"
        );

        Rule[] revised = Revision.Adding(added).ApplyTo(model);
        Assert.Equal(Rules("[A] $CLASS_1$ ; [A] $CLASS_2$ |- [A] stars", "[A] jumps |- [A] $CLASS_2$"), revised.Except(model));
        Assert.Equal(model.Order(), Inventions.WithoutUnused(revised[1..], new HashSet<Rule>()).Order());
    }

    [Fact]
    public void A_rule_that_derives_without_end_is_dropped_although_it_answers_rightly()
    {
        Example[] examples =
        [
            .. Enumerable.Range(0, 20).Select(number => Entailment($"n{number} hums", $"n{number} sings")),
            .. Enumerable.Range(0, 5).Select(number => Entailment($"n{number} hums", $"very n{number} hums")),
        ];
        const string Sings = "[A] hums |- [A] sings";

        Assert.Equal(Rules(Sings), Simplified("[A] hums |- very [A] hums"));
        Assert.Equal(2, Simplified("[A] hums ; [A] $WITHOUT$ very |- very [A] hums").Length);

        Rule[] Simplified(string rule)
        {
            SearchSample sample = SampleOf(examples, Rules(Sings, rule), TaskKind.Entailment);
            return Simplification.Of(sample.Start, sample, default).Rules;
        }
    }

    private static Clause RandomClause(ClauseScorer scorer, Random random)
    {
        Clause clause = Clause.Widest(scorer.Table);
        foreach ((int index, Condition condition) in clause.Conditions.Index())
        {
            UInt128 some = condition.Class & (ulong)(random.NextInt64() | random.NextInt64());
            clause = clause.WithClass(index, some == 0 ? condition.Class : some);
        }

        Condition[] choices = [.. new ConditionChoices(scorer).NewConditions(clause, [.. Enumerable.Range(0, scorer.Table.Count)])];
        clause = random.GetItems(choices, random.Next(3)).Aggregate(clause, (longer, condition) => longer.With(condition));
        return scorer.Table.Skeleton.HasChain ? clause : clause with { LatestBy = random.Next(-1, scorer.Table.LiteralWordings.Length) };
    }

    private ClauseCandidate RandomCandidate(int number, int cases, Random random)
    {
        ILookup<int, int> outcomes = Enumerable.Range(0, cases).ToLookup(_ => random.Next(5));
        return new ClauseCandidate(
            Rules($"w{number} |- wer $ANSWER$ a{number}"),
            [.. outcomes[0], .. outcomes[1]],
            [.. outcomes[2]],
            Conditions: 0
        );
    }

    private Example Story(Random random)
    {
        string[] people = ["ana", "bo", "cem"];
        string[] places = ["pil", "mur", "tam", "sut"];
        string Any(params string[] words) => words[random.Next(words.Length)];
        string Event() =>
            random.Next(4) switch
            {
                0 => $"{Any(people)} sa {Any(people)} lo",
                1 => $"{Any(people)} {Any("zog", "kef", "rin")} vi {Any(places)} dan",
                _ => $"{Any(people)} {Any("zog", "kef", "rin")} vi {Any(places)}",
            };

        string question = $"wer {Any(people)} ? $ANSWER$";
        string answer = Any(places);
        Sentence[] assumptions = [.. Enumerable.Range(0, 6).Select(_ => Read(Event())), Read($"{Any(people)} zog vi {answer}")];
        var goal = new Goal(Read($"{question} {answer}"), Provable: true, []);
        return new Example(assumptions, [new Question([goal]) { Query = Read($"{question} [A]") }], default);
    }

    /// <summary>The unprovable goal keeps the prover from stopping at the length of the goals.</summary>
    private Example Entailment(string assumption, string goal) =>
        new(
            [Read(assumption)],
            [
                new Question([new Goal(Read(goal), Provable: true, [])]),
                new Question([new Goal(Read(string.Join(' ', Enumerable.Repeat("no", 60))), Provable: false, [])]),
            ],
            default
        );

    private static SearchSample SampleOf(Example[] examples, Rule[] rules, TaskKind task = TaskKind.Questions)
    {
        InductionSettings settings = InductionSettings.For(task, TextMode.Verbatim, SolverKind.CpSat);
        return new SearchSample(examples, rules, given: [], settings, settings.CreateLimits());
    }

    private Sentence Read(string text) => new NotationReader(_words) { ReadsTheorySymbols = true }.ReadSentence(text);

    private Rule[] Rules(params string[] rules) =>
        Array.ConvertAll(rules, rule => new NotationReader(_words) { ReadsTheorySymbols = true }.ReadRule(rule));
}
