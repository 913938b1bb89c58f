using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Finds the phrases of several words that act as one word, such as "red square" beside "triangle". Such a name either has words that
/// never part, or takes the place of a single word both in goals and in assumptions.
/// </summary>
internal static class Names
{
    private const int MaxLength = 4;

    /// <summary>So many phrases that differ in one word are a construction, such as "not red" and "not big", and no names.</summary>
    private const int MinFamily = 3;

    private const int MinContexts = 2;

    /// <param name="assumptions">Without repeats.</param>
    /// <param name="goals">Without repeats.</param>
    public static HashSet<Sentence> In(Sentence[] assumptions, Sentence[] goals)
    {
        Dictionary<Sentence, HashSet<Token>> inGoals = Alternations(goals);
        Dictionary<Sentence, HashSet<Token>> inAssumptions = Alternations(assumptions);
        Sentence[] candidates = [.. inGoals.Keys.Where(inAssumptions.ContainsKey)];
        HashSet<Token> singles = [.. candidates.SelectMany(phrase => inAssumptions[phrase])];
        Dictionary<ulong, int> familySizes = candidates.SelectMany(phrase => Families(phrase, singles)).CountBy(key => key).ToDictionary();

        IEnumerable<Sentence> names = candidates.Where(phrase => Families(phrase, singles).All(key => familySizes[key] < MinFamily));
        return [.. names, .. InseparablePairs([.. assumptions, .. goals])];
    }

    /// <summary>A key for the sentence with a gap in place of some of its words.</summary>
    public static ulong ContextOf(ReadOnlySpan<Token> sentence, int start, int length) =>
        Phrases.Mix(Phrases.Mix(sentence[..start].StableHash(), (ulong)start), sentence[(start + length)..].StableHash());

    private static IEnumerable<ulong> Families(Sentence phrase, HashSet<Token> singles) =>
        Enumerable.Range(0, phrase.Length).Where(at => singles.Contains(phrase.Tokens[at])).Select(at => ContextOf(phrase, at, 1));

    /// <summary>Each phrase that stands where single words do in otherwise equal sentences, with those words.</summary>
    private static Dictionary<Sentence, HashSet<Token>> Alternations(Sentence[] sentences)
    {
        sentences = Array.FindAll(sentences, sentence => sentence.Length <= Wordings.MaxLength);
        ILookup<ulong, Token> wordsByContext = sentences
            .SelectMany(WordOccurrence.AllIn)
            .Where(word => word.Token.IsWord)
            .ToLookup(word => ContextOf(word.Sentence, word.Position, 1), word => word.Token);

        var found = new List<(Sentence Phrase, Token[] Words)>();
        foreach (Sentence sentence in sentences)
        {
            for (int start = 0; start < sentence.Length; start++)
            {
                for (int length = 2; length <= MaxLength && start + length <= sentence.Length; length++)
                {
                    Token first = sentence.Tokens[start];
                    Token last = sentence.Tokens[start + length - 1];
                    Token[] words = [.. wordsByContext[ContextOf(sentence, start, length)].Where(word => word != first && word != last)];
                    if (words.Length > 0 && sentence.Tokens.Slice(start, length).ToArray().All(token => token.IsWord))
                    {
                        found.Add((Sentence.Of(sentence.Tokens.Slice(start, length)), words));
                    }
                }
            }
        }

        return found
            .GroupBy(entry => entry.Phrase)
            .Where(contexts => contexts.Count() >= MinContexts)
            .ToDictionary(contexts => contexts.Key, contexts => contexts.SelectMany(entry => entry.Words).ToHashSet());
    }

    /// <summary>Two words of which neither ever stands without the other.</summary>
    private static IEnumerable<Sentence> InseparablePairs(Sentence[] sentences)
    {
        WordOccurrence[] words = [.. sentences.SelectMany(WordOccurrence.AllIn).Where(word => word.Token.IsWord)];
        Dictionary<Token, int> counts = words.CountBy(word => word.Token).ToDictionary();
        IEnumerable<KeyValuePair<Sentence, int>> pairs = words
            .Where(word => word.Position + 1 < word.Sentence.Length && word.Sentence.Tokens[word.Position + 1].IsWord)
            .CountBy(word => Sentence.Of(word.Sentence.Tokens.Slice(word.Position, 2)));
        return pairs
            .Where(pair => pair.Value >= MinContexts && pair.Key.Tokens.ToArray().All(word => counts[word] == pair.Value))
            .Select(pair => pair.Key);
    }
}
