using System.Runtime.InteropServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Puts an example's questions to a model, with whichever prover suits that model. It makes each prover when that is first needed, and
/// keeps it for its memory. It is used by one thread at a time, and each graph lasts until its next search.
/// </summary>
internal sealed class ModelProver(CompiledModel model)
{
    private readonly List<Sentence> _goals = [];
    private ChartProver? _chartProver;

    public CompiledModel Model => model;

    /// <summary>The fork that the questions were read with, or null if the model's own vocabulary has all their words.</summary>
    public Vocabulary? Vocabulary { get; set; }

    public BackwardChainer Backward => field ??= new BackwardChainer(model.Conclusions);

    public ForwardChainer Forward => field ??= new ForwardChainer(model.Network);

    /// <summary>The prover for a model that has neither weights nor string rules.</summary>
    private IProver DefaultProver => field ??= CreateDefaultProver();

    private StringProver Strings => field ??= new StringProver(model.Strings!);

    /// <summary>All proofs of the goals or, for a model with weights or string rules, the best one.</summary>
    public ProofGraph Prove(ReadOnlySpan<Sentence> assumptions, ReadOnlySpan<Sentence> goals) =>
        model is { Grammar: null, Strings: null }
            ? DefaultProver.Prove(assumptions, goals, model.Limits)
            : ProveFirst(assumptions, goals, model.Limits);

    /// <summary>The first answer to each goal about a pair: by weights where the model has them, and otherwise by precedence.</summary>
    public ProofGraph ProveFirst(ReadOnlySpan<Sentence> assumptions, ReadOnlySpan<Sentence> goals, SearchLimits limits)
    {
        if (model.Strings is not null)
        {
            return model.Task.HasTags ? Strings.Analyse(assumptions[0], goals) : ProveStringPair(goals[0], limits);
        }

        if (model.Grammar is { } grammar && ChartProver.CanProve(assumptions, goals))
        {
            _chartProver ??= new ChartProver(grammar);
            return _chartProver.Prove(goals, Vocabulary ?? grammar.Vocabulary, limits);
        }

        return Backward.ProveFirst(assumptions, goals, limits);
    }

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
    public ProofGraph Translate(ReadOnlySpan<Token> input) => ProveFirst(assumptions: [], [Pairs.Query(input)], model.Limits);

    /// <summary>All proved instances of each query. The first of each is the one that <see cref="AnswerRanking"/> chooses.</summary>
    public ProofGraph Ask(Sentence[] assumptions, ReadOnlySpan<Sentence> queries)
    {
        ProofGraph graph = Prove(assumptions, queries);
        AnswerRanking.Apply(graph, assumptions, queries.Length);
        return graph;
    }

    /// <summary>The search that decides the example: for a pair or a query only the first answer counts, and otherwise any proof.</summary>
    public ProofGraph Answer(Example example)
    {
        if (model.Task.HasQueries)
        {
            return Ask(example.Assumptions, Array.ConvertAll(example.Questions, question => question.Query ?? question.Goals[0].Sentence));
        }

        return model.Task.HasOutputs ? Translate(Pairs.Input(example.Questions[0].Goals[0].Sentence)) : Prove(example);
    }

    private IProver CreateDefaultProver()
    {
        if (model.List is { } list)
        {
            return new ListProver(list.Value);
        }

        return model.Prover == ProverKind.Forward ? Forward : Backward;
    }

    /// <summary>
    /// The goal has an input, and either an output or one variable for it. A search is needed only if that output is not the first.
    /// </summary>
    private ProofGraph ProveStringPair(Sentence goal, SearchLimits limits)
    {
        ProofGraph first = Strings.Translate(Pairs.Input(goal));
        bool isAnswered = !goal.Tokens.IsConcrete || (first.AnswersTo(0) is [var fact] && first.Sentences[fact].Same(goal));
        return isAnswered ? first : new StringChaining(model.Strings!).Prove(goal, model.Prover, limits);
    }
}
