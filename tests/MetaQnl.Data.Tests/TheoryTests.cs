using System.Text;
using System.Text.Json;
using MetaQnl.Language;
using MetaQnl.Synthetic;
using static MetaQnl.Data.Tests.Reading;

namespace MetaQnl.Data.Tests;

public class TheoryTests
{
    private const string Theory = """
        "triples": {"triple1": {"text": "Al is red."}}, "rules": {"rule1": {"text": "Red things are big."}}
        """;

    private const string Proof = """
        "proofsWithIntermediates": [{"representation": "((triple1) -> (rule1 % int1))", "intermediates": {"int1": {"text": "Al is big."}}}]
        """;

    private const string Assumed = "$TRUE$ al be red / $TRUE$ red thing be big";
    private const string Step = "<$TRUE$ red thing be big ; $TRUE$ al be red |- $TRUE$ al be big>";

    [Theory]
    [InlineData("The dog chases the cats.", "the dog chase the cat")]
    [InlineData("She doesn’t watch, and they do not carry it!", "she watch not , and they carry not it !")]
    [InlineData("It has boxes; he goes, tries and kisses us", "it have box ; he go , try and kiss us")]
    [InlineData("This isn't 3.5 (or \"less\").", "this be not 3.5 ( or \"‿ less ‿\" )")]
    [InlineData("I can't, and I do not.", "i can not , and i do not")]
    public void English_gives_a_clause_the_same_words_in_every_person(string text, string expected)
    {
        var tokeniser = new Tokeniser(new Vocabulary(), TextMode.English);
        Assert.Equal(expected, string.Join(' ', tokeniser.Read(text, "text").Tokens.ToArray().Select(tokeniser.Vocabulary.NameOf)));
    }

    [Theory]
    [InlineData("\"Al is big.\", \"answer\": true, \"QDep\": 1, " + Proof, "+1 $TRUE$ al be big " + Step + " / -1 $FALSE$ al be big")]
    [InlineData(
        "\"Al is not big.\", \"answer\": false, " + Proof,
        "- $TRUE$ al be not big / + $FALSE$ al be not big " + Step + " <$TRUE$ al be big |- $FALSE$ al be not big>"
    )]
    [InlineData("\"Al is red.\", \"answer\": true, \"QDep\": \"0.0\"", "+0 $TRUE$ al be red / -0 $FALSE$ al be red")]
    [InlineData("\"Al is hot.\", \"answer\": \"Unknown\", \"QDep\": 2", "- $TRUE$ al be hot / - $FALSE$ al be hot")]
    public void An_open_world_question_has_two_goals(string question, string goals) =>
        Assert.Equal([$"{Assumed} / {goals}"], Read(Record("OWA", question)));

    [Theory]
    [InlineData("CWA", "\"Al is not big.\", \"answer\": false, " + Proof, "+ $TRUE$ al be big " + Step)]
    [InlineData("CWA", "\"Al does not fly.\", \"answer\": true", "- $TRUE$ al fly")]
    [InlineData("x", "\"Al is hot.\", \"answer\": false, \"strategy\": \"random\"", "- $TRUE$ al be hot")]
    public void A_closed_world_question_asks_whether_its_positive_form_follows(string id, string question, string goal) =>
        Assert.Equal([$"{Assumed} / {goal}"], Read(Record(id, question)));

    [Theory]
    [InlineData("Al cannot sing.", "al can sing")]
    [InlineData("Al can't sing.", "al can sing")]
    [InlineData("Al isn't hot.", "al be hot")]
    [InlineData("Al doesn't have wool.", "al have wool")]
    [InlineData("The owls do not sing.", "the owl sing")]
    [InlineData("Al won't sing.", "al will sing")]
    public void RuleTaker_is_read_with_negated_conditions_empty_depths_and_any_denial(string denial, string goal)
    {
        string question = $$$"""{"text": "{{{denial}}}", "label": true, "meta": {"QDep": "", "QLen": ""}}""";
        Assert.Equal(
            [$"$TRUE$ if it be not red then it be big / - $TRUE$ {goal}"],
            Read($$"""{"context": "If it is not red then it is big.", "questions": [{{question}}]}""")
        );
    }

    [Theory]
    [InlineData("(triple1 naf1)")]
    [InlineData("(NAF)")]
    [InlineData("(FAIL)")]
    public void A_proof_that_rests_on_a_failure_gives_no_steps(string premises) =>
        Assert.Equal(
            [$"{Assumed} / + $TRUE$ al be big"],
            Read(Record("CWA", "\"Al is big.\", \"answer\": true, " + Proof.Replace("(triple1)", premises)))
        );

