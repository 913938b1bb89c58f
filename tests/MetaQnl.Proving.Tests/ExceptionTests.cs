using MetaQnl.Language;

namespace MetaQnl.Proving.Tests;

public class ExceptionTests
{
    public const string Latest = "[A] walks to the [B] $AT$ [T] ; $UNLESS$ [A] walks to the [C] $AFTER$ [T] |- [A] is in the [B]";

    private static readonly string[] Interpreter =
    [
        "$TRUE$ [X] be [A] ; [X] $WITHOUT$ if |- $TRUE$ [X] $THING_1$",
        "$TRUE$ if something [A] then it [C] ; $TRUE$ [X] $THING_1$ ; $TRUE$ [X] [A] |- $TRUE$ [X] [C]",
        "$TRUE$ if something [A] and it [B] then it [C] ; $TRUE$ [X] $THING_1$ ; $TRUE$ [X] [A] ; $TRUE$ [X] [B] |- $TRUE$ [X] [C]",
        "$TRUE$ [X] $THING_1$ ; $UNLESS$ $TRUE$ [X] [V] [B] ; [V] [B] $WITHOUT$ and |- $TRUE$ [X] [V] not [B]",
    ];

    [Fact]
    public void An_exception_holds_only_if_no_instance_of_it_has_a_proof()
    {
        var theory = new WrittenTheory("[A] is a bird ; $UNLESS$ [A] cannot [B] |- [A] flies", "[A] is a penguin |- [A] cannot take off");
        string[] birds = ["tom is a bird", "pia is a bird", "pia is a penguin"];
        Assert.Equal(["tom flies"], theory.Answers(birds, "[X] flies"));
        Assert.Equal(["tom flies"], theory.Answers(birds, "pia flies", "tom flies"));
    }

    [Fact]
    public void The_latest_sentence_wins_and_a_repeated_one_has_several_positions()
    {
        var theory = new WrittenTheory(Latest);
        string[] story = ["ada walks to the yard", "bo walks to the shed", "ada walks to the hall", "ada walks to the yard"];
        Assert.Equal(["ada is in the yard", "bo is in the shed"], theory.Answers(story, "ada is in the [X]", "bo is in the [X]"));
        Assert.Equal(["ada is in the hall"], theory.Answers(story[..3], "ada is in the [X]"));
    }

    [Fact]
    public void A_window_sees_derived_positions_strictly_inside_it()
    {
        var theory = new WrittenTheory(
            "go [A] $AT$ [T] |- $CLASS_1$ [A] $AT$ [T]",
            "$CLASS_1$ [A] $AT$ [T] ; $CLASS_1$ [B] $AT$ [U] ; [T] $BEFORE$ [U] ; [A] $IS_NOT$ [B] ; "
                + "$UNLESS$ $CLASS_1$ [C] $AFTER$ [T] $BEFORE$ [U] |- [A] then [B]"
        );
        Assert.Equal(["a then b", "b then c"], theory.Answers(["go a", "rest", "go b", "go c", "go c"], "[X] then [Y]").Order());
    }

    [Fact]
    public void An_open_rule_answers_goals_that_bind_its_open_variables()
    {
        var theory = new WrittenTheory(
            Latest,
            "[A] is in the [B] |- is [A] in the [B] $ANSWER$ yes",
            "$UNLESS$ is [A] in the [B] $ANSWER$ yes |- is [A] in the [B] $ANSWER$ no"
        );
        Assert.Equal(
            ["is ada in the yard $ANSWER$ yes", "is ada in the hall $ANSWER$ no"],
            theory.Answers(["ada walks to the yard"], "is ada in the yard $ANSWER$ [X]", "is ada in the hall $ANSWER$ [X]")
        );
    }

    [Fact]
    public void A_fact_that_was_demanded_feeds_only_fixed_premises()
    {
        var theory = new WrittenTheory("[A] is [B] |- [A] is [B] or [C]", "[A] is [B] or [C] |- [A] has a choice of [B] [C]");
        string[] goals = ["ada is red or big or old", "ada is red or big", "ada has a choice of red big"];
        Assert.Equal(goals[..2], theory.Answers(["ada is red"], goals));
    }

