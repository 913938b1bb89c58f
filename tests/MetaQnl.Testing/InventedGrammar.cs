namespace MetaQnl.Testing;

internal sealed record InventedPair(string Input, string Output)
{
    /// <summary>The pair as a line of a tab-separated file.</summary>
    public string Line => $"{Input}\t{Output}";
}

/// <summary>
/// A random grammar of pairs, for testing a learner on data that it was not designed around. No word of an input is spelled
/// like one of an output.
/// </summary>
/// <remarks>
/// An input has one meaning. Every word has one role, and a keyword fixes its number of operands, so inputs read like Polish
/// notation from the keywords' end. A keyword that follows its first operand follows a single word. Operators that share a
/// keyword differ in the class of an operand, and a phrase's class can be told from the phrase alone.
/// </remarks>
internal sealed class InventedGrammar
{
    private const int NameClass = 0;
    private const int SentenceClass = -1;
    private const int MaxFailedDraws = 10_000;
    private const string Consonants = "bdfgklmnprstvz";
    private const string Vowels = "aeiou";

    private readonly InventedGrammarOptions _options;
    private readonly Random _random;
    private readonly HashSet<string> _spellings = [];
    private readonly List<Entry> _lexicon = [];
    private readonly List<Operator> _operators = [];
    private readonly List<string> _fillers = [];

    public InventedGrammar(InventedGrammarOptions options)
    {
        Validate(options);
        _options = options;
        _random = new Random(options.Seed);
        for (int index = 0; index < options.LexiconSize; index++)
        {
            _lexicon.Add(new Entry(NewWord(), NewWord(), index % options.Classes));
        }

        for (int index = 0; index < options.SentenceOperators; index++)
        {
            _operators.Add(NewOperator(SentenceClass));
        }

        for (int index = 0; index < options.PhraseOperators; index++)
        {
            int phraseClass = options.Classes == 1 ? 0 : 1 + (index % (options.Classes - 1));
            _operators.Add(NewOperator(phraseClass));
        }

        AddOverloads();
        for (int index = 0; index < options.Fillers; index++)
        {
            _fillers.Add(NewWord());
        }
    }

    /// <summary>One for each word of the lexicon, operator and filler.</summary>
    public int RuleCount => _lexicon.Count + _operators.Count + _fillers.Count;

    /// <summary>
    /// Draws pairs with distinct inputs. Training uses the words of a class about equally often. A test pair has only words
    /// that occur in <see cref="InventedGrammarOptions.MinOccurrences"/> training pairs.
    /// </summary>
    /// <exception cref="InvalidOperationException">The grammar does not have so many inputs.</exception>
    public (List<InventedPair> Training, List<InventedPair> Test) Split(int trainingCount, int testCount)
    {
        var inputs = new HashSet<string>();
        List<Phrase> training = DrawDistinct(trainingCount, _lexicon, inputs, _ => true);
        HashSet<string> familiar =
        [
            .. training
                .SelectMany(phrase => phrase.Words.Concat(phrase.Symbols).Distinct())
                .CountBy(word => word)
                .Where(count => count.Value >= _options.MinOccurrences)
                .Select(count => count.Key),
        ];
        List<Entry> familiarEntries = _lexicon.FindAll(entry => familiar.Contains(entry.Word));
        List<Phrase> test = DrawDistinct(
            testCount,
            familiarEntries,
            inputs,
            phrase => familiar.IsSupersetOf(phrase.Words) && familiar.IsSupersetOf(phrase.Symbols)
        );
        return (training.ConvertAll(ToPair), test.ConvertAll(ToPair));
    }

    /// <summary>Draws pairs independently of each other, so that an input may come several times.</summary>
    public List<InventedPair> Sample(int count)
    {
        Deck[] decks = DecksOf(_lexicon);
        return [.. Enumerable.Range(0, count).Select(_ => ToPair(Draw(SentenceClass, 0, decks)))];
    }

