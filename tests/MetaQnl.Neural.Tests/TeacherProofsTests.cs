using MetaQnl.Data;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Neural.Tests;

/// <summary>How the proofs of a teacher's rules become the meanings that demonstrations are made of.</summary>
public class TeacherProofsTests
{
    private const string Pair = "[B] og [A] gir [C] ; har [A] ; har [B] |- har [C]";

    private readonly Vocabulary _words = new();

    [Fact]
    public void A_rule_sentence_means_its_step_with_the_conditions_in_the_order_of_its_text()
    {
        Example example = ExampleOf("Har tre.", isProvable: true, "Har en.", "To og en gir tre.", "Har to.", "Fem og en gir seks.");
        Demonstrations taught = Teach([Pair], example);

        Assert.True(taught.AreUsable);
        Assert.Equal(["", "2 0", "", ""], ConditionsOf(taught.Examples[0]));
        Assert.Equal(example.Assumptions, taught.Examples[0].Assumptions);
    }

    [Fact]
    public void The_rule_sentence_is_the_premise_that_is_never_derived_even_if_it_is_the_shortest()
    {
        Example example = ExampleOf("det er en ulv", isProvable: true, "det er en elg", "elg > rev", "rev > ulv");
        Demonstrations taught = Teach(["det er en [A] ; [A] > [B] |- det er en [B]"], example);

        Assert.Equal(["", "0", "1"], ConditionsOf(taught.Examples[0]));
        Assert.Equal(new Tally(Total: 1, Correct: 1), taught.Proofs);
    }

    [Fact]
    public void A_fact_in_other_words_means_the_invented_sentence_that_it_gives()
    {
        Example example = ExampleOf("har to", isProvable: true, "eier en", "en gir to");
        Demonstrations taught = Teach(["eier [A] |- $CLASS_1$ [A]", "$CLASS_1$ [A] ; [A] gir [B] |- har [B]"], example);

        Assert.True(taught.AreUsable);
        Assert.Equal(["", "0"], ConditionsOf(taught.Examples[0]));
    }

    [Fact]
    public void A_proof_with_an_exception_is_no_demonstration()
    {
        Example example = ExampleOf("har to", isProvable: true, "har en", "en gir to");
        Demonstrations taught = Teach(["[A] gir [B] ; har [A] ; $UNLESS$ mangler [B] |- har [B]"], example);

        Assert.Equal((new Tally(Total: 1, Correct: 1), new Tally(Total: 1, Correct: 0)), (taught.Labels, taught.Proofs));
        Assert.False(taught.AreUsable);
    }

    [Fact]
    public void An_example_that_the_rules_get_wrong_has_no_meaning()
    {
        string[] assumptions = ["har en", "har to", "to og en gir tre"];
        Example right = ExampleOf("har tre", isProvable: true, assumptions);
        Demonstrations taught = Teach([Pair], right, ExampleOf("har tre", isProvable: false, assumptions));

        Assert.Equal([true, false], taught.Examples.Select(example => example.Meaning is not null));
        Assert.False(taught.AreUsable);
    }

    /// <summary>For each assumption, the numbers of the assumptions that conclude its conditions.</summary>
    private static IEnumerable<string> ConditionsOf(Example example)
    {
        Sentence[] conclusions = Array.ConvertAll(example.Meaning.Assumptions, reading => reading.Conclusion);
        return example.Meaning.Assumptions.Select(reading =>
            string.Join(' ', reading.Conditions.Select(condition => Array.IndexOf(conclusions, condition)))
        );
    }

    private Example ExampleOf(string goal, bool isProvable, params string[] assumptions)
    {
        var tokeniser = new Tokeniser(_words, TextMode.Verbatim);
        var question = new Question([new Goal(tokeniser.Read(goal, "the goal"), isProvable, Steps: [])]);
        return new Example(Array.ConvertAll(assumptions, text => tokeniser.Read(text, "an assumption")), [question], Place: default);
    }

    private Demonstrations Teach(string[] rules, params Example[] examples)
    {
        Model teacher = ModelFile.Read($"@format 5\n@text sentences\n{string.Join('\n', rules)}", "teacher");
        return TeacherProofs.Of(teacher, examples, _words, TextMode.Verbatim);
    }
}
