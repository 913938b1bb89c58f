using MetaQnl.Language;

namespace MetaQnl.Proving.Tests;

/// <summary>The provers and the checker against a naive engine. Half of the random programs are drawn to be stratified.</summary>
public class WellFoundedTests
{
    private static readonly Case[] Cases = [.. Enumerable.Range(0, 300).Select(Case.Of).Where(each => each is not null)];

    [Fact]
    public void Both_provers_prove_what_is_true_and_report_what_is_undecided()
    {
        int undecided = 0;
        foreach ((RandomProgram program, WrittenTheory theory, NaiveWellFounded naive) in Cases)
        {
            foreach (IProver prover in theory.Provers)
            {
                foreach (string goal in RandomProgram.Goals)
                {
                    ProofGraph graph = theory.Prove(prover, program.Assumptions, goal);
                    bool isTrue = naive.True.Contains((theory.Sentence(goal), true));
                    bool isUndecided = !isTrue && naive.Possible.Contains((theory.Sentence(goal), true));
                    Assert.True(isTrue != graph.AnswersTo(0).IsEmpty, $"{goal}\n{program}");
                    Assert.True(graph.Cutoffs == (isUndecided ? Cutoffs.ExceptionCycle : Cutoffs.None), $"{goal}\n{program}");
                    undecided += isUndecided ? 1 : 0;
                }
            }
        }

        Assert.InRange(undecided, 10, int.MaxValue);
    }

    [Fact]
    public void A_goal_with_variables_gets_the_same_answers_whatever_else_is_asked()
    {
        foreach ((RandomProgram program, WrittenTheory theory, NaiveWellFounded naive) in Cases)
        {
            Sentence pattern = theory.Sentence("[X]");
            IEnumerable<Sentence> plain = naive.True.Where(atom => !atom.MayBeOpen).Select(atom => atom.Sentence);
            HashSet<Sentence> expected = [.. plain.Where(sentence => pattern.Covers(sentence))];
            foreach (IProver prover in theory.Provers)
            {
                ProofGraph graph = theory.Prove(prover, program.Assumptions, ["[X]", .. RandomProgram.Goals]);
                HashSet<Sentence> answers = [.. graph.AnswersTo(0).ToArray().Select(graph.SentenceOf)];
                Assert.True(expected.SetEquals(answers), program.ToString());
            }
        }
    }

    [Fact]
    public void A_search_without_goals_has_the_whole_closure_and_only_steps_that_hold()
    {
        foreach ((RandomProgram program, WrittenTheory theory, NaiveWellFounded naive) in Cases)
        {
            ProofGraph graph = theory.Prove(theory.Forward, program.Assumptions);
            HashSet<Sentence> facts = [.. graph.Facts.Select(graph.SentenceOf)];
            Assert.Subset(facts, naive.True.Where(atom => !atom.MayBeOpen).Select(atom => atom.Sentence).ToHashSet());
            Assert.Subset(naive.True.Select(atom => atom.Sentence).ToHashSet(), facts);
            for (int step = 0; step < graph.StepCount; step++)
            {
                Rule instance = graph.InstanceOf(step);
                Assert.True(graph.RuleOf(step).Covers(instance), program.ToString());
                Assert.Null(Obstacle.Among([.. instance.Premises], pattern => Holding(naive, pattern)));
            }
        }
    }

    [Fact]
    public void A_shallow_search_proves_nothing_false_and_says_when_it_has_missed_something()
    {
        foreach ((RandomProgram program, WrittenTheory theory, NaiveWellFounded naive) in Cases)
        {
            Sentence[] assumptions = [.. program.Assumptions.Select(theory.Sentence)];
            Sentence[] goals = [.. RandomProgram.Goals.Select(theory.Sentence)];
            foreach (SearchLimits limits in new SearchLimits[] { new(Depth: 1), new(Depth: 2), new(Work: 900), new(SentenceLength: 4) })
            {
                foreach (IProver prover in theory.Provers)
                {
                    ProofGraph graph = prover.Prove(assumptions, goals, limits);
                    HashSet<Sentence> proved = [.. goals.Where((_, goal) => !graph.AnswersTo(goal).IsEmpty)];
                    HashSet<Sentence> expected = [.. goals.Where(goal => naive.True.Contains((goal, true)))];
                    Assert.True(proved.IsSubsetOf(expected), $"{limits}\n{program}");
                    Assert.True(graph.Cutoffs != Cutoffs.None || proved.SetEquals(expected), $"{limits}\n{program}");
                }
            }
        }
    }

    [Fact]
    public void The_checker_accepts_a_proof_with_one_more_assumption_only_if_its_exceptions_still_hold()
    {
        int rejected = 0;
        foreach ((RandomProgram program, WrittenTheory theory, _) in Cases.Take(120))
        {
            string extra = RandomProgram.Goals[program.Rules[0].Length % 15];
            var naive = new NaiveWellFounded(theory.Model, [.. program.Assumptions.Append(extra).Select(theory.Sentence)]);
            var checker = new ProofChecker(theory.Model);
            ProofGraph graph = theory.Prove(theory.Backward, program.Assumptions, RandomProgram.Goals);
            foreach (int fact in graph.Facts.Where(fact => graph.DepthOf(fact) > 0))
            {
                Proof proof = Proof.Of(graph, fact, theory.Model.Vocabulary);
                Assert.Null(checker.FaultOf(proof));

                Sentence[] exceptions = [.. proof.Steps.SelectMany(step => step.Exceptions).Select(theory.Sentence)];
                bool isBlocked = Obstacle.Among(exceptions, pattern => Holding(naive, pattern)) is not null;
                string fault = checker.FaultOf(proof with { Assumptions = [.. proof.Assumptions, extra] });
                Assert.True(isBlocked == fault is not null, $"{fault}\n{proof.Goal}\n{program}\n{extra}");
                rejected += isBlocked ? 1 : 0;
            }
        }

        Assert.InRange(rejected, 5, int.MaxValue);
    }

    /// <summary>The instances of a pattern that are true or undecided.</summary>
    private static IEnumerable<Sentence> Holding(NaiveWellFounded naive, Sentence pattern) =>
        naive
            .Possible.Where(atom => atom.MayBeOpen == pattern.Tokens.IsConcrete && pattern.Covers(atom.Sentence))
            .Select(atom => atom.Sentence);

    private sealed record Case(RandomProgram Program, WrittenTheory Theory, NaiveWellFounded Naive)
    {
        /// <summary>Null if the reader refuses the rules for a cycle, or if they are all plain.</summary>
        public static Case Of(int seed)
        {
            bool isStratified = seed % 2 == 0;
            var program = new RandomProgram(seed, isStratified);
            try
            {
                var theory = new WrittenTheory(program.Rules);
                var naive = new NaiveWellFounded(theory.Model, [.. program.Assumptions.Select(theory.Sentence)]);
                return TheoryRules.NeedGrounding(theory.Model.Rules) ? new Case(program, theory, naive) : null;
            }
            catch (InputException fault) when (!isStratified && fault.Cause.Contains("depends on itself"))
            {
                return null;
            }
        }
    }
}
