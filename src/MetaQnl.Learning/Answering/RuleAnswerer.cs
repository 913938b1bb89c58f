using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Learning;

/// <summary>Answers with rules and the provers. It serves every learner whose model is plain rules, a grammar or string rules.</summary>
internal sealed class RuleAnswerer(Model model, AnswerOptions? options = null) : IAnswerer
{
    private const int BatchSize = 64;

    public Model Model => model;

    public SearchLimits Limits => Compiled.Limits;

    public CompiledModel Compiled { get; } = Compile(model, options ?? new AnswerOptions());

    public Answer Prove(ITypedGoal goal)
    {
        Model fork = model.Fork();
        Sentence[] assumptions = goal.ReadAssumptions(fork);
        if (model.Task.HasTags)
        {
            if (assumptions.Length > 0)
            {
                throw new InputException("a form is analysed without assumptions");
            }

            return AnswerInput(goal);
        }

        Answer[] answers = Array.ConvertAll(
            goal.ReadQuestions(fork),
            question => Compiled.WithProver(prover => Prove(fork, assumptions, question, prover), fork.Vocabulary)
        );
        return Array.Find(answers, answer => answer.IsProved) ?? answers[0];
    }

    public Answer Predict(ITypedGoal input)
    {
        if (!model.Task.HasTextInput)
        {
            throw IAnswerer.TakesNoInputs();
        }

        return AnswerInput(input);
    }

    public void Predict(IExampleFile file, int threads, bool withProofs, bool oneByOne, Action<Answer> take)
    {
        List<Answer> AnswerAll(Example[] examples, Model fork) =>
            Compiled.WithProver(
                prover => examples.SelectMany(example => RuleAnswers.ToAll(fork, example, prover, withProofs)).ToList(),
                fork.Vocabulary
            );

        file.Process(model, new Batching(oneByOne ? 1 : BatchSize, threads), AnswerAll, answers =>
        {
            foreach (Answer answer in answers)
            {
                take(answer);
            }
        });
    }

    public Score Score(IExampleFile file, int threads, MistakeHandler? onWrong = null)
    {
        GradedBatch GradeAll(Example[] examples, Model fork) =>
            Compiled.WithProver(prover => Grade(examples, prover, fork, keepsMistakes: onWrong is not null), fork.Vocabulary);

        var total = new Score();
        file.Process(model, new Batching(BatchSize, threads), GradeAll, batch =>
        {
            total.Add(batch.Score);
            foreach (Mistake mistake in batch.Mistakes)
            {
                onWrong?.Invoke(mistake.Place, mistake.Given, mistake.Expected);
            }
        });
        return total;
    }

    public IEnumerable<string> Describe() => RuleModelText.Lines(model);

    private static CompiledModel Compile(Model model, AnswerOptions options)
    {
        var limits = new SearchLimits(options.MaxDepth ?? model.MaxDepth) { IsOpenEnded = true };
        if (model.Strings is { } ranking)
        {
            var strings = new StringModel(model.Rules, ranking, model.Declarations, model.Task, model.Tokenisation);
            return CompiledModel.OfStrings(model.Task, strings, limits, options.Prover);
        }

        return model.Weights is { } weights
            ? CompiledModel.OfGrammar(model.Rules, weights, model.Vocabulary, limits)
            : CompiledModel.Of(model.Task, model.Text, model.Rules, model.Precedence, model.Declarations, limits, options.Prover);
    }

    private static GradedBatch Grade(Example[] examples, ModelProver prover, Model fork, bool keepsMistakes)
    {
        var batch = new GradedBatch(new Score(), []);
        foreach (Example example in examples)
        {
            prover.Grade(example, batch.Score, (question, graph, firstGoal, isRight) =>
            {
                if (keepsMistakes && !isRight)
                {
                    Answer given = RuleAnswers.To(fork, example, question, graph, firstGoal, withProof: false);
                    batch.Mistakes.Add(new Mistake(example.Place, given, RuleAnswers.Expected(fork, example, question)));
                }
            });
        }

        return batch;
    }

    private Answer AnswerInput(ITypedGoal input)
    {
        Model fork = model.Fork();
        Example example = input.ReadAsInput(fork);
        return Compiled.WithProver(prover => RuleAnswers.ToAll(fork, example, prover, withProofs: true)[0], fork.Vocabulary);
    }

    private Answer Prove(Model fork, Sentence[] assumptions, Question question, ModelProver prover)
    {
        Sentence[] goals = Array.ConvertAll(question.Goals, goal => goal.Sentence);
        ProofGraph graph = Search(assumptions, goals, prover);
        Answer answer = RuleAnswers.ToGoals(fork, question, graph, firstGoal: 0, withProof: true);
        if (answer.Proof is null && Shortfall.OfCycle(fork, graph) is { } cycle)
        {
            return answer with { Shortfall = cycle };
        }

        bool isUnprovable = answer is { Proof: null, Cutoffs: Cutoffs.None };
        return isUnprovable && model.Strings is null
            ? answer with
            {
                Shortfall = Shortfall.Of(fork, prover, assumptions, goals[0]),
            }
            : answer;
    }

    private ProofGraph Search(Sentence[] assumptions, Sentence[] goals, ModelProver prover)
    {
        if (model.Task.HasQueries)
        {
            return prover.Ask(assumptions, goals);
        }

        return model.Task.HasOutputs ? prover.ProveFirst(assumptions, goals, Limits) : prover.Prove(assumptions, goals);
    }

    private sealed record GradedBatch(Score Score, List<Mistake> Mistakes);
}

/// <summary>A wrong answer, with the one that the data expects.</summary>
internal sealed record Mistake(Place Place, Answer Given, Answer Expected);
