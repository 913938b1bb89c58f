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
/// </summary>
internal sealed class Abstraction(Links links, WordShapes shapes, GivenGrammar given)
{
    /// <summary>See <see cref="Triage.Gaps"/>.</summary>
    private const double MaxGapShare = 0.02;

    public Counted[] Shorten(Counted[] proposed, CancellationToken cancellation)
    {
        Counted[] productions = Factor(Triage.Of(proposed, links).Kept, FactoringStage.Shared);
        Triage triage = Triage.Of(productions, links);
        productions = Factor(triage.Kept, FactoringStage.Known);
        if (Math.Min(triage.Gaps, Triage.Of(productions, links).Gaps) > MaxGapShare * links.Examples)
        {
            productions = Factor(productions, FactoringStage.Wordless);
            productions = Factor(productions, FactoringStage.Unary);
            productions = Array.FindAll(productions, counted => !OnlySkips(counted.Production));
        }

        return WithCopies(productions);

        Counted[] Factor(Counted[] before, FactoringStage stage) => new Factoring(links, shapes, given, stage).Run(before, cancellation);
    }

    /// <summary>Whether it merely passes over words without a link, which the two productions that skip a word do for all such words.</summary>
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
