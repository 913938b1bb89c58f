using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Guesses steps in which every content word is accounted for. One known sentence is the main sentence, such as "if someone is red and
/// round then they are nice". The conclusion ("bob is nice") and some other known sentences, the conditions ("bob is red", "bob is
/// round"), each share one span with it, called a tile. The step is proposed if the tiles cover all of the main sentence's content words,
/// and what remains of the other sentences is much the same phrase ("bob", "bob is"). See <see cref="TileSearch"/> for that search.
/// A known sentence also gives a step on its own if it differs from the conclusion by at most one content word.
/// It knows nothing of the language but its <see cref="FrameWords"/>, so it needs regular wording.
/// </summary>
/// <param name="isUnbounded">Whether a step may have any number of conditions.</param>
internal sealed class Tiling(Sentence[] known, FrameWords frame, InductionLimits limits, bool isUnbounded = false)
{
    /// <summary>A step from one premise ranks after exact tilings, and with those that have one word too many.</summary>
    private const int SlackOfOnePremise = 1;

    private readonly ILookup<Token, WordOccurrence> _occurrences = known.SelectMany(WordOccurrence.AllIn).ToLookup(found => found.Token);

    /// <summary>The steps with the least slack come first.</summary>
    public IEnumerable<Rule> StepsTo(Sentence goal) => FitsTo(goal).Select(fit => Rule.Create(fit.Premises, goal)).Distinct();

    public IEnumerable<TilingFit> FitsTo(Sentence goal)
    {
        var fits = new List<TilingFit>();
        foreach (Sentence main in known)
        {
            if (!main.Equals(goal))
            {
                fits.AddRange(BestFits(main, goal));
            }
        }

        return fits.OrderBy(fit => fit.Slack);
    }

    private List<TilingFit> BestFits(Sentence main, Sentence goal)
    {
        List<TilingFit> fits = Tile(main, goal);
        if (DifferByAWord(main, goal))
        {
            fits.Insert(0, new TilingFit([main], SlackOfOnePremise));
        }

        if (fits.Count <= 1)
        {
            return fits;
        }

        int minSlack = fits.Min(fit => fit.Slack);
        fits.RemoveAll(fit => fit.Slack > minSlack);

        // The search can find one step in several ways, and dropping a duplicate loses nothing.
        List<TilingFit> kept = [.. fits.Take(limits.StepsPerSentence.Value)];
        if (fits.Skip(kept.Count).Any(dropped => !kept.Exists(dropped.HasSamePremisesAs)))
        {
            limits.StepsPerSentence.NoteReached();
        }

        return kept;
    }

    private List<TilingFit> Tile(Sentence main, Sentence goal)
    {
        var search = new TileSearch(main, goal, _occurrences, frame, isProbe: false, limits) { IsUnbounded = isUnbounded };
        List<TilingFit> fits = search.Run();

        // Most searches that run out of conditions would have failed anyway. A probe without that limit tells whether this one would.
        if (fits.Count == 0 && search.RanOutOfConditions && !limits.Conditions.WasReached)
        {
            var probe = new TileSearch(main, goal, _occurrences, frame, isProbe: true, limits);
            if (probe.Run().Count > 0)
            {
                limits.Conditions.NoteReached();
            }
        }

        return fits;
    }

    private bool DifferByAWord(Sentence first, Sentence second) =>
        (AddsAtMostOneWord(first, second) || AddsAtMostOneWord(second, first))
        && !limits.ExtraWords.IsExceededBy(Math.Abs(first.Length - second.Length));

    /// <summary>Whether the whole has all the content words of the part, in order, and at most one more. The part must have some.</summary>
    private bool AddsAtMostOneWord(ReadOnlySpan<Token> part, ReadOnlySpan<Token> whole)
    {
        int next = frame.IndexOfContent(part, start: 0);
        if (next < 0)
        {
            return false;
        }

        bool hasAddedWord = false;
        foreach (Token token in whole)
        {
            if (next >= 0 && token == part[next])
            {
                next = frame.IndexOfContent(part, next + 1);
            }
            else if (frame.IsContent(token))
            {
                if (hasAddedWord)
                {
                    return false;
                }

                hasAddedWord = true;
            }
        }

        return next < 0;
    }
}
