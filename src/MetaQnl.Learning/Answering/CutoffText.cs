using System.Text.Json.Nodes;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Learning;

/// <summary>Says which limits a search ran into.</summary>
internal static class CutoffText
{
    public static JsonArray ToJson(Cutoffs cutoffs) => ProofJson.List(FlagsOf(cutoffs).Select(cutoff => cutoff.Spell()));

    public static string Describe(Cutoffs cutoffs, SearchLimits limits) =>
        string.Join("; ", FlagsOf(cutoffs).Select(cutoff => DescribeFlag(cutoff, limits)));

    private static string DescribeFlag(Cutoffs cutoff, SearchLimits limits) =>
        cutoff switch
        {
            Cutoffs.Depth => $"the search reached depth {limits.Depth} (see --max-depth)",
            Cutoffs.Sentences => $"the search reached {limits.Sentences:N0} sentences",
            Cutoffs.SentenceLength => $"a sentence grew past {limits.SentenceLength:N0} words",
            Cutoffs.Work => $"the search reached {limits.Work:N0} units of work",
            Cutoffs.InputLength => $"the input has more than {Chart.MaxWords} words",
            Cutoffs.ExceptionCycle => "a sentence depends on itself through an exception",
            _ => "a rule left a variable of its conclusion without a value",
        };

    private static IEnumerable<Cutoffs> FlagsOf(Cutoffs cutoffs) => Enum.GetValues<Cutoffs>().Where(flag => (cutoffs & flag) != 0);
}
