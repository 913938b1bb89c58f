using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Learning;

/// <summary>A proof as numbered lines, each with its rule and the lines that it rests on.</summary>
internal static class ProofText
{
    /// <summary>A label has two spaces before the longest number, and a full stop after it.</summary>
    private const int LabelPadding = 3;

    /// <summary>How far to the right of the labels the reason for a step starts.</summary>
    private const int ReasonIndent = 4;

    public static IEnumerable<string> Lines(Proof proof)
    {
        IEnumerable<string> lines = NumberedLines(proof);
        return proof.IsExact ? lines : lines.Select(Punctuation.Shown);
    }

    private static IEnumerable<string> NumberedLines(Proof proof)
    {
        var numbers = new Dictionary<string, int>(StringComparer.Ordinal);
        IReadOnlyList<string> assumptions = proof.UsedAssumptions();
        int lastNumber = assumptions.Count + proof.Steps.Count;
        int labelWidth = $"{lastNumber}".Length + LabelPadding;
        foreach (string assumption in assumptions)
        {
            yield return $"{NumberNext(assumption)}   (assumed)";
        }

        foreach (ProofStep step in proof.Steps)
        {
            string reason = ReasonFor(step, numbers);
            string line = NumberNext(step.Conclusion);
            if (step.IsRuleItself)
            {
                yield return $"{line}   (a rule)";
            }
            else
            {
                yield return line;
                foreach (string part in step.BuiltIns.Concat(step.Exceptions).Select(premise => $"with  {premise}").Prepend(reason))
                {
                    yield return new string(' ', labelWidth + ReasonIndent) + part;
                }
            }
        }

        // Gives the sentence the next number, and returns its line.
        string NumberNext(string sentence)
        {
            int number = numbers.Count + 1;
            numbers[sentence] = number;
            string label = $"{number}.".PadLeft(labelWidth);
            return $"{label}  {sentence}";
        }
    }

    private static string ReasonFor(ProofStep step, Dictionary<string, int> numbers)
    {
        string rule = step.IsRespelling ? "the forms of its words" : step.Rule;
        if (step.Premises.Count == 0)
        {
            return $"by  {rule}";
        }

        IEnumerable<int> premises = step.Premises.Select(premise => numbers[premise]).Distinct();
        return $"from {string.Join(", ", premises)} by  {rule}";
    }
}
