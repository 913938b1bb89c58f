using System.Text.Json;
using MetaQnl.Data;
using MetaQnl.Hosting;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.EndToEnd.Tests;

public class QuestionTests : CommandTest
{
    private const string Hiding = """
        @format 5
        @task questions
        @text punctuation
        [A] is locked in the [B] ‿. |- Where is [A] ‿? $ANSWER$ [B]
        [A] is in the [B] ‿. |- Where is [A] ‿? $ANSWER$ [B]
        [A] hid in the [B] ‿. |- [A] is in the [B] ‿.
        [A] is in the [B] ‿. ; [A] is stuck ‿. |- [A] is locked in the [B] ‿.
        [A] and [B] hid ‿. |- Who hid ‿? $ANSWER$ [A]
        [A] and [B] hid ‿. |- Who sang ‿? $ANSWER$ [A] ‿,‿ [B]
        [A] hid with [B] ‿. |- [B] ran ‿.
        [A] ran ‿. |- Who ran ‿? $ANSWER$ [A]
        [A] sat in the [B] ‿. $AT$ [T] ; $UNLESS$ [A] left ‿. $AFTER$ [T] |- Where sat [A] ‿? $ANSWER$ [B]
        """;

    private static readonly string[] Story =
    [
        "1 Oda hid in the loft.",
        "2 Where is Oda?\tloft\t1",
        "3 Oda hid in the barn.",
        "4 Where is Oda?\tshed\t3",
        "5 Where is Pim?\tbarn\t3",
    ];

    private string Model => Files.Write("hiding.qnl", Hiding);

    [Theory]
    [InlineData("Where is Oda?", "barn", "Oda hid in the loft.", "Oda hid in the barn.")]
    [InlineData("Where is Oda?", "loft", "Oda hid in the loft.", "Oda hid in the barn.", "Oda hid in the loft.")]
    [InlineData("Where is Oda?", "loft", "Oda is in the loft.", "Oda hid in the barn.")]
    [InlineData("Where is Oda?", "loft", "Oda is locked in the loft.", "Oda is in the barn.")]
    [InlineData("Oda is in the ___.", "loft", "Oda is in the loft.", "Oda hid in the barn.")]
    [InlineData("[X] is in the barn.", "Oda", "Oda hid in the barn.")]
    [InlineData("Who ran?", "Pim hid with Rue", "Oda hid with Pim hid with Rue.")]
    [InlineData("Who sang?", "Oda,Pim", "Oda and Pim hid.")]
    [InlineData("Who hid?", "Oda", "Oda and Pim and Rue hid.")]
    [InlineData("Where sat Oda?", "barn", "Oda sat in the loft.", "Oda sat in the barn.", "Pim left.")]
    [InlineData("Where sat Oda?", "", "Oda sat in the loft.", "Oda left.")]
    [InlineData("Where is Pim?", "", "Oda hid in the barn.")]
    public async Task Both_provers_give_the_same_first_answer(string question, string expected, params string[] assumptions)
    {
        foreach (string prover in new[] { "forward", "backward" })
        {
            string[] theory = ["--theory", Files.Write("theory.txt", assumptions)];
            Outcome outcome = await Run(["prove", Model, question, .. theory, "--prover", prover, "--json"]);
            JsonElement answer = outcome.Exits(expected == "" ? 1 : 0).Json.GetProperty("answer");
            Assert.Equal(expected == "" ? null : expected, answer.GetString());
            Assert.Equal(question.Replace("[X]", "___"), outcome.Json.GetProperty("question").GetString());
        }
    }

    [Fact]
    public void The_proof_ends_with_the_rule_that_decided_the_answer()
    {
        RuleModel model = RuleModel.Parse(Hiding);
        Inference answer = model.Prove("Where is Oda?", "Oda is in the loft.", "Oda is stuck.");
        Assert.Equal("loft", answer.Answer);
        Assert.Contains("locked", answer.Explanation.Split('\n')[^1]);
        Assert.True(model.Check(answer.ToJson(), out string fault), fault);
    }

