using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>A grammar before it has learned weights: productions and skipped words with their counts.</summary>
internal sealed record CountedGrammar(Counted[] Productions, WordCount[] Skipped)
{
    /// <summary>See <see cref="Nesting"/>. It is empty until the productions have their classes.</summary>
    public FeatureCount[] Nested { get; init; } = [];

    /// <summary>The productions with one class for all phrases, in which a copied phrase is a phrase like any other.</summary>
    public CountedGrammar WithoutClasses()
    {
        var uses = new Dictionary<Production, int>();
        foreach ((Production production, int count) in Productions)
        {
            Add(production.WithoutClasses(), count);
            if (!production.IsCopy && production.Slots.Contains(Production.Copied))
            {
                Add(Production.Copy(Token.MapsTo), count);
            }
        }

        return this with
        {
            Productions = [.. uses.Select(entry => new Counted(entry.Key, entry.Value))],
            Nested = [],
        };

        void Add(Production production, int count) => uses[production] = uses.GetValueOrDefault(production) + count;
    }

    public Grammar Compile(WordShapes shapes)
    {
        Production[] productions = Array.ConvertAll(Productions, counted => counted.Production);
        IEnumerable<Token> tokens = productions.SelectMany(production => production.Output);
        return new Grammar(productions, [.. tokens.Where(shapes.IsMark).Distinct().Order()]);
    }
}
