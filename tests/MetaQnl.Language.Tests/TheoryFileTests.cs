namespace MetaQnl.Language.Tests;

public class TheoryFileTests
{
    [Fact]
    public void A_model_of_the_fifth_format_is_written_back_as_it_was()
    {
        string text = File.ReadAllText(Repository.File("tests/fixtures/model-5.qnl"));
        Assert.Equal(text, ModelFile.Write(ModelFile.Read(text, "model")));
    }

    [Fact]
    public void Ordinary_premises_are_written_first_and_exceptions_last()
    {
        Model model = Read(5, @"$UNLESS$ [X] has a very long name $BEFORE$ #3 ; [Y] $WITHOUT$ \#3 and ; [Y] $CLASS_2$ |- [Y] wins");
        Assert.Equal(
            @"[A] $CLASS_2$ ; [A] $WITHOUT$ \#3 and ; $UNLESS$ [B] has a very long name $BEFORE$ #3 |- [A] wins",
            model.Vocabulary.Write(model.Rules[0])
        );
        Assert.Contains(TheorySymbols.Invented(Invention.Class, 1), model.Rules[0].Tokens.ToArray());
    }

    [Fact]
    public void An_open_rule_needs_the_fifth_format()
    {
        const string Open = "[A] is [B] |- [A] is [B] or [C]";
        Assert.StartsWith("@format 5", ModelFile.Write(Read(5, Open)));
        Assert.Contains("could conclude anything", Assert.Throws<InputException>(() => Read(4, Open)).Cause);
        Assert.True(TheoryRules.NeedGrounding(new ModelReader("rules") { AllowsBareRules = true }.Read([Open]).Rules));
    }

    [Fact]
    public void In_earlier_formats_the_names_are_ordinary_symbols()
    {
        Model model = Read(4, "$UNLESS$ p $AT$ #3 |- p", "|- [A] equals [A]");
        Assert.False(TheoryRules.NeedFormat5(model.Rules));
        Assert.StartsWith("@format 1", ModelFile.Write(model));
        Assert.Equal(@"$UNLESS$ p $AT$ \#3 |- p", model.Vocabulary.Write(model.Rules[0]));
    }

    [Theory]
    [InlineData("$UNLESS$ p |- p")]
    [InlineData("[A] lives ; $UNLESS$ [A] is in [B] |- [A] is in limbo")]
    [InlineData("[A] lives ; $UNLESS$ [A] swims |- [A] flies", "[A] lives ; $UNLESS$ [A] flies |- [A] swims")]
    [InlineData("[A] lives ; $UNLESS$ [A] swims |- [A] flies", "tom flies |- tom dives", "[A] dives |- [A] swims")]
    [InlineData("[A] sees [B] |- [A] wakes", "[A] meets [B] ; $UNLESS$ [A] wakes |- [A] sees [B]")]
    public void A_cycle_through_an_exception_is_refused_with_its_rules_and_lines(params string[] rules)
    {
        InputException fault = Assert.Throws<InputException>(() => Read(5, ["[A] is born |- [A] lives", .. rules]));
        Assert.Equal(new Place("model", 3), fault.Place);
        Assert.DoesNotContain("is born", fault.Cause);
        Assert.All(rules.Index(), rule => Assert.Contains($"'{rule.Item}' (line {rule.Index + 3})", fault.Cause));
    }

    [Theory]
    [InlineData("[A] beats [B] ; $UNLESS$ [B] wins |- [A] wins")]
    [InlineData("[A] is on $AT$ [T] ; [B] $AT$ [U] ; $UNLESS$ [A] is on $AFTER$ [T] $BEFORE$ [U] |- [A] is on $AT$ [U]")]
    [InlineData("$UNLESS$ is [A] here $ANSWER$ [B] |- is [A] here $ANSWER$ no")]
    [InlineData("[A] lives ; $UNLESS$ [A] swims |- [A] flies", "[A] flies ; [A] $IS_NOT$ [A] |- [A] swims")]
    public void Rules_are_accepted_if_a_theory_can_keep_them_from_a_cycle(params string[] rules) =>
        Assert.Equal(rules.Length, Read(5, rules).Rules.Count);

    [Theory]
    [InlineData("p |- $UNLESS$ q", "a conclusion cannot have")]
    [InlineData("p ; $UNLESS$ |- q", "an exception is $UNLESS$ and a sentence")]
    [InlineData("p $UNLESS$ r |- q", "must start its premise")]
    [InlineData("p $AT$ [T] ; [T] $AFTER$ #1 |- q", "must follow an exception")]
    [InlineData("p ; $UNLESS$ r $AFTER$ [T] |- q", "must be followed by a position")]
    [InlineData("p $AT$ [T] ; $UNLESS$ r $BEFORE$ [T] $AFTER$ [T] |- q", "must be followed by a position")]
    [InlineData("p [A] ; [A] $IS_NOT$ [B] |- q", "has no value")]
    [InlineData("p [A] ; [A] $BEFORE$ noon |- q", "one variable or position on each side")]
    [InlineData("$UNLESS$ r [A] ; $UNLESS$ s [A] |- q", "two exceptions share a variable")]
    [InlineData("$UNLESS$ r |- a $MAPS_TO$ b", "$UNLESS$ is only for tasks whose assumptions are sentences")]
    [InlineData("|- a $MAPS_TO$ [B]", "could conclude anything")]
    public void A_faulty_rule_is_refused_with_its_line(string rule, string cause)
    {
        InputException fault = Assert.Throws<InputException>(() => Read(5, rule));
        Assert.Equal(2, fault.Place?.Line);
        Assert.Contains(cause, fault.Cause);
    }

    [Theory]
    [InlineData("@task transitions", "a ; $UNLESS$ b |- $NEXT$ a")]
    [InlineData("@task pairs", "@strings", "$UNLESS$ \"a\" |- \"a\" $MAPS_TO$ \"b\"")]
    [InlineData("@task pairs", "@marks", "$UNLESS$ b |- a $MAPS_TO$ b")]
    [InlineData("a ; $UNLESS$ b |- c", "@task pairs")]
    public void Other_tasks_refuse_exceptions(params string[] lines) =>
        Assert.Contains("only for tasks whose assumptions are sentences", Assert.Throws<InputException>(() => Read(5, lines)).Cause);

    [Fact]
    public void Premises_that_an_open_rule_could_conclude_come_last_with_the_longest_first()
    {
        Model model = Read(5, "|- [A] not [B]", "[X] [A] ; if [A] then [C] ; [X] $THING_1$ |- [X] [C]");
        PlannedPremise[] premises = RulePlan.Of(model.Rules)[1].Premises;
        Assert.Equal(["[A] $THING_1$", "if [C] then [B]", "[A] [C]"], premises.Select(premise => model.Vocabulary.Write(premise.Pattern)));
        Assert.Equal([false, false, true], premises.Select(premise => premise.IsDemanded(given: 0)));
    }

    private static Model Read(int format, params string[] lines) =>
        ModelFile.Read(string.Join('\n', [$"@format {format}", .. lines]), "model");
}
