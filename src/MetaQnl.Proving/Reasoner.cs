using System.Runtime.InteropServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>Puts an example's questions to a model. It is used by one thread at a time, and each graph lasts until its next search.</summary>
internal sealed class Reasoner(CompiledModel model)
{
    private readonly List<Sentence> _goals = [];

    public CompiledModel Model => model;

    public BackwardChainer Backward => field ??= new(model.Conclusions);

    public ForwardChainer Forward => field ??= new(model.Network);

    public ProofGraph Prove(ReadOnlySpan<Sentence> assumptions, ReadOnlySpan<Sentence> goals) =>
        (model.Prover == ProverKind.Forward ? Forward : (IProver)Backward).Prove(assumptions, goals, model.Limits);

    /// <summary>All proofs of the example's goals, which are numbered through its questions.</summary>
    public ProofGraph Prove(Example example)
    {
        _goals.Clear();
        foreach (Question question in example.Questions)
        {
            foreach (Goal goal in question.Goals)
            {
                _goals.Add(goal.Sentence);
            }
        }

        return Prove(example.Assumptions, CollectionsMarshal.AsSpan(_goals));
    }

    /// <summary>The first answer for an input, as the answer to goal 0.</summary>
    public ProofGraph Translate(ReadOnlySpan<Token> input) => Backward.ProveFirst([], [Pairs.Query(input)], model.Limits);

    /// <summary>The search that decides the example: for a pair only the first answer counts, and otherwise any proof.</summary>
    public ProofGraph Answer(Example example) =>
        model.Task == TaskKind.Pairs ? Translate(Pairs.Input(example.Questions[0].Goals[0].Sentence)) : Prove(example);

    /// <summary>Adds the example's questions to the score, and says whether all were answered rightly.</summary>
    public bool Mark(Example example, Score score, Action<Question, ProofGraph, int>? onWrong = null)
    {
        ProofGraph graph = Answer(example);
        bool allRight = true;
        int next = 0;
        foreach (Question question in example.Questions)
        {
            bool right = true;
            bool leftUnproved = false;
            foreach (Goal goal in question.Goals)
            {
                ReadOnlySpan<int> answers = graph.AnswersTo(next++);
                right &= goal.Provable == (answers is [var first, ..] && graph.Sentences[first].Same(goal.Sentence));
                leftUnproved |= answers.IsEmpty;
            }

            score.Add(question.Depth, right, cutOff: leftUnproved && graph.Cutoffs != Cutoffs.None);
            allRight &= right;
            if (!right)
            {
                onWrong?.Invoke(question, graph, next - question.Goals.Length);
            }
        }

        score.Cutoffs |= graph.Cutoffs;
        return allRight;
    }
}
