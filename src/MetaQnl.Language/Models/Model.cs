using System.Globalization;

namespace MetaQnl.Language;

/// <summary>A line of a model file that only its learner understands.</summary>
internal sealed record Setting(string Name, string[] Values);

/// <summary>Rules and all else that is needed to answer with them.</summary>
internal sealed record Model(Vocabulary Vocabulary, TaskKind Task, TextMode Text, IReadOnlyList<Rule> Rules, Precedence Precedence)
{
    public const int DefaultMaxDepth = 32;

    /// <summary>A grammar spends a step on each skipped word, and its chart does not grow with the depth.</summary>
    public const int DefaultGrammarDepth = 256;

    /// <summary>The depth limit that it was trained with, and answers with unless told otherwise.</summary>
    public int MaxDepth { get; init; } = DefaultMaxDepth;

    public Declarations Declarations { get; init; } = Declarations.None;

    /// <summary>How many training questions each rule helped to answer rightly, where that is known.</summary>
    public IReadOnlyDictionary<Rule, long> Support { get; init; } = new Dictionary<Rule, long>();

    /// <summary>How often each rule is right, where its learner says.</summary>
    public IReadOnlyDictionary<Rule, double> Confidence { get; init; } = new Dictionary<Rule, double>();

    /// <summary>Null unless the model is a grammar, whose answers are ranked by weights and not by precedence.</summary>
    public Weights? Weights { get; init; }

    /// <summary>Null unless the model has string rules.</summary>
    public StringRanking? Strings { get; init; }

    /// <summary>Null unless outputs are read in another way than inputs.</summary>
    public TextMode? OutputText { get; init; }

    /// <summary>The names of the input columns, if there are several.</summary>
    public string[] Columns { get; init; } = [];

    public FormDirection Direction { get; init; }

    public IReadOnlyList<Setting> Settings { get; init; } = [];

    /// <summary>Whether the names of the <see cref="TheorySymbols"/> stand for them in its rules and proofs.</summary>
    public bool HasTheorySymbols() => Task.HasQueries || (TheoryRules.AreAllowedIn(Task) && TheoryRules.NeedFormat5(Rules));

    public Tokenisation Tokenisation => new(Text, OutputText ?? Text, IsExact: Strings is not null, Math.Max(1, Columns.Length));

    public int Symbols => Rules.Sum(rule => rule.Symbols);

    public IEnumerable<string> Values(string setting) => Settings.Where(each => each.Name == setting).SelectMany(each => each.Values);

    public bool IsFrom(string learner) => Values("learner").Contains(learner);

    /// <summary>The value of a learner's setting, which must be a whole number that is at least 1.</summary>
    public int Number(string setting, int max)
    {
        string? text = Values(setting).FirstOrDefault();
        if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) || number < 1 || number > max)
        {
            throw new InputException($"the model's @{setting} must be a whole number from 1 to {max}");
        }

        return number;
    }

    /// <summary>Tokens as text again, without escapes.</summary>
    public string Plain(ReadOnlySpan<Token> tokens) => Plain(tokens, Text);

    /// <summary>The same for the output of a pair.</summary>
    public string PlainOutput(ReadOnlySpan<Token> tokens) => Plain(tokens, OutputText ?? Text);

    private static string TrimCells(string row)
    {
        IEnumerable<string> cells = row.Split(Characters.ColumnSeparator).Select(cell => cell.Trim(' '));
        return string.Join(Characters.ColumnSeparator, cells);
    }

    private string Plain(ReadOnlySpan<Token> tokens, TextMode mode)
    {
        if (Strings is not null && Characters.LeadingCount(tokens) == tokens.Length)
        {
            return Characters.Text(tokens);
        }

        if (mode == TextMode.Terms && Term.Of(tokens) is { } term)
        {
            return PlainTerm(term);
        }

        string text = JoinWords(tokens, mode);
        return Columns.Length > 1 ? TrimCells(text) : text;
    }

    private string PlainTerm(Term term)
    {
        if (!Task.HasObjects)
        {
            return term.ToText(Vocabulary.Plain);
        }

        string[] arguments = Array.ConvertAll(term.Arguments, argument => argument.ToText(Vocabulary.Plain));
        return FactText.Write(Vocabulary.Plain(term.Head), arguments);
    }

    private string JoinWords(ReadOnlySpan<Token> tokens, TextMode mode)
    {
        IEnumerable<string> words = tokens.ToArray().Select(Vocabulary.Plain).Where(word => word.Length > 0);
        if (mode == TextMode.Punctuation)
        {
            return Punctuation.Join(words);
        }

        if (mode.HasSentenceMarks)
        {
            return SentenceMarks.Join(words);
        }

        bool areCharacters = mode == TextMode.Characters || Strings is not null;
        return string.Join(areCharacters ? "" : " ", words);
    }
}
