using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Invents classes of phrases. Every slot starts as a class of its own, whose members are the productions that have filled it. Two
/// classes merge when much of the smaller is also in the larger, because its shared members then need to be written only once. Members
/// are counted as types and not by their uses, so a subject and an object slot merge although they prefer different phrases. Such
/// preferences are left to the weights.
/// </summary>
internal static class Classing
{
    /// <summary>Classes beyond this many are merged with that of whole inputs.</summary>
    public const int MaxClasses = 64;

    /// <summary>The share of the smaller class that the larger must hold.</summary>
    private const double MinOverlap = 0.3;

    /// <summary>Makes sure that a vocabulary has a special symbol for each class, and returns them.</summary>
    public static Token[] AddSymbols(Vocabulary vocabulary) =>
        [.. Enumerable.Range(1, MaxClasses).Select(number => vocabulary.Special($"C{number}"))];

    /// <param name="symbols">The special symbols for the classes other than <c>$MAPS_TO$</c>.</param>
    public static CountedGrammar Assign(CountedGrammar grammar, FillerCount[] fillers, Token[] symbols)
    {
        Production[] productions = Array.ConvertAll(grammar.Productions, counted => counted.Production);
        List<SlotClass> classes =
        [
            .. fillers.GroupBy(count => (count.Filler.Parent, count.Filler.Slot)).Select(slot => SlotClass.Of(slot, productions)),
        ];
        for (int before = int.MaxValue; classes.Count < before;)
        {
            before = classes.Count;
            classes = Merged(classes);
        }

        var classOf = new Dictionary<(int Parent, int Slot), Token>();
        var free = new Queue<Token>(symbols);
        foreach (SlotClass each in classes.OrderByDescending(each => each.Uses))
        {
            Token symbol = TakeSymbol(each, free);
            each.Slots.ForEach(slot => classOf[slot] = symbol);
        }

        var uses = new Dictionary<Production, int>();
        foreach ((Filler filler, int count) in fillers)
        {
            Token @class = classOf[(filler.Parent, filler.Slot)];
            if (@class != Production.Copied)
            {
                Production classed = InClass(filler.Child, @class);
                uses[classed] = uses.GetValueOrDefault(classed) + count;
            }
        }

        return Usage.Recount(grammar, fillers) with
        {
            Productions = [.. uses.Select(entry => new Counted(entry.Key, entry.Value)).OrderBy(counted => counted.Production)],
        };

        Production InClass(int index, Token @class)
        {
            Production production = productions[index];
            Token[] slots = [.. production.Slots];
            for (int slot = 0; slot < slots.Length; slot++)
            {
                if (slots[slot].IsSpecial)
                {
                    slots[slot] = production.PassesOn ? @class : classOf[(index, slot)];
                }
            }

            return new Production(@class, production.Input, production.Output, slots);
        }
    }

    private static Token TakeSymbol(SlotClass slotClass, Queue<Token> free)
    {
        if (slotClass.Slots.Contains((Parent: -1, Slot: 0)))
        {
            return Token.MapsTo;
        }

        if (slotClass.OnlyCopies)
        {
            return Production.Copied;
        }

        return free.TryDequeue(out Token next) ? next : Token.MapsTo;
    }

    /// <summary>Each class, from the largest down, joins the one before it that holds most of its members.</summary>
    private static List<SlotClass> Merged(List<SlotClass> classes)
    {
        var merged = new List<SlotClass>();
        foreach (SlotClass next in classes.OrderByDescending(each => each.Members.Count))
        {
            SlotClass? best = merged.MaxBy(other => other.SharedWith(next));
            if (best is not null && best.SharedWith(next) >= MinOverlap * next.Members.Count)
            {
                best.Absorb(next);
            }
            else
            {
                merged.Add(next);
            }
        }

        return merged;
    }

    private sealed class SlotClass
    {
        public List<(int Parent, int Slot)> Slots { get; } = [];

        /// <summary>Each copied word is a member of its own.</summary>
        public HashSet<(int Production, Token Word)> Members { get; } = [];

        public long Uses { get; private set; }

        public bool OnlyCopies { get; private set; } = true;

        public static SlotClass Of(IGrouping<(int Parent, int Slot), FillerCount> slot, Production[] productions)
        {
            var result = new SlotClass();
            result.Slots.Add(slot.Key);
            foreach ((Filler filler, int uses) in slot)
            {
                result.OnlyCopies &= productions[filler.Child].IsCopy;
                if (!productions[filler.Child].PassesOn)
                {
                    result.Members.Add((filler.Child, filler.Word));
                    result.Uses += uses;
                }
            }

            return result;
        }

        public int SharedWith(SlotClass smaller) => smaller.Members.Count(Members.Contains);

        public void Absorb(SlotClass other)
        {
            Slots.AddRange(other.Slots);
            Members.UnionWith(other.Members);
            Uses += other.Uses;
            OnlyCopies &= other.OnlyCopies;
        }
    }
}
