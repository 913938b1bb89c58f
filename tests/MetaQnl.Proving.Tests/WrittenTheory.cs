using MetaQnl.Language;

namespace MetaQnl.Proving.Tests;

/// <summary>A model of format 5 that is read from its rules, with both of its provers.</summary>
internal sealed class WrittenTheory
{
    public WrittenTheory(params string[] rules)
    {
        Model = ModelFile.Read(string.Join('\n', ["@format 5", .. rules]), "model");
        Forward = new ForwardChainer(new ReteNetwork(Model.Rules));
        Backward = new BackwardChainer(new ConclusionIndex(Model.Rules, Precedence.None));
    }

    public Model Model { get; }

    public ForwardChainer Forward { get; }

    public BackwardChainer Backward { get; }

    public IProver[] Provers => [Forward, Backward];

    public SearchLimits Limits { get; init; } = new();

    public Sentence Sentence(string text) => new NotationReader(Model.Vocabulary) { ReadsTheorySymbols = true }.ReadSentence(text);

    public ProofGraph Prove(IProver prover, string[] assumptions, params string[] goals) =>
        prover.Prove([.. assumptions.Select(Sentence)], [.. goals.Select(Sentence)], Limits);

    /// <summary>The answers to the goals, which both provers must give alike and without a cutoff.</summary>
    public string[] Answers(string[] assumptions, params string[] goals)
    {
        string[][] byProver = Array.ConvertAll(Provers, AnswersOf);
        Assert.Equal(byProver[0], byProver[1]);
        return byProver[0];

        string[] AnswersOf(IProver prover)
        {
            ProofGraph graph = Prove(prover, assumptions, goals);
            Assert.Equal(Cutoffs.None, graph.Cutoffs);
            IEnumerable<int> facts = Enumerable.Range(0, goals.Length).SelectMany(goal => graph.AnswersTo(goal).ToArray());
            return [.. facts.Select(fact => Model.Vocabulary.Write(graph.Sentences[fact]))];
        }
    }
}
