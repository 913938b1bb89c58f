namespace MetaQnl.Language;

/// <summary>
/// Finds the words that another word could be a form of, by their spelling alone. Two words are alike if they differ only in case, in
/// a short ending, or by one typing error. It knows no language's endings.
/// </summary>
internal sealed class FormIndex
{
    /// <summary>The letters that two words must share before their endings.</summary>
    private const int MinStem = 4;

    private const int MaxEnding = 2;

    /// <summary>Among shorter words, one changed letter too often gives another word.</summary>
    private const int MinTypoLength = 5;

    /// <summary>A typing error counts as further away than any ending.</summary>
    private const int TypoDistance = MaxEnding + 1;

    /// <summary>Only words that start with the same letters are compared.</summary>
    private const int KeyLength = 2;

    private readonly Dictionary<string, List<(string Spelling, Token Word)>> _byStart = new(StringComparer.Ordinal);

    /// <summary>Numbers, codes and short words have no forms.</summary>
    public static bool CanHaveForms(string word) => word.Length >= MinStem && !word.Any(char.IsDigit) && char.IsLetter(word[0]);

    public void Add(string spelling, Token word)
    {
        if (CanHaveForms(spelling))
        {
            spelling = spelling.ToUpperInvariant();
            _byStart.TryAdd(spelling[..KeyLength], []);
            _byStart[spelling[..KeyLength]].Add((spelling, word));
        }
    }

    /// <summary>The words that are alike, the nearest first, and otherwise in the order in which they were added.</summary>
    public IEnumerable<Token> Alike(string spelling, bool allowsTypo)
    {
        spelling = spelling.ToUpperInvariant();
        if (!CanHaveForms(spelling) || !_byStart.TryGetValue(spelling[..KeyLength], out List<(string Spelling, Token Word)>? entries))
        {
            return [];
        }

        return entries
            .Select(entry => (entry.Word, Distance: DistanceOf(spelling, entry.Spelling)))
            .Where(entry => entry.Distance <= (allowsTypo ? TypoDistance : MaxEnding))
            .OrderBy(entry => entry.Distance)
            .Select(entry => entry.Word);
    }

    private static int DistanceOf(ReadOnlySpan<char> left, ReadOnlySpan<char> right)
    {
        int stem = left.CommonPrefixLength(right);
        int ending = Math.Max(left.Length, right.Length) - stem;
        if (stem >= MinStem && ending <= MaxEnding)
        {
            return ending;
        }

        bool isLongEnough = Math.Min(left.Length, right.Length) >= MinTypoLength;
        return isLongEnough && IsTypo(left[stem..], right[stem..]) ? TypoDistance : int.MaxValue;
    }

    /// <summary>Whether two texts differ by a letter that is added, dropped or changed, or by two letters that changed places.</summary>
    private static bool IsTypo(ReadOnlySpan<char> left, ReadOnlySpan<char> right)
    {
        while (!left.IsEmpty && !right.IsEmpty && left[^1] == right[^1])
        {
            left = left[..^1];
            right = right[..^1];
        }

        bool isSwap = left.Length == 2 && right.Length == 2 && left[0] == right[1] && left[1] == right[0];
        return isSwap || Math.Max(left.Length, right.Length) <= 1;
    }
}
