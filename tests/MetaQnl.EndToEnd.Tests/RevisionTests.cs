using System.Text.Json;

namespace MetaQnl.EndToEnd.Tests;

/// <summary>Learning about assumptions from answers alone. Each model is scored on names that it was not trained on.</summary>
public class RevisionTests : CommandTest
{
    private static readonly string[] Known = ["ana", "bo", "cem", "dua", "eko", "fin"];
    private static readonly string[] Strangers = ["gil", "hub", "ira", "jo", "kai", "lev"];
    private static readonly string[] Places = ["pil", "mur", "tam", "sut", "wek"];
    private static readonly string[] Qualities = ["rud", "blau", "gron", "kalt", "vam", "tor", "zil", "hep"];

    private readonly Random _random = new(1);

    [Fact]
    public async Task The_sample_with_an_exception_gives_its_one_rule_and_a_report()
    {
        JsonElement result = await Train(Repository.File("samples/club/train.jsonl"), "--test", Repository.File("samples/club/test.jsonl"));

        Assert.Equal(["[A] is a member ; [A] has paid ; $UNLESS$ [A] is banned |- [A] may enter"], LastRules);
        Assert.Equal((40, 40), ScoreOf(result.GetProperty("test")));
        Assert.Contains("is banned", (await Run("report", LastRun)).Exits(0).Out);
    }

    [SlowFact]
    public async Task A_rare_exception_becomes_a_rule_and_wrong_labels_do_not()
    {
        int number = 0;
        await Learn(500, names =>
        {
            bool isBird = Chance(0.6);
            bool isHurt = Chance(0.06);
            bool isWrong = names[0][0] < 'g' && ++number % 25 == 0;
            string[] facts =
            [
                $"{names[0]} es {(isBird ? "vogo" : "hundo")}",
                $"{names[0]} ami {Any(Places)}",
                $"{names[isHurt ? 0 : 1]} dolor",
            ];
            return Goals(facts, ($"{names[0]} flug", (isBird && !isHurt) != isWrong));
        });

        Assert.Equal(["[A] es vogo ; $UNLESS$ [A] dolor |- [A] flug"], LastRules);
    }

    [Fact]
    public async Task A_state_lasts_until_a_later_sentence_of_some_class_ends_it()
    {
        string[] verbs = ["zog", "kef", "rin", "dul", "mab"];
        await Learn(120, names =>
        {
            (string Name, int Verb)[] events =
            [
                .. Enumerable.Range(0, 6).Select(_ => (names[_random.Next(2)], _random.Next(verbs.Length))),
            ];
            bool Holds(string name) => events.LastOrDefault(each => each.Name == name && each.Verb < 4, (Name: name, Verb: 2)).Verb < 2;
            string[] facts = [.. events.Select(each => $"{each.Name} {verbs[each.Verb]} vi")];
            return Goals(facts, ($"nu {names[0]}", Holds(names[0])), ($"nu {names[1]}", Holds(names[1])));
        });

        Assert.Contains("$AFTER$", LastRules[0]);
        Assert.Contains(LastRules, rule => rule.Contains("dul") && rule.Contains("$CLASS_"));
    }

