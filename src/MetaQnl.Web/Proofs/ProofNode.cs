using MetaQnl.Proving;

namespace MetaQnl.Web;

/// <summary>A sentence of a proof that is being drawn, with the rule and premises that give it.</summary>
internal sealed class ProofNode(string sentence, string? rule, ProofNode[] premises, string fill)
{
    public string Sentence => sentence;

    /// <summary>Null for an assumption, an exception or a built-in premise, and for a sentence that is itself a rule.</summary>
    public string? Rule => rule;

    public ProofNode[] Premises => premises;

    public string Fill => fill;

    /// <summary>The sentences of a proof. Each comes after its premises, so the goal comes last.</summary>
    public static List<ProofNode> Of(Proof proof)
    {
        var nodes = new OrderedDictionary<string, ProofNode>(StringComparer.Ordinal);
        foreach (string assumption in proof.UsedAssumptions())
        {
            string fill = assumption == proof.Goal ? ProofColours.Goal : ProofColours.Assumption;
            nodes[assumption] = new ProofNode(assumption, rule: null, premises: [], fill);
        }

        foreach (ProofStep step in proof.Steps)
        {
            string[] unproved = [.. step.BuiltIns, .. step.Exceptions];
            foreach (string premise in unproved)
            {
                nodes.TryAdd(premise, new ProofNode(premise, rule: null, premises: [], ProofColours.Condition));
            }

            ProofNode[] premises = [.. step.Premises.Concat(unproved).Distinct().Select(premise => nodes[premise])];
            string fill = step.Conclusion == proof.Goal ? ProofColours.Goal : ProofColours.Derived;
            nodes[step.Conclusion] = new ProofNode(step.Conclusion, step.IsRuleItself ? null : step.Rule, premises, fill);
        }

        return [.. nodes.Values];
    }

    /// <summary>Breaks a text into lines at its spaces. A word that is longer than a line stays whole.</summary>
    public static List<string> Wrap(string text, int width)
    {
        var lines = new List<string>();
        foreach (string word in text.Split(' '))
        {
            if (lines.Count > 0 && lines[^1].Length + word.Length < width)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }
}
