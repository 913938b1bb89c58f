using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Neural;

/// <summary>What a teacher's rules make of some training examples. <see cref="TeacherProofs"/> works it out.</summary>
/// <param name="Examples">All of them, in order. Those that the rules get right have a meaning, as far as their proofs show it.</param>
/// <param name="Rules">How many rules the teacher has.</param>
/// <param name="Labels">The questions that the rules answer rightly.</param>
/// <param name="Proofs">The provable questions that have a demonstration.</param>
internal sealed record Demonstrations(Example[] Examples, int Rules, Tally Labels, Tally Proofs)
{
    /// <summary>Rules that get fewer labels right often prove the others for wrong reasons, which the network would then learn.</summary>
    private const double MinShareOfLabels = 0.9;

    private const double MinShareOfProofs = 0.75;

    public bool AreUsable =>
        Labels.Accuracy >= MinShareOfLabels && Proofs.Accuracy >= MinShareOfProofs && Examples.Any(TeacherData.HasTrueRule);

    /// <summary>Tells the user what the teacher found, and whether it is used.</summary>
    public string Describe(string teacher)
    {
        string found = $"{Plural.Of(Rules, "rule")}, {Labels.Percent} of the labels, proofs for {Proofs.Percent} of the provable goals";
        string outcome = AreUsable ? "gave the demonstrations" : "explained too little to give demonstrations";
        return $"The teacher, {teacher}, {outcome}: {found}.";
    }
}
