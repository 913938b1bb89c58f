using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Plain matching for a <see cref="ReferenceClosure"/>, and the limits of that closure. Bindings are an array with the phrase of each
/// variable, or null for one that is not bound. It remembers which of the sentences so far match each pattern.
/// </summary>
internal sealed class ReferenceMatcher
{
    public const int MaxSentences = 100_000;

    /// <summary>More than a prover has, since all is worked out many times. One unit is about one token compared or written.</summary>
    public const long MaxWork = 200_000_000;

    /// <summary>The work that is counted for each set of bindings that is kept. This bounds their memory.</summary>
    private const int WorkPerMatch = 32;

    private readonly OrderedDictionary<Sentence, bool> _sentences = [];
    private readonly Dictionary<Sentence, PatternMatches> _byPattern = [];
    private long _work;

    public void Add(Sentence[] sentences)
    {
        foreach (Sentence sentence in sentences)
        {
            _sentences.TryAdd(sentence, value: true);
        }

        if (_sentences.Count > MaxSentences)
        {
            throw Exceeded($"{MaxSentences:N0} sentences");
        }
    }

    /// <summary>The pattern with its bound variables replaced.</summary>
    public Sentence Fill(ReadOnlySpan<Token> pattern, Token[]?[] phrases)
    {
        var tokens = new List<Token>();
        foreach (Token token in pattern)
        {
            if (token.IsVariable && phrases[token.VariableIndex] is { } phrase)
            {
                tokens.AddRange(phrase);
            }
            else
            {
                tokens.Add(token);
            }
        }

        Spend(tokens.Count);
        if (tokens.Count > InputLimits.MaxSentenceTokens)
        {
            throw Exceeded($"a sentence of {InputLimits.MaxSentenceTokens:N0} tokens");
        }

        return new Sentence([.. tokens]);
    }

    /// <summary>Every way to extend the bindings so that the pattern becomes the sentence.</summary>
    public List<Token[]?[]> Matches(ReadOnlySpan<Token> pattern, ReadOnlySpan<Token> sentence, Token[]?[] phrases)
    {
        var found = new List<Token[]?[]>();
        Match(pattern, sentence, phrases, found);
        return found;
    }

    /// <summary>Every way to extend the bindings so that the pattern becomes one of the facts.</summary>
    public IEnumerable<Token[]?[]> Extensions(Sentence pattern, Token[]?[] phrases, HashSet<Sentence> facts)
    {
        Sentence filled = Fill(pattern, phrases);
        if (filled.Tokens.IsConcrete)
        {
            return facts.Contains(filled) ? [phrases] : [];
        }

        return MatchesOf(filled).Where(match => facts.Contains(match.Sentence)).Select(match => Merge(phrases, match.Phrases));
    }

    /// <summary>The instances of a pattern among all the sentences that have been added.</summary>
    public IEnumerable<Sentence> InstancesOf(Sentence pattern) => MatchesOf(pattern).Select(match => match.Sentence);

    private static InputException Exceeded(string limit) => new($"the search for sentences that block them was cut off at {limit}");

    private Token[]?[] Merge(Token[]?[] phrases, Token[]?[] more)
    {
        Spend(WorkPerMatch);
        return [.. phrases.Select((phrase, variable) => phrase ?? more.ElementAtOrDefault(variable))];
    }

    private List<(Sentence Sentence, Token[]?[] Phrases)> MatchesOf(Sentence pattern)
    {
        if (!_byPattern.TryGetValue(pattern, out PatternMatches? known))
        {
            known = new PatternMatches();
            _byPattern[pattern] = known;
        }

        var unbound = new Token[]?[pattern.Tokens.VariableCount];
        for (; known.SentencesTried < _sentences.Count; known.SentencesTried++)
        {
            Sentence sentence = _sentences.GetAt(known.SentencesTried).Key;
            foreach (Token[]?[] phrases in Matches(pattern, sentence, unbound))
            {
                known.Found.Add((sentence, phrases));
            }
        }

        Spend(known.Found.Count);
        return known.Found;
    }

    private void Match(ReadOnlySpan<Token> pattern, ReadOnlySpan<Token> text, Token[]?[] phrases, List<Token[]?[]> found)
    {
        Spend(1);
        while (pattern is [var first, ..] && (!first.IsVariable || phrases[first.VariableIndex] is not null))
        {
            ReadOnlySpan<Token> expected = first.IsVariable ? phrases[first.VariableIndex] : pattern[..1];
            if (text.Length < expected.Length || !text[..expected.Length].Same(expected))
            {
                return;
            }

            pattern = pattern[1..];
            text = text[expected.Length..];
        }

        if (pattern.IsEmpty)
        {
            if (text.IsEmpty)
            {
                Spend(WorkPerMatch);
                found.Add([.. phrases]);
            }

            return;
        }

        int variable = pattern[0].VariableIndex;
        for (int length = 1; length <= text.Length && text[length - 1].IsWord; length++)
        {
            Spend(length);
            phrases[variable] = [.. text[..length]];
            Match(pattern[1..], text[length..], phrases, found);
        }

        phrases[variable] = null;
    }

    private void Spend(long work)
    {
        _work += work;
        if (_work > MaxWork)
        {
            throw Exceeded($"{MaxWork:N0} units of work");
        }
    }

    private sealed class PatternMatches
    {
        public List<(Sentence Sentence, Token[]?[] Phrases)> Found { get; } = [];

        public int SentencesTried { get; set; }
    }
}
