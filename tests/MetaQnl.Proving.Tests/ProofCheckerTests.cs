using MetaQnl.Language;

namespace MetaQnl.Proving.Tests;

public class ProofCheckerTests
{
    [Fact]
    public void Every_proof_made_is_accepted_and_every_tampered_one_is_rejected()
    {
        int rejected = 0;
        foreach (RandomTheory theory in RandomTheory.Many(200))
        {
            var checker = new ProofChecker(
                new Model(theory.Words.Vocabulary, TaskKind.Entailment, TextMode.Verbatim, theory.Rules, Precedence.None)
            );
            foreach (
                (IProver prover, Sentence goal) in new IProver[] { theory.Forward, theory.Backward }.SelectMany(prover =>
                    theory.Depths.Keys.Select(goal => (prover, goal))
                )
            )
            {
                ProofGraph graph = prover.Prove(theory.Assumptions, [goal], theory.Limits);
                Proof proof = Proof.Of(graph, graph.AnswersTo(0)[0], theory.Words.Vocabulary);
                Assert.Null(checker.FaultOf(proof));
                Assert.Subset(theory.Assumptions.Select(theory.Words.Text).ToHashSet(), proof.Assumptions.ToHashSet());
                Assert.All(Tamper(proof), tampered => Assert.NotNull(checker.FaultOf(tampered)));
                rejected += Tamper(proof).Count();
            }
        }

        Assert.True(rejected > 10_000);
    }

    [Theory]
    [InlineData("$TRUE$ b", "special symbol")]
    [InlineData("", "a sentence is missing")]
    [InlineData("[Y]", "has a variable")]
    public void A_variable_must_be_bound_to_words(string phrase, string fault)
    {
        var words = new Words();
        var checker = new ProofChecker(
            new Model(words.Vocabulary, TaskKind.Entailment, TextMode.Verbatim, words.Rules("|- [X] is [X]"), Precedence.None)
        );
        string goal = $"{phrase} is {phrase}";
        Assert.Contains(
            fault,
            checker.FaultOf(
                new Proof(goal, [], [new ProofStep("|- [X] is [X]", new Dictionary<string, string> { ["X"] = phrase }, [], goal)])
            )
        );
    }

    [Fact]
    public void A_goal_cannot_support_itself()
    {
        var words = new Words();
        var checker = new ProofChecker(
            new Model(words.Vocabulary, TaskKind.Entailment, TextMode.Verbatim, words.Rules("a |- b", "b |- a"), Precedence.None)
        );
        Dictionary<string, string> none = [];
        Assert.StartsWith(
            "step 1: 'a' is neither",
            checker.FaultOf(new Proof("a", [], [new("a |- b", none, ["a"], "b"), new("b |- a", none, ["b"], "a")]))
        );
    }

    private static IEnumerable<Proof> Tamper(Proof proof)
    {
        yield return proof with
        {
            Goal = proof.Goal + " z",
        };
        foreach (string assumption in proof.Assumptions)
        {
            yield return proof with
            {
                Assumptions = [.. proof.Assumptions.Except([assumption])],
            };
        }

        foreach (ProofStep step in proof.Steps)
        {
            ProofStep[][] replacements =
            [
                [],
                [step with { Conclusion = step.Conclusion + " z" }],
                [step with { Rule = step.Rule + " z", Conclusion = step.Conclusion + " z" }, step],
                [step with { Premises = [.. step.Premises, "z"] }],
                .. step.Premises.Select(premise => new[] { step with { Premises = [.. step.Premises.Except([premise])] } }),
                .. step.Bindings.Keys.Select(name =>
                    new[] { step with { Bindings = new Dictionary<string, string>(step.Bindings) { [name] = "z" } } }
                ),
            ];
            foreach (ProofStep[] replacement in replacements)
            {
                yield return proof with
                {
                    Steps = [.. proof.Steps.SelectMany(other => other == step ? replacement : [other])],
                };
            }
        }
    }
}