    [Theory]
    [InlineData("OWA", "(triple1)", "+1 $TRUE$ al be big " + Step + " / -1 $FALSE$ al be big")]
    [InlineData("CWA", "(triple1)", "+1 $TRUE$ al be big " + Step)]
    [InlineData("CWA", "(triple1 NAF)", "+1 $TRUE$ al be big")]
    public void Each_inference_of_a_stage_is_a_true_statement(string world, string premises, string goals)
    {
        string inference = $$"""{"text": "Al is big.", "proofs": "[(({{premises}} -> rule1))]"}""";
        Assert.Equal([$"{Assumed} / {goals}"], Read($$"""{"id": "{{world}}", {{Theory}}, "allInferences": [{{inference}}]}"""));
    }

    [Fact]
    public void A_file_of_missing_facts_is_refused_by_name() =>
        Assert.Contains("lacks '-abduct'", FaultOf("{" + Theory + ", \"abductions\": {}}"));

    [Theory]
    [InlineData("triple1)", "triple9)", "f:1: a proof refers to \"triple9\"")]
    [InlineData("% int1", "% int2", "f:1: a proof refers to \"int2\"")]
    [InlineData("((triple1)", "(triple1)", "f:1: the proof '")]
    [InlineData("int1))", "int1)))", "f:1: the proof '")]
    [InlineData("true", "\"perhaps\"", "f:1: an answer that is not \"Unknown\" must be true or false")]
    public void A_fault_in_a_theory_is_named(string original, string broken, string message) =>
        Assert.StartsWith(message, FaultOf(Record("OWA", "\"Al is big.\", \"answer\": true, " + Proof).Replace(original, broken)));

    [Theory]
    [InlineData(0, 3)]
    [InlineData(5, 20)]
    [InlineData(60, 300)]
    public void Generated_proofs_rest_on_their_theories_and_have_the_stated_depths(int depth, int size)
    {
        using var text = new StringWriter();
        new ProofWriterGenerator(depth, size, QuestionsPerTheory: 7).Write(count: 200, seed: 1, threads: 2, text);
        using DataFile file = DataFile.Open(
            "-",
            Purpose.Training,
            options: null,
            new MemoryStream(Encoding.UTF8.GetBytes(text.ToString()))
        );
        Example[] examples =
        [
            .. file.Batches(size: 100).SelectMany(batch => batch.Parse(new Tokeniser(new Vocabulary(), TextMode.English))),
        ];
        Assert.Equal(
            (200, depth),
            (examples.Sum(example => example.Questions.Length), examples.Max(example => example.Questions.Max(question => question.Depth)))
        );
        foreach (Example example in examples)
        {
            foreach (Question question in example.Questions.Where(question => question.Depth is not null))
            {
                // A false statement takes one more step, from its opposite.
                Goal goal = Assert.Single(question.Goals, goal => goal.Provable);
                int extraSteps = goal.Sentence.Tokens[0] == Token.False ? 1 : 0;
                Assert.Equal(question.Depth + extraSteps, DepthOfProof(goal, example.Assumptions));
            }
        }
    }

    [Fact]
    public void A_generated_file_depends_on_its_seed_and_not_on_the_threads()
    {
        static string Generate(int seed, int threads)
        {
            using var text = new StringWriter();
            new ProofWriterGenerator().Write(count: 1000, seed, threads, text);
            return text.ToString();
        }

        string file = Generate(seed: 1, threads: 1);
        Assert.Equal(file, Generate(seed: 1, threads: 3));
        Assert.NotEqual(file, Generate(seed: 2, threads: 1));
        IEnumerable<string> ids = file.Split('\n')[..^1].Select(line => JsonElement.Parse(line).GetProperty("id").GetString());
        Assert.Equal(4, ids.Select(id => id.Split('-')[0]).Distinct().Count());
    }

    /// <summary>Fails unless each premise is an assumption or the conclusion of an earlier step.</summary>
    private static int DepthOfProof(Goal goal, Sentence[] assumptions)
    {
        Dictionary<Sentence, int> depths = assumptions.Distinct().ToDictionary(assumption => assumption, _ => 0);
        foreach (Rule step in goal.Steps)
        {
            depths.Add(Sentence.Of(step.Conclusion), step.Premises.Max(premise => depths[premise]) + 1);
        }

        return depths[goal.Sentence];
    }

    private static string Record(string id, string question) =>
        $"{{\"id\": \"{id}\", {Theory}, \"questions\": {{\"Q1\": {{\"question\": {question}}}}}}}";
}
