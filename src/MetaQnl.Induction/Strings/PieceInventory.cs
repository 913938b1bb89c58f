using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Turns the edits of aligned examples into rules for pieces, with a variable wherever a move does not depend on its token.
/// </summary>
internal static class PieceInventory
{
    /// <summary>The commonest rules stay. Every insertion is an option in every state, so they have a lower limit of their own.</summary>
    public const int MaxRules = 20_000;
    public const int MaxInsertions = 200;

    /// <summary>A move that is made on so many different tokens of a class is taken to suit them all.</summary>
    private const int ManyTokens = 8;

    /// <summary>The same holds if it is made on so many tokens that occur only once, since more such tokens will come.</summary>
    private const int ManyNewTokens = 2;

    /// <summary>The most used first.</summary>
    public static Rule[] RulesFor(EditCount[] edits)
    {
        Dictionary<string, double> uses = edits
            .AggregateBy(entry => entry.Edit.Read, 0.0, (sum, entry) => sum + entry.Count)
            .ToDictionary();
        var rules = new List<(StringRule Rule, double Count)>();
        foreach (IGrouping<(Move Move, CharacterClass Class), EditCount> alike in edits.GroupBy(entry => KeyOf(entry.Edit)))
        {
            (Move move, CharacterClass characters) = alike.Key;
            bool isGeneral =
                move.Kind != MoveKind.Write
                || alike.Count() >= ManyTokens
                || alike.Count(entry => uses[entry.Edit.Read] == 1) >= ManyNewTokens;
            if (isGeneral)
            {
                rules.Add((move.ToRule(Element.Variable(new Kind(characters))), alike.Sum(entry => entry.Count)));
            }
            else
            {
                rules.AddRange(alike.Select(entry => (move.ToRule(new Element(entry.Edit.Read)), entry.Count)));
            }
        }

        StringRule[] ranked = [.. rules.OrderByDescending(entry => entry.Count).Select(entry => entry.Rule)];
        IEnumerable<StringRule> rareInsertions = ranked.Where(rule => rule.Pattern.Length == 0).Skip(MaxInsertions);
        return [.. ranked.Except(rareInsertions).Take(MaxRules).Select(rule => rule.ToRule())];
    }

    private static (Move Move, CharacterClass Class) KeyOf(Edit edit)
    {
        Move move = edit.ToMove();
        return (move, move.Kind == MoveKind.Write ? Cutting.ClassOf(edit.Read) : CharacterClass.Any);
    }
}