    [SlowTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_question_about_two_latest_sentences_is_learned_the_same_on_any_threads(bool ignoresSupport)
    {
        string[] options = ignoresSupport ? ["--ignore-proofs"] : [];
        string training = await Learn(200, CarriedThing, [.. options, "--threads", "1"]);
        string model = LastModel;

        await Train([training, .. options, "--threads", "3"]);
        Assert.Equal(model, LastModel);
    }

    [Fact]
    public async Task Short_chains_teach_conclusions_with_a_new_word_that_hold_for_long_ones()
    {
        string[] turns = ["nul", "uno", "duo"];
        await Learn(150, names =>
        {
            int[] links = [.. Enumerable.Range(0, Known.Contains(names[0]) ? 2 : 5).Select(_ => _random.Next(3))];
            return new
            {
                assumptions = links.Select((link, at) => $"{names[at]} es {turns[link]} de {names[at + 1]}"),
                question = $"{names[0]} es ___ de {names[links.Length]}",
                answer = turns[links.Sum() % 3],
            };
        });

        Assert.Equal(9, LastRules.Length);
    }

    [Fact]
    public async Task A_goal_gives_a_variable_of_the_conclusion_its_value()
    {
        await Learn(40, names =>
        {
            string[] words = Shuffled(Known.Contains(names[0]) ? Qualities : Places);
            return Goals(
                [$"{names[0]} es {words[0]}"],
                ($"{names[0]} es {words[0]} vel {words[1]}", true),
                ($"{names[0]} es {words[2]} vel {words[1]}", false)
            );
        });

        Assert.Equal(["[A] es [B] |- [A] es [B] vel [C]"], LastRules);
    }

    [SlowFact]
    public async Task Stated_rules_with_one_to_six_conditions_are_learned_from_labels()
    {
        string[] generate = ["generate", "conditions", "--min-conditions", "1", "--max-conditions", "6", "--count", "1500"];
        (await Run([.. generate, "--out", Files["train"]])).Exits(0);
        (await Run([.. generate, "--seed", "1", "--vocabulary", "1", "--out", Files["test"]])).Exits(0);

        Assert.Equal((1500, 1500), ScoreOf((await Train(Files["train"], "--test", Files["test"])).GetProperty("test")));
    }

    [SlowFact]
    public async Task The_word_that_negates_a_condition_is_found()
    {
        await Learn(300, names =>
        {
            // Each rule has its conditions among earlier qualities, so one pass in order gives the closure.
            string[] qualities = Shuffled(Qualities);
            HashSet<(string, string)> holds = [.. names[..2].Select(name => (name, Any(qualities[..3]))), (names[0], qualities[0])];
            List<string> assumptions = [.. holds.Select(fact => $"{fact.Item1} es {fact.Item2}")];
            for (int last = 3; last < 6; last++)
            {
                string[] conditions = Shuffled(qualities[..last]);
                bool isNegated = Chance(0.4);
                assumptions.Add(
                    $"si ulu es {conditions[0]} et li es {(isNegated ? "nix " : "")}{conditions[1]} dann li es {qualities[last]}"
                );
                string[] meeting =
                [
                    .. names[..2]
                        .Where(name => holds.Contains((name, conditions[0])) && holds.Contains((name, conditions[1])) != isNegated),
                ];
                holds.UnionWith(meeting.Select(name => (name, qualities[last])));
            }

            IEnumerable<(string Name, string Quality)> asked = names[..2]
                .SelectMany(name => qualities[..6].Select(quality => (name, quality)));
            return Goals(Shuffled([.. assumptions]), [.. asked.Select(each => ($"{each.Name} es {each.Quality}", holds.Contains(each)))]);
        });

        Assert.Single(LastRules, rule => rule.EndsWith("$UNLESS$ [A] [B] |- [A] nix [B]", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Goals_that_are_all_provable_give_the_sound_rule_and_a_warning()
    {
        IEnumerable<object> records = Enumerable
            .Range(0, 30)
            .Select(_ =>
            {
                string[] words = [Any(Known), .. Shuffled(Qualities)];
                return Goals([$"{words[0]} es {words[1]}", $"omni {words[1]} fit {words[2]}"], ($"{words[0]} es {words[2]}", true));
            });

        Outcome outcome = (await TryTrain(Files.Write("train.jsonl", records.Select(record => JsonSerializer.Serialize(record))))).Exits(0);

        Assert.Contains("Nothing in the data limits the rules", outcome.Out);
        (await Run("prove", LastRun, "jo es tam", "--assume", "jo es pil", "--assume", "omni pil fit tam")).Exits(0);
        (await Run("prove", LastRun, "jo es rud", "--assume", "jo es pil", "--assume", "omni mur fit rud")).Exits(1);
    }

    /// <summary>Sentences of a few random words give the search odd types, wordings and heads.</summary>
    [SlowFact]
    public async Task Random_data_gives_a_model_that_can_be_read_and_scores_as_it_did_in_training()
    {
        for (int seed = 0; seed < 9; seed++)
        {
            string[] words = Shuffled([.. Places, .. Qualities])[.._random.Next(3, 12)];
            int maxLength = _random.Next(1, 6);
            string Phrase() => string.Join(' ', _random.GetItems(words, _random.Next(1, maxLength + 1)));
            object Record()
            {
                string[] facts = [.. Enumerable.Range(0, _random.Next(5)).Select(_ => Phrase())];
                string[] last = (facts.LastOrDefault() ?? Phrase()).Split(' ');
                return (seed % 3) switch
                {
                    0 => Goals(facts, ($"es {last[0]}", Chance(0.9)), ($"es {Phrase()}", Chance(0.1))),
                    1 => new
                    {
                        assumptions = facts,
                        question = $"ubi {last[0]}",
                        answer = Chance(0.8) ? last[^1] : Phrase(),
                    },
                    _ => new
                    {
                        assumptions = facts,
                        question = $"{last[0]} ___",
                        answer = Chance(0.8) ? last[^1] : Phrase(),
                    },
                };
            }

            string data = Files.Write(
                "random.jsonl",
                [.. Enumerable.Range(0, _random.Next(1, 60)).Select(_ => JsonSerializer.Serialize(Record()))]
            );
            JsonElement result = await Train(data, "--epochs", "3");
            Assert.Equal(ScoreOf(result.GetProperty("train")), ScoreOf((await Run("eval", LastRun, data, "--json")).Exits(0).Json));
        }
    }

    private static object Goals(string[] assumptions, params (string Goal, bool Provable)[] goals) =>
        new { assumptions, goals = goals.Select(each => new { goal = each.Goal, provable = each.Provable }) };

    /// <summary>A thing is where the last person to take it went last.</summary>
    private object CarriedThing(string[] names)
    {
        var events = new List<(string Text, string Name, string Value)>();
        foreach (string name in Shuffled([.. names[..3], .. names[..3]]))
        {
            string place = Any(Places);
            events.Add(($"{name} {Any("zog", "kef", "rin")} vi {place}", name, place));
        }

        string thing = Any(Qualities[..2]);
        foreach (string taken in new[] { thing, Any(Qualities[..2]), Any(Qualities[..2]) })
        {
            string name = Any(names[..3]);
            events.Insert(_random.Next(events.Count), ($"{name} {Any("nim", "hab")} {taken}", name, taken));
        }

        int taking = events.FindLastIndex(each => each.Value == thing);
        int going = events.FindLastIndex(each => each.Name == events[taking].Name && Places.Contains(each.Value));
        return new
        {
            assumptions = events.Select(each => each.Text),
            question = $"ubi {thing}",
            answer = events[going].Value,
            support = new[] { taking + 1, going + 1 },
        };
    }

    /// <summary>Trains, and requires right answers with valid proofs on a test. Returns the training file.</summary>
    private async Task<string> Learn(int count, Func<string[], object> example, params string[] options)
    {
        string Write(string file, int lines, string[] names) =>
            Files.Write(file, [.. Enumerable.Range(0, lines).Select(_ => JsonSerializer.Serialize(example(Shuffled(names))))]);

        string training = Write("train.jsonl", count, Known);
        string test = Write("test.jsonl", lines: 40, Strangers);
        JsonElement result = await Train([training, "--test", test, .. options]);
        Assert.True(result.GetProperty("test").GetProperty("accuracy").GetDouble() == 1, LastModel);

        Outcome answers = (await Run("predict", LastRun, test, "--json", "--proofs")).Exits(0);
        Assert.Matches(@"([1-9]\d*) of \1 proofs are valid", (await Pipe(answers.Out, "check", LastRun, "-")).Exits(0).Out);
        return training;
    }

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private string Any(params string[] words) => words[_random.Next(words.Length)];

    private string[] Shuffled(string[] words) => [.. words.OrderBy(_ => _random.Next())];
}
