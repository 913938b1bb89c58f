namespace MetaQnl.Web;

/// <summary>The colours that all drawings of proofs share.</summary>
internal static class ProofColours
{
    public const string Background = "#ffffff";
    public const string Assumption = "#eef1f6";
    public const string Derived = "#e1ecfd";

    /// <summary>An exception or a built-in premise.</summary>
    public const string Condition = "#fdf1d8";

    public const string Goal = "#d9f2e0";
    public const string Line = "#8a94a6";
    public const string SentenceText = "#1b2230";
    public const string RuleText = "#566072";
}