    [Theory]
    [InlineData("Oda is in the loft.", "provable")]
    [InlineData("Oda is in the shed.", "unprovable")]
    [InlineData("Where is Oda? $ANSWER$ loft", "provable")]
    [InlineData("Where is Oda? $ANSWER$ [X]", "barn")]
    [InlineData("Where is Oda?", "barn")]
    public void A_goal_in_full_is_provable_even_if_it_is_not_the_first_answer(string goal, string expected)
    {
        RuleModel model = RuleModel.Parse(Hiding);
        Inference answer = model.Prove(goal, "Oda hid in the loft.", "Oda hid in the barn.");
        Assert.Equal(expected, answer.Answer);
        Assert.Equal(answer.IsProved, model.Check(answer.ToJson(), out _));
    }

    [Theory]
    [InlineData("Where is Oda?", "\"answer\":\"loft\"", "\"answer\":\"barn\"")]
    [InlineData("Where is Oda?", "\"answer\":\"loft\"", "\"answer\":null")]
    [InlineData("Where is Oda?", "\"question\":\"Where is Oda", "\"question\":\"Where is Pim")]
    [InlineData("Oda is in the ___.", "\"answer\":\"loft\"", "\"answer\":\"barn\"")]
    [InlineData("Oda is in the ___.", "the ___", "a ___")]
    public void A_record_that_says_more_than_its_proof_is_invalid(string question, string original, string forged)
    {
        RuleModel model = RuleModel.Parse(Hiding);
        string json = model.Prove(question, "Oda hid in the loft.").ToJson();
        Assert.True(model.Check(json, out string fault), fault);
        Assert.False(model.Check(json.Replace(original, forged), out _));
    }

    [Fact]
    public void Punctuation_that_stays_on_a_word_is_not_part_of_the_answer()
    {
        RuleModel model = RuleModel.Parse("@format 5\n@task questions\n@text verbatim\n[A] hid in [B] |- [A] is in [B]\n");
        Inference answer = model.Prove("Oda is in ___.", "Oda hid in hay.");
        Assert.Equal(("Oda is in ___.", "hay"), (answer.Question, answer.Answer));
        Assert.True(model.Check(answer.ToJson(), out string fault), fault);
        Assert.Contains("@format 5\n@task questions\n", model.ToString());
    }

    [Fact]
    public async Task Stories_are_scored_answered_and_checked()
    {
        string story = Files.Write("story.txt", Story);
        JsonElement score = (await Run("eval", Model, story, "--wrong", "--json")).Exits(0).Json;
        Assert.Equal((1, 3), ScoreOf(score));
        Assert.Equal(
            ["4 Where is Oda? barn shed", "5 Where is Pim?  barn"],
            score.GetProperty("wrong").EnumerateArray().Select(wrong => Fields(wrong, "line", "question", "answer", "expected"))
        );

        string unanswered = string.Join('\n', Story.Select(line => line.Split('\t')[0]));
        Outcome answers = await Pipe(unanswered, "predict", Model, "-");
        Assert.Equal(["Where is Oda?\tloft", "Where is Oda?\tbarn", "Where is Pim?\t"], answers.Lines);
        Outcome proofs = await Run("predict", Model, story, "--json", "--proofs");
        Assert.Equal("2 2 1", Fields((await Pipe(proofs.Out, "check", Model, "-", "--json")).Json, "total", "valid", "withoutProof"));
    }

    [Fact]
    public void A_wrong_first_answer_costs_twice_and_a_missing_one_once()
    {
        Language.Model model = ModelFile.Read(Hiding, "model");
        var verdict = new Verdict();
        foreach (Example example in Examples(model, Story))
        {
            new RuleAnswerer(model).Compiled.WithProver(prover => verdict.Add(example, prover, bitsOf: _ => null));
        }

        Assert.Equal((2, 1, 2), (verdict.Unproved, verdict.WronglyProved, verdict.Disputed));
    }

