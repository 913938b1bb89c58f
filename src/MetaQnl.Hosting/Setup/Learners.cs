using MetaQnl.Induction;
using MetaQnl.Learning;
using MetaQnl.Neural;
using MetaQnl.Synthetic;
using MetaQnl.Transitions;

namespace MetaQnl.Hosting;

internal static class Learners
{
    /// <summary>The one list of learners. A new learner is one more line here.</summary>
    public static LearnerList BuiltIn { get; } =
        new([
            new MetaInduceLearner(),
            new Lf1tLearner(),
            new ReasonerLearner(BuiltInTasks.Catalogue),
            new MachineLearner(BuiltInTasks.Catalogue),
            new PsalmLearner(teacher: new MetaInduceLearner()),
        ]);
}
