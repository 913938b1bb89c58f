using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>
/// Narrows a rule that also applies to examples that it gets wrong. A variable gets a kind, or is split around something that it holds
/// in every example that the rule gets right.
/// </summary>
internal static class Narrowing
{
    private const int MaxRounds = 3;

    /// <summary>The rule after each change that rids it of the most wrong answers, and keeps all its right ones.</summary>
    public static IEnumerable<Generalisation> Of(Generalisation wide, PatternMatcher matcher)
    {
        for (int round = 0; round < MaxRounds && wide.Wrong.Length > 0; round++)
        {
            Generalisation? best = Changes(wide, matcher)
                .Where(rule => rule.FitsLimits)
                .Select(rule => Generalisation.Of(rule, [.. wide.Right, .. wide.Wrong], matcher))
                .Where(narrow => narrow.Right.Length >= wide.Right.Length && narrow.Wrong.Length < wide.Wrong.Length)
                .MinBy(narrow => (narrow.Wrong.Length, narrow.Bits));
            if (best is null)
            {
                yield break;
            }

            yield return wide = best;
        }
    }

    private static IEnumerable<StringRule> Changes(Generalisation wide, PatternMatcher matcher)
    {
        StringRule rule = wide.Rule;

        // A kind for one variable alone often just lets its neighbour take more.
        Element[] allNarrowed = [.. rule.Pattern];
        foreach (int variable in rule.Variables)
        {
            string[] values = [.. wide.Right.Where(example => matcher.Matches(rule.Pattern, example.Input)).Select(_ => matcher[variable])];
            IEnumerable<Element[]> replacements = KindsOf(values).Select(kind => new[] { Element.Variable(kind) });
            if (rule.Pattern[variable].IsFree && KindsOf(values).ToArray() is [{ Length: 0 } widest, ..])
            {
                allNarrowed[variable] = Element.Variable(widest);
            }

            if (!Array.Exists(rule.Output, part => part.IsLookup() && part.Element == variable))
            {
                replacements = replacements.Concat(Splits(values, rule.Pattern[variable]));
            }

            foreach (Element[] replacement in replacements)
            {
                yield return PatternEditing.Replace(rule, variable, replacement);
            }
        }

        yield return new StringRule(allNarrowed, rule.Symbol, rule.Output);
    }

    private static IEnumerable<Kind> KindsOf(string[] values) =>
        Enum.GetValues<CharacterClass>()
            .Select(characters => new Kind(characters))
            .Append(new Kind(CharacterClass.Any, Kind.LengthOf(values[0])))
            .Where(kind => !kind.IsFree && Array.TrueForAll(values, value => kind.Admits(value)));

    private static IEnumerable<Element[]> Splits(string[] values, Element variable)
    {
        if (values.Distinct().Count() == 1)
        {
            yield return values[0].Length == 0 ? [] : [new Element(values[0])];
        }

        Element any = Element.Variable(Kind.Any);
        string[] shared =
        [
            .. Cutting
                .Cut(values[0], TextMode.Runs)
                .Distinct()
                .Where(run => Array.TrueForAll(values, value => value.Contains(run, StringComparison.Ordinal))),
        ];
        IEnumerable<Element> middles = shared
            .Select(run => new Element(run))
            .Concat([Element.Variable(new Kind(CharacterClass.Digits)), Element.Variable(new Kind(CharacterClass.Letters))]);
        foreach (Element middle in variable.IsFree ? middles : [])
        {
            yield return [middle, any];
            yield return [any, middle];
            yield return [any, middle, any];
        }
    }
}
