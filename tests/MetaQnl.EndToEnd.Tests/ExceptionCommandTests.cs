using System.Text.Json;
using MetaQnl.Cli;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.EndToEnd.Tests;

/// <summary>Exceptions, positions and open rules as the commands, the library and the exports show them.</summary>
public class ExceptionCommandTests : CommandTest
{
    private static readonly string Moves = Repository.File("tests/fixtures/model-5.qnl");
    private static readonly string[] Story = ["ada walks to the hall", "bo runs to the yard", "it rains", "ada runs to the yard"];
    private static readonly string[] Assumed = [.. Story.SelectMany(sentence => new[] { "--assume", sentence })];

    [Fact]
    public async Task The_text_of_a_proof_shows_its_exceptions_and_only_the_assumptions_that_it_uses()
    {
        string text = (await Run(["prove", Moves, "who is with ada", .. Assumed])).Exits(0).Out;
        Assert.Contains("ada runs to the yard $AT$ #4   (assumed)", text);
        Assert.Contains("with  $UNLESS$ ada $CLASS_1$ [D] $AFTER$ #4", text);
        Assert.Contains("with  ada $IS_NOT$ bo", text);
        Assert.DoesNotContain("it rains", text);
    }

    [Theory]
    [InlineData("dot")]
    [InlineData("svg")]
    public async Task A_drawing_has_a_box_for_an_exception(string form)
    {
        string drawing = (await Run(["prove", Moves, "is ada in the hall", "--as", form, .. Assumed])).Exits(0).Out;
        Assert.Contains("$UNLESS$ ada is in the hall", drawing);
        Assert.DoesNotContain("it rains", drawing);
    }

    [Fact]
    public async Task A_proof_of_the_second_format_checks_until_an_assumption_blocks_it()
    {
        string stored = Repository.File("tests/fixtures/proof-2.json");
        Assert.Equal(File.ReadAllText(stored), (await Run(["prove", Moves, "who is with ada", "--as", "json", .. Assumed])).Exits(0).Out);
        (await Run("check", Moves, stored)).Exits(0);

        string changed = Files.Write("changed.json", File.ReadAllText(stored).Replace("it rains", "bo walks to the shed"));
        Outcome outcome = (await Run("check", Moves, changed)).Exits(1);
        Assert.Contains("since 'bo $CLASS_1$ shed $AT$ #3' has a proof", outcome.Out + outcome.Error);
    }

    [Fact]
    public async Task A_near_miss_names_the_exception_and_what_blocks_it()
    {
        string model = Files.Write("model.qnl", File.ReadAllText(Moves).Replace("questions", "entailment"));
        string text = (await Run(["prove", model, "ada is in the hall", .. Assumed])).Exits(1).Out;
        Assert.Contains("fails  $UNLESS$ ada $CLASS_1$ [D] $AFTER$ #1\n  since  ada $CLASS_1$ yard $AT$ #4", text);
    }

    [Fact]
    public async Task A_cycle_in_one_theory_is_reported_with_its_rules()
    {
        const string Rule = "[A] beats [B] ; $UNLESS$ [B] wins |- [A] wins";
        string[] prove = ["prove", Files.Write("model.qnl", "@format 5", Rule), "a wins", "--assume", "a beats b", "--assume", "b beats a"];
        Assert.Contains($"through an exception.\nThe rules of the cycle:\n  {Rule}", (await Run(prove)).Exits(1).Out);
        JsonElement json = (await Run([.. prove, "--as", "json"])).Exits(1).Json;
        Assert.Equal(("exception-cycle", Rule), (json.GetProperty("cutoffs")[0].GetString(), json.GetProperty("cycle")[0].GetString()));
    }

    [Fact]
    public async Task Known_rules_with_a_cycle_are_refused_and_others_are_used()
    {
        const string Flies = "[A] is a bird ; [A] $IS_NOT$ rex ; $UNLESS$ [A] swims |- [A] flies";
        string data = Files.Write(
            "train.jsonl",
            """{"assumptions": ["tom is a bird"], "goal": "tom flies", "provable": true}""",
            """{"assumptions": ["pia is a bird", "pia swims"], "goal": "pia flies", "provable": false}"""
        );
        string cyclic = Files.Write("cyclic.qnl", Flies, "[A] flies |- [A] swims");
        Assert.Contains("cyclic.qnl:1: a sentence depends on itself", (await TryTrain(data, "--background", cyclic)).Exits(2).Error);

        await Train(data, "--text", "verbatim", "--background", Files.Write("known.qnl", Flies));
        Assert.Contains(Flies, LastRules);
        (await Run("prove", LastRun, "kit flies", "--assume", "kit is a bird")).Exits(0);
    }

    [Fact]
    public void The_library_answers_and_checks_with_exceptions()
    {
        RuleModel model = RuleModel.Load(Moves);
        Inference inference = model.Prove("is ada in the hall", Story);
        Assert.Equal(("no", "yard"), (inference.Answer, model.Prove("where is ada", Story).Answer));
        Assert.True(model.Check(inference.ToJson(), out _));
    }

