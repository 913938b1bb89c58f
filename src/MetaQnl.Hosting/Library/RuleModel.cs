using System.Text;
using System.Text.Json;
using MetaQnl.Data;
using MetaQnl.Hosting;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl;

/// <summary>Rules that answer questions with proofs. It never changes, and any number of threads may use it.</summary>
public sealed class RuleModel
{
    private readonly IAnswerer _answerer;

    internal RuleModel(Model model)
    {
        _answerer = Learners.BuiltIn.AnswererFor(model);
        Rules = [.. model.Rules.Select(model.Vocabulary.Write)];
    }

    /// <summary>The rules, as the model file has them.</summary>
    public IReadOnlyList<string> Rules { get; }

    /// <summary>
    /// The share of the training questions that were answered rightly when they were held out, from 0 to 1. It is null unless the model
    /// comes straight from a run with <see cref="TrainingOptions.Folds"/>: the model file does not keep it.
    /// </summary>
    public double? HeldOutAccuracy { get; internal init; }

    /// <summary>Reads a model file, or the one in a run directory.</summary>
    /// <exception cref="MetaQnlException">It is missing or has a fault.</exception>
    public static RuleModel Load(string path) => MetaQnlException.Guard(() => new RuleModel(ModelSource.Read(path)));

    /// <summary>Reads the text of a model file.</summary>
    /// <exception cref="MetaQnlException">It has a fault.</exception>
    public static RuleModel Parse(string text) => MetaQnlException.Guard(() => new RuleModel(ModelFile.Read(text, "model")));

    /// <summary>Writes the model file. One that is there already is replaced atomically.</summary>
    public void Save(string path) => ModelSaver.WriteAtomically(path, ToString());

    /// <summary>Gives the first output for an input. All of the input is text, whatever it looks like. Tabs separate columns.</summary>
    /// <exception cref="MetaQnlException">The input is empty or too long, or the model was not learned from inputs and outputs.</exception>
    public Inference Predict(string input) => MetaQnlException.Guard(() => new Inference(_answerer.Predict(new TypedGoal(input))));

    /// <summary>
    /// Answers a goal, in which <c>[X]</c> is a variable, from some assumptions. A model of questions also takes a question, which may have
    /// the blank <c>___</c>.
    /// </summary>
    /// <exception cref="MetaQnlException">A sentence is empty or too long.</exception>
    public Inference Prove(string goal, params IEnumerable<string> assumptions) =>
        MetaQnlException.Guard(() => new Inference(_answerer.Prove(new TypedGoal(goal, reader => assumptions.Select(reader.Assumption)))));

    /// <summary>Verifies what <see cref="Inference.ToJson"/> or <c>metaqnl prove --as json</c> wrote, without any search.</summary>
    /// <param name="json">One answer with its proof, or one proof.</param>
    /// <param name="fault">Why it is not valid, or null if it is.</param>
    /// <exception cref="MetaQnlException">The text is not such JSON.</exception>
    public bool Check(string json, out string? fault)
    {
        fault = MetaQnlException.Guard(() => FaultOf(json));
        return fault is null;
    }

    /// <summary>The share of the data's questions that are answered rightly, from 0 to 1.</summary>
    /// <exception cref="MetaQnlException">The data has a fault, or is of another kind than the model's.</exception>
    public double Accuracy(ExampleSet data) => MetaQnlException.Guard(() => ScoreOn(data).Accuracy);

    /// <summary>The text of the model file.</summary>
    public override string ToString() => ModelFile.Write(_answerer.Model);

    private string? FaultOf(string json)
    {
        using JsonDocument record = JsonFormat.ParseLine(new Line(Number: 1, Encoding.UTF8.GetBytes(json)));
        if (IAnswerChecker.ClaimsNoProof(record.RootElement))
        {
            return "the answer has no proof";
        }

        return Learners.BuiltIn.CheckerFor(_answerer.Model).FaultOf(record.RootElement);
    }

    private Score ScoreOn(ExampleSet data)
    {
        var total = new Score();
        foreach (DataFile file in data.Open(Purpose.Scoring, new ReadingOptions().For(_answerer.Model)))
        {
            using (file)
            {
                total.Add(_answerer.Score(file, Environment.ProcessorCount));
            }
        }

        return total;
    }
}
