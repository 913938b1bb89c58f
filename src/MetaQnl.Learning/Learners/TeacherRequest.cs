using MetaQnl.Language;

namespace MetaQnl.Learning;

/// <summary>
/// Asks for another learner, the teacher, to be trained before a run's own first step. The teacher has a run of its own inside that run,
/// and uses the same grains. What it has learned is then stored as <see cref="IRunData.Teacher"/>.
/// </summary>
/// <param name="Learner">See <see cref="ILearner.Name"/>.</param>
/// <param name="Settings">As <see cref="ILearner.Settle"/> gave them.</param>
/// <param name="Examples">Its training data, in the tokens of <paramref name="Words"/>.</param>
internal sealed record TeacherRequest(string Learner, ILearnerSettings Settings, int Epochs, Example[] Examples, Vocabulary Words);

/// <param name="Model">The text of the teacher's model.</param>
/// <param name="HasConverged">Whether more epochs would have been of no use.</param>
internal sealed record TeacherResult(string Learner, string Model, bool HasConverged);