    [Fact]
    public async Task A_released_model_keeps_symbols_of_the_same_names_as_ordinary_ones()
    {
        string model = Files.Write("model.qnl", "@format 4", "$UNLESS$ [A] $AT$ [B] |- [A] leaves [B]");
        Outcome outcome = await Run("prove", model, "ada leaves noon", "--assume", "$UNLESS$ ada $AT$ noon", "--as", "json");
        JsonElement answer = outcome.Exits(0).Json;
        Assert.Equal(1, answer.GetProperty("proof").GetProperty("format").GetInt32());
        (await Run("check", model, Files.Write("proof.json", answer.GetRawText()))).Exits(0);
        (await Run("prove", model, "ada leaves noon")).Exits(1);
    }

    [Fact]
    public async Task What_a_user_types_is_never_a_position_or_one_of_the_symbols()
    {
        string model = Files.Write("model.qnl", "@format 5", "[A] leaves $AT$ #2 |- [A] is late");
        (await Run("prove", model, "ada is late", "--assume", "it rains", "--assume", "ada leaves")).Exits(0);
        (await Run("prove", model, "ada is late", "--assume", "ada leaves $AT$ #2")).Exits(1);
    }

    [Fact]
    public async Task Json_lists_exceptions_and_built_in_premises_apart()
    {
        JsonElement json = (await Run("export", Moves, "--as", "json")).Exits(0).Json;
        JsonElement latest = json.GetProperty("rules")[2];
        Assert.Equal((2, 1), (json.GetProperty("format").GetInt32(), latest.GetProperty("premises").GetArrayLength()));
        Assert.Equal("C", latest.GetProperty("exceptions")[0].GetProperty("after").GetProperty("variable").GetString());
        Assert.Equal("IS_NOT", json.GetProperty("rules")[6].GetProperty("builtIns")[0][1].GetProperty("symbol").GetString());
    }

    [NeedsFact(Need.Prolog)]
    public async Task Prolog_answers_questions_by_open_rules()
    {
        (await Run("export", Moves, "--as", "prolog", "--out", Files["model.pl"])).Exits(0);
        string story = string.Concat(Story.Select(sentence => $"assertz(assumed([{sentence.Replace(' ', ',')}])), "));
        const string Questions = "[[where, is, ada], [is, ada, in, the, hall], [is, bo, in, the, yard], [who, is, with, bo]]";
        string query = $"{story}forall((member(Q, {Questions}), answer(Q, [A])), writeln(A))";
        Assert.Equal("yard\nno\nyes\nada\n", await Prolog(query, Files["model.pl"]));
    }

    [NeedsFact(Need.Prolog)]
    public Task Both_provers_agree_with_Prolog_on_random_stratified_programs() => CompareWithProlog(isStratified: true);

    [NeedsFact(Need.Prolog)]
    public Task Both_provers_agree_with_Prolog_on_random_programs_with_cycles() => CompareWithProlog(isStratified: false);

    private async Task CompareWithProlog(bool isStratified)
    {
        var files = new List<string>();
        var forward = new List<string>();
        var backward = new List<string>();
        for (int seed = 0; seed < 100; seed++)
        {
            var program = new RandomProgram(seed, isStratified);

            // The reader of models would refuse some of the cycles.
            var words = new Vocabulary();
            Rule[] rules = [.. program.Rules.Select(rule => new NotationReader(words) { ReadsTheorySymbols = true }.ReadRule(rule))];
            var model = new Model(words, TaskKind.Entailment, TextMode.Verbatim, rules, Precedence.None);
            Sentence[] assumptions = [.. program.Assumptions.Select(new NotationReader(model.Vocabulary).ReadSentence)];
            Sentence[] goals = [.. RandomProgram.Goals.Select(new NotationReader(model.Vocabulary).ReadSentence)];
            forward.Add(Verdicts(new ForwardChainer(new ReteNetwork(model.Rules)), assumptions, goals));
            backward.Add(Verdicts(new BackwardChainer(new ConclusionIndex(model.Rules, Precedence.None)), assumptions, goals));
            files.Add(Files.Write($"program{seed}.pl", $":- module(program{seed}, []).", Script(model, assumptions, goals)));
        }

        string[] prolog = (await Prolog("true", [.. files])).Split('\n')[..^1];
        Assert.Equal(forward, prolog);
        Assert.Equal(backward, prolog);
    }

    private static string Verdicts(IProver prover, Sentence[] assumptions, Sentence[] goals)
    {
        ProofGraph graph = prover.Prove(assumptions, goals, new SearchLimits());
        return string.Concat(goals.Select((_, goal) => graph.AnswersTo(goal).IsEmpty ? 'n' : 'y'));
    }

    /// <summary>The export of a model, which prints a verdict for each goal once it is loaded.</summary>
    private static string Script(Model model, Sentence[] assumptions, Sentence[] goals)
    {
        using var script = new StringWriter();
        new PrologExport(model, script).Write();
        foreach (Sentence assumption in assumptions)
        {
            script.WriteLine($"assumed({PrologExport.Term(assumption, model.Vocabulary)}).");
        }

        string list = PrologText.List(goals.Select(goal => PrologExport.Term(goal, model.Vocabulary)));
        script.WriteLine($":- forall(member(G, {list}), (holds(G) -> write(y) ; write(n))), nl.");
        return script.ToString();
    }

    private static async Task<string> Prolog(string query, params string[] files)
    {
        using var prolog = new ChildProcess("swipl", ["--on-warning=status", "--on-error=status", "-g", query, "-t", "halt", .. files]);
        Assert.True(await prolog.Exit() == 0, prolog.Error);
        return prolog.Out;
    }
}
