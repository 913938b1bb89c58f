using MetaQnl.Language;
using MetaQnl.Learning;
using MetaQnl.MaxSat;

namespace MetaQnl.Induction;

/// <summary>MetaInduce: it proposes rules from examples, abstracts them, prunes them by MAX-SAT and ranks what is left.</summary>
internal sealed class MetaInduceLearner : ILearner
{
    public string Name => "metainduce";

    public IReadOnlyList<TaskKind> Tasks => [TaskKind.Pairs, TaskKind.Entailment, TaskKind.Truth, TaskKind.Analysis, TaskKind.Questions];

    public StoredFormat Format => InductionFormat.Declared;

    public IReadOnlyList<OptionGroup> Options { get; } = InductionOptions.Groups();

    public bool IsAvailable(string component) => component == SolverKind.Z3.Spell() && Z3Library.IsAvailable;

    public ILearnerSettings Configure(TrainingInput input) =>
        InductionOptions.Read(input, hasZ3: () => input.SilosHave(this, SolverKind.Z3.Spell()));

    public SettledSettings Settle(ILearnerSettings settings, SettlingInput input) => ((InductionRequest)settings).Settle(input);

    public ITraining TrainingFor(ILearnerSettings settings)
    {
        var own = (InductionSettings)settings;
        return own.Task.HasSets && !own.LearnsStrings ? new DecisionListTraining(own) : new InductionTraining(own);
    }

    public IAnswerer AnswererFor(Model model, AnswerOptions options) => new RuleAnswerer(model, options);
}
