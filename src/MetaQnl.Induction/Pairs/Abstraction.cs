using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>Which splits <see cref="Factoring"/> may make. Each stage also allows those of the stages before it.</summary>
internal enum FactoringStage
{
    /// <summary>Both halves must be of use elsewhere, unless one of them is a known entry of the lexicon.</summary>
    Shared,

    /// <summary>A known production may be taken out of any other.</summary>
    Known,

    /// <summary>New productions may have an input of slots alone.</summary>
    Wordless,

    /// <summary>New productions may have an input of just one slot.</summary>
    Unary,
}

/// <summary>
/// Turns proposed productions into a short grammar, by <see cref="Factoring"/> in stages from the safest splits to the boldest.
/// Productions without words make a grammar much more ambiguous. They help where examples vary freely, as real questions do, and harm
/// where the words fix the structure. So the last two stages run only if the grammar would otherwise leave many new inputs unanswered.
/// <para>
/// Factoring is greedy, and an early step can leave two productions with the same input that a better grammar would not have. If
/// choosing between such rivals costs much, it is tried once more without the chief of them, and the shorter description wins.
/// </para>
/// </summary>
internal sealed class Abstraction(Links links, WordShapes shapes, GivenGrammar given)
{
    /// <summary>See <see cref="Triage.Gaps"/>.</summary>
    private const double MaxGapShare = 0.02;

    /// <summary>Rivals are worth another try if choosing between them costs more than a few short productions do.</summary>
    private const double MaxRivalBits = 64;

    /// <summary>The productions, and whether the examples vary freely.</summary>
    public (Counted[] Productions, bool IsLoose) Shorten(Counted[] proposed, CancellationToken cancellation)
    {
        Counted[] start = Triage.Of(proposed, links).Kept;
        (Counted[] productions, int gaps) = FactorSafely(start, forbidden: null, cancellation);
        if (gaps > MaxGapShare * links.Examples)
        {
            productions = new Factoring(links, shapes, given, FactoringStage.Wordless).Run(productions, cancellation);
            productions = new Factoring(links, shapes, given, FactoringStage.Unary).Run(productions, cancellation);
            return (WithCopies(Array.FindAll(productions, counted => !OnlySkips(counted.Production))), IsLoose: true);
        }

        if (RivalsIn(productions).MaxBy(BitsToChoose) is { } rivals && BitsToChoose(rivals) > MaxRivalBits)
        {
            Production chief = rivals.MaxBy(counted => counted.Uses).Production;
            Counted[] other = FactorSafely(start, chief, cancellation).Productions;
            if (BitsOf(other) < BitsOf(productions))
            {
                productions = other;
            }
        }

        return (WithCopies(productions), IsLoose: false);
    }

    /// <summary>The groups of productions that have the same input, with at least one word and one slot in it.</summary>
    private static IEnumerable<Counted[]> RivalsIn(Counted[] productions) =>
        productions
            .Where(counted => counted.Production.Slots.Length > 0 && counted.Production.Input.Any(token => token.IsWord))
            .GroupBy(counted => Sentence.Of(counted.Production.Input))
            .Select(group => group.ToArray())
            .Where(group => group.Length > 1);

    private (Counted[] Productions, int Gaps) FactorSafely(Counted[] start, Production? forbidden, CancellationToken cancellation)
    {
        Counted[] shared = new Factoring(links, shapes, given, FactoringStage.Shared, forbidden).Run(start, cancellation);
        Triage triage = Triage.Of(shared, links);
        Counted[] known = new Factoring(links, shapes, given, FactoringStage.Known, forbidden).Run(triage.Kept, cancellation);
        return (known, Math.Min(triage.Gaps, Triage.Of(known, links).Gaps));
    }

    private double BitsToChoose(Counted[] rivals)
    {
        double uses = rivals.Sum(counted => counted.Uses);
        return FactoringGain.UseScaleOf(links) * rivals.Sum(counted => counted.Uses * Math.Log2(uses / counted.Uses));
    }

    private double BitsOf(Counted[] productions) =>
        Triage.Of(productions, links).Kept.Sum(counted => DescriptionLength.Of(counted.Production))
        + RivalsIn(productions).Sum(BitsToChoose);

    /// <summary>
    /// Whether it merely passes over words without a link, which the two productions that skip a word do for all such words.
    /// </summary>
    private bool OnlySkips(Production production) =>
        production.PassesOn && !production.Input.Any(links.IsLinked) && !given.Contains(production);

    /// <summary>If any words are copied, the entries that say of a word that it stands for itself are needless.</summary>
    private Counted[] WithCopies(Counted[] productions)
    {
        if (!productions.Any(counted => counted.Production.IsCopy))
        {
            return productions;
        }

        ILookup<bool, Counted> byCopying = productions.ToLookup(counted => Copies(counted.Production));
        return [.. byCopying[false], new Counted(Production.Copy(Token.MapsTo), byCopying[true].Sum(counted => counted.Uses))];
    }

    private bool Copies(Production production) =>
        production.IsCopy || (production.Slots.Length == 0 && production.Input.Same(production.Output) && !given.Contains(production));
}