    [Fact]
    public void Rules_that_are_cyclic_as_patterns_decide_a_stratified_theory()
    {
        string[] assumptions =
        [
            "$TRUE$ bob be big",
            "$TRUE$ ann be big",
            "$TRUE$ ann be old",
            "$TRUE$ if something be old then it be red",
            "$TRUE$ if something be big and it be not red then it be calm",
            "$TRUE$ if something be not calm then it be loud",
        ];
        string[] goals = ["$TRUE$ bob be calm", "$TRUE$ ann be loud", "$TRUE$ ann be calm", "$TRUE$ bob be loud"];
        Assert.Equal(goals[..2], new WrittenTheory(Interpreter).Answers(assumptions, goals));
    }

    [Fact]
    public void A_cycle_in_one_theory_proves_nothing_in_or_behind_it_and_names_its_rules()
    {
        var theory = new WrittenTheory(Interpreter);
        string[] assumptions =
        [
            "$TRUE$ bob be big",
            "$TRUE$ if something be not red then it be calm",
            "$TRUE$ if something be not calm then it be red",
            "$TRUE$ if something be red then it be loud",
            "$TRUE$ if something be not old then it be new",
        ];
        foreach (IProver prover in theory.Provers)
        {
            ProofGraph graph = theory.Prove(prover, assumptions, "$TRUE$ bob be loud");
            Assert.Empty(graph.AnswersTo(0).ToArray());
            Assert.Equal(Cutoffs.ExceptionCycle, graph.Cutoffs);
            Assert.Equal([theory.Model.Rules[1], theory.Model.Rules[3]], graph.CycleRules);
        }

        Assert.Single(theory.Answers(assumptions, "$TRUE$ bob be new"));
    }

    [Theory]
    [InlineData(2, 100_000, 4096, 20_000_000, "Depth")]
    [InlineData(32, 8, 4096, 20_000_000, "Sentences")]
    [InlineData(32, 100_000, 4, 20_000_000, "SentenceLength")]
    [InlineData(32, 100_000, 4096, 60, "Work")]
    public void An_exception_whose_search_was_cut_off_does_not_hold(int depth, int sentences, int length, long work, string cutoff)
    {
        string[] rules =
        [
            "a [A] |- b [A] [A]",
            "b [A] |- c [A] [A]",
            "c [A] |- d [A] [A]",
            "d [A] ; [A] $WITHOUT$ x |- stop",
            "$UNLESS$ stop |- go",
        ];
        Assert.Equal(["go"], new WrittenTheory(rules).Answers(["a x"], "go"));

        var limited = new WrittenTheory(rules) { Limits = new SearchLimits(depth, sentences, length, work) };
        foreach (IProver prover in limited.Provers)
        {
            ProofGraph graph = limited.Prove(prover, ["a x"], "go");
            Assert.Empty(graph.AnswersTo(0).ToArray());
            Assert.Equal(cutoff, graph.Cutoffs.ToString());
        }
    }

    [Fact]
    public void A_rule_without_end_does_not_cut_off_an_exception_that_it_cannot_feed()
    {
        var theory = new WrittenTheory("count [A] |- count s [A]", "$UNLESS$ stop |- go", "red light |- stop");
        ProofGraph graph = theory.Prove(theory.Forward, ["count z"], "go");
        Assert.Single(graph.AnswersTo(0).ToArray());
        Assert.Equal(Cutoffs.Depth, graph.Cutoffs);
    }

    [Fact]
    public void The_instance_of_a_step_has_its_exceptions()
    {
        var theory = new WrittenTheory(Latest);
        ProofGraph graph = theory.Prove(theory.Forward, ["ada walks to the yard", "ada walks to the hall"]);
        Assert.Equal(1, graph.StepCount);
        Assert.Equal(
            "ada walks to the hall $AT$ #2 ; $UNLESS$ ada walks to the [A] $AFTER$ #2 |- ada is in the hall",
            theory.Model.Vocabulary.Write(graph.InstanceOf(0))
        );
        Assert.True(theory.Model.Rules[0].Covers(graph.InstanceOf(0)));
    }
}
