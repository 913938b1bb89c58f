using MetaQnl.Data;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Cli;

/// <summary>A model made ready to answer whole files, on several threads and in the files' order.</summary>
internal sealed class Answerer(Model model, int? maxDepth = null, ProverKind? prover = null)
{
    private const int BatchSize = 64;

    public Model Model => model;

    public CompiledModel Compiled { get; } =
        new(model.Task, model.Rules, model.Precedence, new SearchLimits(maxDepth ?? model.MaxDepth), prover);

    /// <param name="onWrong">Told of each wrong answer, with the answer that the data expects.</param>
    public Score Score(DataFile file, int? threads, Action<Place, Answer, Answer>? onWrong = null)
    {
        var total = new Score();
        Run(
            file,
            BatchSize,
            threads,
            (examples, reasoner, words) =>
            {
                var score = new Score();
                var wrong = new List<(Place Place, Answer Given, Answer Expected)>();
                foreach (Example example in examples)
                {
                    reasoner.Mark(
                        example,
                        score,
                        onWrong is null
                            ? null
                            : (question, graph, firstGoal) =>
                                wrong.Add(
                                    (
                                        example.Place,
                                        Answer.Given(model.Task, question, graph, firstGoal, words, withProof: false),
                                        Answer.Expected(model.Task, question, words)
                                    )
                                )
                    );
                }

                return (Score: score, Wrong: wrong);
            },
            batch =>
            {
                total.Add(batch.Score);
                batch.Wrong.ForEach(entry => onWrong!(entry.Place, entry.Given, entry.Expected));
            }
        );
        return total;
    }

    /// <param name="oneByOne">Whether each record is answered before the next is read, for someone who is typing.</param>
    public void Predict(DataFile file, int? threads, bool withProofs, bool oneByOne, Action<Answer> take) =>
        Run(
            file,
            oneByOne ? 1 : BatchSize,
            threads,
            (examples, reasoner, words) => examples.SelectMany(example => AnswersTo(example, reasoner, words, withProofs)).ToList(),
            answers => answers.ForEach(take)
        );

    public List<Answer> AnswersTo(Example example, Reasoner reasoner, Vocabulary words, bool withProofs)
    {
        ProofGraph graph = reasoner.Answer(example);
        var answers = new List<Answer>();
        int firstGoal = 0;
        foreach (Question question in example.Questions)
        {
            answers.Add(Answer.Given(model.Task, question, graph, firstGoal, words, withProofs));
            firstGoal += question.Goals.Length;
        }

        return answers;
    }

    private void Run<T>(DataFile file, int batchSize, int? threads, Func<Example[], Reasoner, Vocabulary, T> work, Action<T> take)
    {
        file.Require(model.Task, "the model was made for");
        Pipeline.Run(
            file.Batches(batchSize),
            threads ?? Environment.ProcessorCount,
            batch =>
            {
                Vocabulary words = model.Vocabulary.Fork();
                Example[] examples = batch.Parse(new Tokeniser(words, model.Text));
                return Compiled.With(reasoner => work(examples, reasoner, words));
            },
            result =>
            {
                take(result);
                return true;
            }
        );
    }
}
