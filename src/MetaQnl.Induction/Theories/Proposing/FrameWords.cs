using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// The words that give sentences their form and carry no content, such as "if" and "then". All other words are content words.
/// No list of them is built in. A content word often passes from an example's assumptions to its goals, because the goals are about what
/// was assumed. So a frame word is one that is common, in assumptions or in provable goals, and yet hardly ever passes.
/// </summary>
internal sealed class FrameWords(ReadOnlySpan<Token> words)
{
    /// <summary>A word is judged only if it could be expected to pass at least this often, and more in a large vocabulary.</summary>
    private const double MinExpectedPasses = 3;

    /// <summary>The share below which something counts as hardly ever happening.</summary>
    private const double RareShare = 0.1;

    private readonly HashSet<Token> _words = [.. words];

    /// <summary>Finds the frame words of some examples. They come in order and as one sentence, which is how they are stored.</summary>
    public static Sentence In(IEnumerable<Example> sample)
    {
        Dictionary<Token, WordCounts> counts = CountWords(sample);

        // Words that nearly always pass, such as "is", are left out of the typical rate, which they would inflate.
        WordCounts[] typical = [.. counts.Values.Where(count => count.Passed < (1 - RareShare) * count.Assumed)];
        double typicalRate = typical.Sum(count => count.Passed) / (typical.Sum(count => count.Assumed) + 1.0);

        // Where each word either always passes or never does, the typical content word is one that always does.
        if (typicalRate == 0 && typical.Length < counts.Count)
        {
            typicalRate = 1 - RareShare;
        }

        // The more words there are, the more of them never pass by mere chance.
        double minExpected = MinExpectedPasses + Math.Log(counts.Count + 1);
        var found = new List<Token>();
        foreach ((Token word, WordCounts count) in counts)
        {
            double expected = Math.Max(typicalRate * count.Assumed, count.Proved);
            if (expected >= minExpected && count.Passed < RareShare * expected)
            {
                found.Add(word);
            }
        }

        return new Sentence([.. found.Order()]);
    }

    public bool Contains(Token token) => _words.Contains(token);

    /// <summary>A special symbol is neither a content word nor a frame word.</summary>
    public bool IsContent(Token token) => token.IsWord && !_words.Contains(token);

    /// <summary>The position of the first content word from the start on, or -1.</summary>
    public int IndexOfContent(ReadOnlySpan<Token> text, int start)
    {
        for (int position = start; position < text.Length; position++)
        {
            if (IsContent(text[position]))
            {
                return position;
            }
        }

        return -1;
    }

    /// <summary>The premise that a variable binds no frame word.</summary>
    public Sentence GuardOn(Token variable) => new([variable, TheorySymbols.Without, .. _words.Order()]);

    public int CountIn(Sentence sentence)
    {
        int count = 0;
        foreach (Token token in sentence.Tokens)
        {
            if (_words.Contains(token))
            {
                count++;
            }
        }

        return count;
    }

    private static Dictionary<Token, WordCounts> CountWords(IEnumerable<Example> sample)
    {
        var counts = new Dictionary<Token, WordCounts>();
        foreach (Example example in sample.Where(example => example.Assumptions.Length > 0))
        {
            Goal[] goals = [.. example.Questions.SelectMany(question => question.Goals)];
            HashSet<Token> asked = WordsOf(goals.Select(goal => goal.Sentence));
            foreach (Token word in WordsOf(example.Assumptions))
            {
                WordCounts count = CountsOf(word);
                count.Assumed++;
                if (asked.Contains(word))
                {
                    count.Passed++;
                }
            }

            foreach (Token word in WordsOf(goals.Where(goal => goal.Provable).Select(goal => goal.Sentence)))
            {
                CountsOf(word).Proved++;
            }
        }

        return counts;

        WordCounts CountsOf(Token word)
        {
            if (!counts.TryGetValue(word, out WordCounts? count))
            {
                count = new WordCounts();
                counts.Add(word, count);
            }

            return count;
        }
    }

    private static HashSet<Token> WordsOf(IEnumerable<Sentence> sentences) =>
        [.. sentences.SelectMany(sentence => sentence.Tokens.ToArray()).Where(token => token.IsWord)];

    private sealed class WordCounts
    {
        /// <summary>The examples that have the word in an assumption.</summary>
        public int Assumed { get; set; }

        /// <summary>The examples that have it in a provable goal.</summary>
        public int Proved { get; set; }

        /// <summary>The examples that have it both in an assumption and in a goal of either kind.</summary>
        public int Passed { get; set; }
    }
}
