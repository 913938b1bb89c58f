using MetaQnl.Language;

namespace MetaQnl.Proving.Tests;

public class ExceptionCheckerTests
{
    private static readonly string[] Birds =
    [
        "[A] is a bird ; [A] $IS_NOT$ the dodo ; $UNLESS$ [A] is grounded |- [A] flies",
        "[A] is a penguin |- [A] is grounded",
        "[A] copies [B] ; $UNLESS$ [B] flies |- [A] is grounded",
    ];

    [Theory]
    [InlineData("tom is a penguin", "step 1: '$UNLESS$ tom is grounded' does not hold, since 'tom is grounded' has a proof")]
    [InlineData("tom copies tom", "since a cycle through an exception leaves 'tom is grounded' undecided")]
    public void An_exception_that_is_provable_or_undecided_is_rejected(string assumption, string fault)
    {
        var theory = new WrittenTheory(Birds);
        Proof proof = ProofOf(theory, "tom flies", "tom is a bird", "pia is a penguin");
        Assert.Equal(["tom is a bird", "pia is a penguin"], proof.Assumptions);
        Assert.Equal(["tom is a bird"], proof.UsedAssumptions());
        Assert.EndsWith(fault, new ProofChecker(theory.Model).FaultOf(proof with { Assumptions = [.. proof.Assumptions, assumption] }));
    }

    [Fact]
    public void An_exception_whose_search_is_cut_off_is_rejected()
    {
        var theory = new WrittenTheory("count [A] |- count [A] [A]", "count [A] ; [A] $WITHOUT$ s |- stop", "$UNLESS$ stop |- go");
        Proof proof = ProofOf(theory, "go", "nothing");
        Assert.Contains("was cut off", new ProofChecker(theory.Model).FaultOf(proof with { Assumptions = ["count s"] }));
    }

    [Fact]
    public void A_proof_cannot_hide_its_exceptions_or_its_assumptions()
    {
        var theory = new WrittenTheory(Birds);
        var checker = new ProofChecker(theory.Model);
        Proof proof = ProofOf(theory, "tom flies", "tom is a bird");
        Assert.Contains("needs format 2", checker.FaultOf(proof with { HasAllAssumptions = false }));
        Assert.Contains("the exceptions are not", checker.FaultOf(proof with { Steps = [proof.Steps[0] with { Exceptions = [] }] }));
        Assert.Contains("the built-in premises are not", checker.FaultOf(proof with { Steps = [proof.Steps[0] with { BuiltIns = [] }] }));
    }

    [Fact]
    public void A_false_built_in_premise_is_rejected()
    {
        var theory = new WrittenTheory("[A] sings ; [A] $IS_NOT$ tom |- [A] is heard");
        string rule = theory.Model.Vocabulary.Write(theory.Model.Rules[0]);
        var step = new ProofStep(rule, new Dictionary<string, string> { ["A"] = "tom" }, ["tom sings"], "tom is heard")
        {
            BuiltIns = ["tom $IS_NOT$ tom"],
        };
        Assert.Equal(
            "step 1: 'tom $IS_NOT$ tom' does not hold",
            new ProofChecker(theory.Model).FaultOf(new Proof("tom is heard", ["tom sings"], [step]))
        );
        Assert.False(ProofOf(theory, "pia is heard", "pia sings").HasAllAssumptions);
    }

    [Fact]
    public void Positions_come_from_the_order_of_the_assumptions_and_cannot_be_assumed()
    {
        var theory = new WrittenTheory(ExceptionTests.Latest);
        var checker = new ProofChecker(theory.Model);
        Proof proof = ProofOf(theory, "ada is in the yard", "ada walks to the hall", "ada walks to the yard");
        Assert.Equal(["ada walks to the yard $AT$ #2"], proof.UsedAssumptions());
        Assert.Contains("neither assumed", checker.FaultOf(proof with { Assumptions = [.. proof.Assumptions.Reverse()] }));
        Assert.Contains("neither assumed", checker.FaultOf(proof with { Assumptions = ["ada walks to the yard $AT$ #2"] }));
    }

    /// <summary>A proof that the checker accepts.</summary>
    private static Proof ProofOf(WrittenTheory theory, string goal, params string[] assumptions)
    {
        ProofGraph graph = theory.Prove(theory.Forward, assumptions, goal);
        Proof proof = Proof.Of(graph, graph.AnswersTo(0)[0], theory.Model.Vocabulary);
        Assert.Null(new ProofChecker(theory.Model).FaultOf(proof));
        return proof;
    }
}
