using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>The premises of a step that <see cref="Tiling"/> found, with the main sentence first.</summary>
/// <param name="Slack">How many words the remainders of its sentences have beyond what they share. Less is a closer fit.</param>
internal sealed record TilingFit(Sentence[] Premises, int Slack)
{
    /// <summary>That of the goal, and then those of the conditions. A step from one like sentence has none.</summary>
    public Tile[] Tiles { get; init; } = [];

    public bool HasSamePremisesAs(TilingFit other) => Premises.All(other.Premises.Contains) && other.Premises.All(Premises.Contains);
}

/// <param name="Sentence">The goal or a condition.</param>
/// <param name="Start">Where the shared part starts in that sentence.</param>
/// <param name="Span">The shared part in the main sentence.</param>
/// <param name="Remainder">The sentence's words outside that part.</param>
internal sealed record Tile(Sentence Sentence, int Start, Slice Span, Token[] Remainder)
{
    public Token[] Before => [.. Sentence.Tokens[..Start]];

    public Token[] After => [.. Sentence.Tokens[(Start + Span.Length)..]];
}

/// <summary>One position in a sentence.</summary>
internal readonly record struct WordOccurrence(Sentence Sentence, int Position)
{
    public Token Token => Sentence.Tokens[Position];

    public static IEnumerable<WordOccurrence> AllIn(Sentence sentence) =>
        Enumerable.Range(0, sentence.Length).Select(position => new WordOccurrence(sentence, position));
}

