using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Carries precedence over to productions that never met. If A was seen around B and B around C, and never the other way, then C
/// around A is a worse guess than other things that were not seen.
/// </summary>
internal static class Nesting
{
    /// <summary>With more productions that end in a slot, nearly all nest both ways and nothing would follow.</summary>
    private const int MaxOperators = 64;

    /// <summary>The features, with no examples, that put a looser production into the outermost slot of a tighter one.</summary>
    public static IEnumerable<FeatureCount> Reversals(FeatureCount[] seen, Production[] productions)
    {
        int[] operators = [.. Enumerable.Range(0, productions.Length).Where(index => EdgeSlots(productions[index]).Any())];
        if (operators.Length > MaxOperators)
        {
            yield break;
        }

        Dictionary<int, HashSet<int>> inside = operators.ToDictionary(index => index, _ => new HashSet<int>());
        foreach (Feature feature in seen.Select(count => count.Feature).Where(feature => feature.Kind == FeatureKind.Child))
        {
            if (inside.ContainsKey(feature.C) && EdgeSlots(productions[feature.A]).Contains(feature.B))
            {
                inside[feature.A].Add(feature.C);
            }
        }

        foreach (int middle in operators)
        {
            foreach (int outer in operators.Where(outer => outer != middle && inside[outer].Contains(middle)))
            {
                inside[outer].UnionWith(inside[middle]);
            }
        }

        foreach (int loose in operators)
        {
            foreach (int tight in inside[loose].Where(tight => !inside[tight].Contains(loose)).Order())
            {
                foreach (
                    int slot in EdgeSlots(productions[tight]).Where(slot => productions[tight].Slots[slot] == productions[loose].Class)
                )
                {
                    yield return new FeatureCount(new Feature(FeatureKind.Child, tight, slot, loose), Examples: 0);
                }
            }
        }
    }

    /// <summary>
    /// The slots for phrases at the two ends of a production's input. Only there can another production compete for a phrase.
    /// </summary>
    private static IEnumerable<int> EdgeSlots(Production production) =>
        new[] { production.Input[0], production.Input[^1] }
            .Where(token => token.IsVariable && production.Slots[token.VariableIndex].IsSpecial && !production.IsSkip)
            .Select(token => token.VariableIndex)
            .Distinct();
}