    [Fact]
    public void The_questions_of_a_story_stay_in_one_fold()
    {
        string[] other = ["1 Pim hid in the hay.", "2 Where is Pim?\thay\t1", "3 Rue sang.", "4 Where is Pim?\thay\t1"];
        Example[] examples = Examples(ModelFile.Read(Hiding, "model"), [.. Story, .. other]);
        Assert.Equal([3, 2], FoldAssignment.InputsOf(examples).CountBy(input => input).Select(count => count.Value));
    }

    [Theory]
    [InlineData("\"a\", \"b\"", "Q", "y", true)]
    [InlineData("\"a\", \"b\"", "Q", "x", false)]
    [InlineData("\"b\", \"a\"", "Q", "y", false)]
    [InlineData("\"a\", \"b\", \"c\"", "Q", "y", false)]
    [InlineData("\"a\", \"b\"", "R", "y", false)]
    public void Only_other_answers_to_the_same_question_and_assumptions_contradict(string list, string asked, string answer, bool expected)
    {
        Language.Model model = ModelFile.Read(Hiding, "model");
        Example[] examples = Examples(model, [Record("\"a\", \"b\"", "Q", "x"), Record(list, asked, answer)]);
        Assert.Equal(expected, Contradict(examples, model.Task, isMonotonic: true));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void More_assumptions_contradict_a_provable_goal_only_under_monotonic_rules(bool isMonotonic)
    {
        string[] records =
        [
            """{"assumptions": ["a"], "goal": "g", "provable": true}""",
            """{"assumptions": ["a", "b"], "goal": "g", "provable": false}""",
        ];
        Language.Model model = ModelFile.Read("@format 1\n@task entailment\na |- g\n", "model");
        Assert.Equal(isMonotonic, Contradict(Examples(model, records), model.Task, isMonotonic));
    }

    [SlowFact]
    public async Task A_run_on_questions_has_folds_suspects_and_a_report()
    {
        string[] people = ["oda", "pim", "rue", "sol", "tam", "uli"];
        string[] places = ["loft", "barn", "shed", "mill", "yard", "well"];
        string[] records = [.. people.Zip(places, (person, place) => Record($"\"{person} hid in {place}\"", $"where is {person}", place))];
        string data = Files.Write("hiding.jsonl", [.. records, Record("\"oda hid in loft\"", "where is oda", "attic")]);
        string known = Files.Write("known.qnl", "[A] hid in [B] |- where is [A] $ANSWER$ [B]");

        JsonElement summary = await Train(data, "--background", known, "--text", "verbatim", "--folds", "2");
        Assert.Equal((6, 7), ScoreOf(summary.GetProperty("train")));
        Assert.Equal((6, 7), ScoreOf(summary.GetProperty("heldOut")));
        JsonElement suspect = (await Run("suspects", LastRun, "--json")).Exits(0).Json.GetProperty("suspects")[0];
        Assert.Equal("where is oda 1", Fields(suspect, "question", "questionNumber"));
        Assert.True(suspect.TryGetProperty("contradicts", out _));
        (await Run("report", LastRun, "--out", Files["report.html"])).Exits(0);
        Assert.Contains("where is oda", File.ReadAllText(Files["report.html"]));
    }

    private static string Record(string assumptions, string question, string answer) =>
        $$"""{"assumptions": [{{assumptions}}], "question": "{{question}}", "answer": "{{answer}}"}""";

    private static string Fields(JsonElement record, params string[] keys) => string.Join(' ', keys.Select(key => record.GetProperty(key)));

    private static bool Contradict(Example[] two, TaskKind task, bool isMonotonic)
    {
        IEnumerable<Claim> claims = Claim.Of(finding: 0, two[0], two[0].Questions[0], task, isMonotonic);
        return Claim.ContradictedBy(two[1], claims.ToLookup(claim => claim.Topic), task, isMonotonic).Any();
    }

    private Example[] Examples(Language.Model model, string[] lines)
    {
        using DataFile file = DataFile.Open(Files.Write("examples.txt", lines), Purpose.Scoring);
        return [.. file.ReadAll(model)];
    }
}