/// <summary>
/// The backtracking search behind <see cref="Tiling"/>, for one main sentence and one goal. It lays the goal's tile first, in every place
/// where it fits. Then it takes the leftmost content word that is still uncovered, and tries each known sentence that has that word.
/// Tiles never overlap, and the first on the stack is always the goal's. An instance runs once.
/// </summary>
/// <param name="occurrences">Where each token occurs in the known sentences.</param>
/// <param name="isProbe">Whether to allow any number of conditions. A probe only asks what exists, so it records no limit.</param>
internal sealed class TileSearch(
    Sentence main,
    Sentence goal,
    ILookup<Token, WordOccurrence> occurrences,
    FrameWords frame,
    bool isProbe,
    InductionLimits limits
)
{
    private readonly List<Tile> _tiles = [];
    private readonly List<TilingFit> _fits = [];
    private int _tries;

    /// <summary>Whether a tiling may have any number of conditions.</summary>
    public bool IsUnbounded { get; init; }

    /// <summary>Whether it gave up a partial tiling because that had as many conditions as are allowed.</summary>
    public bool RanOutOfConditions { get; private set; }

    public List<TilingFit> Run()
    {
        for (int position = 0; position < main.Length; position++)
        {
            Token word = main.Tokens[position];
            if (!frame.IsContent(word))
            {
                continue;
            }

            for (int inGoal = 0; inGoal < goal.Length; inGoal++)
            {
                if (goal.Tokens[inGoal] == word)
                {
                    TryTile(position, new WordOccurrence(goal, inGoal));
                }
            }
        }

        return _fits;
    }

    /// <summary>
    /// Lays the longest tile that matches a content word of the main sentence with the same word in another, and searches on from there.
    /// The run of uncovered content words must start at that word, and the tile must reach its end.
    /// </summary>
    private void TryTile(int position, WordOccurrence other)
    {
        if (IsUncoveredContent(position - 1))
        {
            return;
        }

        int length = MatchForwards(position, other);
        if (IsUncoveredContent(position + length))
        {
            return;
        }

        _tries++;
        if (Exceeds(limits.TilingTries, _tries))
        {
            return;
        }

        int before = MatchBackwards(position, other);
        ReadOnlySpan<Token> text = other.Sentence.Tokens;
        Token[] outside = [.. text[..(other.Position - before)], .. text[(other.Position + length)..]];
        Token[] remainder = Array.FindAll(outside, token => token.IsWord);
        if (IsLikeAllRemainders(remainder))
        {
            _tiles.Add(new Tile(other.Sentence, other.Position - before, new Slice(position - before, before + length), remainder));
            CoverNextWord();
            _tiles.RemoveAt(_tiles.Count - 1);
        }
    }

    /// <summary>How many uncovered tokens the two sentences share from the given word on, counting that word.</summary>
    private int MatchForwards(int position, WordOccurrence other)
    {
        ReadOnlySpan<Token> here = main.Tokens[position..];
        ReadOnlySpan<Token> there = other.Sentence.Tokens[other.Position..];
        int length = 1;
        while (length < Math.Min(here.Length, there.Length) && here[length] == there[length] && !IsCovered(position + length))
        {
            length++;
        }

        return length;
    }

    /// <summary>How many uncovered words the two sentences share just before the given word.</summary>
    private int MatchBackwards(int position, WordOccurrence other)
    {
        int length = 0;
        while (length < Math.Min(position, other.Position))
        {
            Token token = main.Tokens[position - length - 1];
            if (!token.IsWord || token != other.Sentence.Tokens[other.Position - length - 1] || IsCovered(position - length - 1))
            {
                break;
            }

            length++;
        }

        return length;
    }

    private void CoverNextWord()
    {
        int position = 0;
        while (position < main.Length && !IsUncoveredContent(position))
        {
            position++;
        }

        if (position == main.Length)
        {
            RecordFit();
            return;
        }

        int conditions = _tiles.Count - 1;
        if (!isProbe && !IsUnbounded && conditions >= limits.Conditions.Value)
        {
            RanOutOfConditions = true;
            return;
        }

        // A condition has fewer frame words than the sentence that states it.
        int mainFrameWords = frame.CountIn(main);
        foreach (WordOccurrence other in occurrences[main.Tokens[position]])
        {
            if (frame.CountIn(other.Sentence) < mainFrameWords && !other.Sentence.Equals(goal))
            {
                TryTile(position, other);
            }
        }
    }

    private void RecordFit()
    {
        List<Tile> withContent = _tiles.FindAll(tile => tile.Remainder.Any(frame.IsContent));

        // Content in only one remainder is linked to nothing. A condition may have a little, as in "if someone is red then it rains".
        // The goal may have none, because the step would invent it.
        if (withContent is [var only] && (ReferenceEquals(only, _tiles[0]) || Exceeds(limits.UnsharedWords, only.Remainder.Length)))
        {
            return;
        }

        int sharedLength = withContent.Count > 1 ? withContent.Min(tile => tile.Remainder.Length) : 0;
        int slack = withContent.Sum(tile => tile.Remainder.Length - sharedLength);
        _fits.Add(new TilingFit([main, .. _tiles.Skip(1).Select(tile => tile.Sentence)], slack) { Tiles = [.. _tiles] });
    }

    private bool IsLikeAllRemainders(Token[] remainder)
    {
        foreach (Tile tile in _tiles)
        {
            if (!AreAlike(tile.Remainder, remainder))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether one remainder is empty, or is the other without a few words at its ends.</summary>
    private bool AreAlike(Token[] first, Token[] second)
    {
        if (first.Length > second.Length)
        {
            return AreAlike(second, first);
        }

        return first.Length == 0 || (Phrases.Find(second, first) >= 0 && !Exceeds(limits.ExtraWords, second.Length - first.Length));
    }

    /// <summary>False for positions outside the main sentence.</summary>
    private bool IsUncoveredContent(int position) =>
        position >= 0 && position < main.Length && frame.IsContent(main.Tokens[position]) && !IsCovered(position);

    private bool IsCovered(int position)
    {
        foreach (Tile tile in _tiles)
        {
            if (position >= tile.Span.Start && position < tile.Span.End)
            {
                return true;
            }
        }

        return false;
    }

    private bool Exceeds(Limit limit, int count) => isProbe ? count > limit.Value : limit.IsExceededBy(count);
}