    private static void Validate(InventedGrammarOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Classes, options.Overloads > 0 ? 2 : 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.LexiconSize, options.Classes);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.SentenceOperators, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.MinOperands, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.MaxOperands, options.MinOperands);
    }

    private InventedPair ToPair(Phrase phrase)
    {
        IEnumerable<string> words = phrase.Words;
        if (_options.KeywordPosition == KeywordPosition.Last)
        {
            words = words.Reverse();
        }

        return new InventedPair(string.Join(' ', words), phrase.Output);
    }

    private List<Phrase> DrawDistinct(int count, List<Entry> entries, HashSet<string> inputs, Func<Phrase, bool> isAllowed)
    {
        var phrases = new List<Phrase>();
        if (count == 0)
        {
            return phrases;
        }

        Deck[] decks = DecksOf(entries);
        int failures = 0;
        while (phrases.Count < count)
        {
            Phrase phrase = Draw(SentenceClass, 0, decks);
            if (phrase.Words.Count <= _options.MaxInputWords && isAllowed(phrase) && inputs.Add(string.Join(' ', phrase.Words)))
            {
                phrases.Add(phrase);
                failures = 0;
            }
            else if (++failures == MaxFailedDraws)
            {
                throw new InvalidOperationException($"The grammar gave only {phrases.Count} of {count} distinct inputs.");
            }
        }

        return phrases;
    }

    private Deck[] DecksOf(List<Entry> entries) =>
        [.. Enumerable.Range(0, _options.Classes).Select(number => new Deck([.. entries.Where(entry => entry.Class == number)], _random))];

    private Phrase Draw(int phraseClass, int depth, Deck[] decks)
    {
        List<Operator> choices = _operators.FindAll(choice => choice.Class == phraseClass);
        bool mayNest = choices.Count > 0 && depth < _options.MaxDepth;
        Phrase phrase;
        if (phraseClass == SentenceClass || (mayNest && _random.NextDouble() < _options.NestingChance))
        {
            Operator chosen = choices[_random.Next(choices.Count)];
            phrase = Apply(chosen, Array.ConvertAll(chosen.OperandClasses, operandClass => Draw(operandClass, depth + 1, decks)));
        }
        else
        {
            Entry entry = decks[phraseClass].Deal();
            phrase = new Phrase([entry.Word], [entry.Symbol], entry.Symbol);
        }

        if (_fillers.Count > 0 && _random.NextDouble() < _options.FillerChance)
        {
            phrase.Words.Insert(0, _fillers[_random.Next(_fillers.Count)]);
        }

        return phrase;
    }

    private Phrase Apply(Operator chosen, Phrase[] operands)
    {
        var words = new List<string>();
        for (int index = 0; index < operands.Length; index++)
        {
            if (chosen.Separators[index] is { } separator)
            {
                words.Add(separator);
            }

            words.AddRange(operands[index].Words);
        }

        words.Insert(chosen.IsInfix ? operands[0].Words.Count : 0, chosen.Keyword);
        IEnumerable<string> arguments = chosen.OutputOrder.Select(index => operands[index].Output);
        string output = _options.IsBracketed
            ? $"{chosen.Symbol}({string.Join(", ", arguments)})"
            : $"{chosen.Symbol} {string.Join(' ', arguments)}";
        return new Phrase(words, [chosen.Symbol, .. operands.SelectMany(operand => operand.Symbols)], output);
    }

    private Operator NewOperator(int phraseClass)
    {
        int operands = _options.MinOperands + (_operators.Count % (_options.MaxOperands - _options.MinOperands + 1));
        var classes = new int[operands];
        var separators = new string?[operands];
        for (int index = 0; index < operands; index++)
        {
            // The first slots take the classes in turn, so that few operators are enough to use them all.
            classes[index] = index == 0 ? _operators.Count % _options.Classes : _random.Next(_options.Classes);
            if (index > 0 && _random.NextDouble() < _options.SeparatorChance)
            {
                separators[index] = NewWord();
            }
        }

        bool isInfix = _options.KeywordPosition == KeywordPosition.Mixed && _options.Classes > 1 && classes[0] == NameClass;
        return new Operator(NewWord(), NewWord(), phraseClass, classes, separators, NewOutputOrder(operands), isInfix);
    }

    private void AddOverloads()
    {
        List<Operator> originals = _operators.FindAll(original => !original.IsInfix);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(_options.Overloads, originals.Count);
        foreach (Operator original in originals.Take(_options.Overloads))
        {
            int[] classes = [.. original.OperandClasses];
            classes[0] = (classes[0] + 1) % _options.Classes;
            _operators.Add(original with { Symbol = NewWord(), OperandClasses = classes, OutputOrder = NewOutputOrder(classes.Length) });
        }
    }

    private int[] NewOutputOrder(int operands)
    {
        int[] order = [.. Enumerable.Range(0, operands)];
        if (_options.PermutesOperands)
        {
            _random.Shuffle(order);
        }

        return order;
    }

    private string NewWord()
    {
        while (true)
        {
            string word = "";
            for (int syllables = _random.Next(2, 4); syllables > 0; syllables--)
            {
                word += $"{Consonants[_random.Next(Consonants.Length)]}{Vowels[_random.Next(Vowels.Length)]}";
            }

            if (_spellings.Add(word))
            {
                return word;
            }
        }
    }

    private sealed record Entry(string Word, string Symbol, int Class);

    /// <param name="Separators">The word before each operand, or null.</param>
    /// <param name="OutputOrder">The operands' numbers in the order of the output.</param>
    private sealed record Operator(
        string Keyword,
        string Symbol,
        int Class,
        int[] OperandClasses,
        string?[] Separators,
        int[] OutputOrder,
        bool IsInfix
    );

    /// <param name="Symbols">The words of the output.</param>
    private sealed record Phrase(List<string> Words, List<string> Symbols, string Output);

    /// <summary>Gives the words of one class in a random order, and each once before any comes again.</summary>
    private sealed class Deck(Entry[] entries, Random random)
    {
        private int _remaining;

        public Entry Deal()
        {
            if (entries.Length == 0)
            {
                throw new InvalidOperationException("No word of one class occurs often enough in training. Draw more training pairs.");
            }

            if (_remaining == 0)
            {
                random.Shuffle(entries);
                _remaining = entries.Length;
            }

            return entries[--_remaining];
        }
    }
}
