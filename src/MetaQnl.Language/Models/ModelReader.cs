namespace MetaQnl.Language;

/// <summary>
/// Reads one <see cref="ModelFile"/>, a line at a time. It reads the rules itself, and hands every other line to the reader for its
/// kind: <see cref="CommentReader"/>, <see cref="SettingReader"/>, <see cref="WeightReader"/> or <see cref="StringModelReader"/>.
/// Faults carry their line and column.
/// </summary>
internal sealed class ModelReader
{
    private readonly string _file;
    private readonly List<Rule> _rules = [];
    private readonly CommentReader _comments = new();
    private readonly WeightReader _weights = new();
    private readonly SettingReader _settings;
    private long _symbols;

    /// <summary>A file of bare rules has the newest.</summary>
    private int _format = ModelFile.FormatVersion;

    public ModelReader(string file)
    {
        _file = file;
        var defaults = new Model(new Vocabulary(), TaskKind.Entailment, TextMode.Verbatim, _rules, Precedence.None);
        _settings = new SettingReader(defaults, _weights);
    }

    /// <summary>Whether the file may be just rules, with no <c>@format</c>.</summary>
    public bool AllowsBareRules { get; init; }

    /// <summary>The task that the rules are to serve, if that is not the file's own.</summary>
    public TaskKind? TaskOfRun { get; init; }

    /// <summary>Where each rule stands.</summary>
    public List<Place> Places { get; } = [];

    private bool ReadsTheorySymbols => _format >= TheoryRules.FirstFormat;

    private Vocabulary Vocabulary => _settings.Model.Vocabulary;

    /// <summary>Whether the lines read so far have this setting.</summary>
    public bool HasSetting(string setting) => _settings.Names.Contains(setting);

    public Model Read(IEnumerable<string> lines)
    {
        foreach ((int index, string line) in lines.Index())
        {
            var place = new Place(_file, index + 1);
            try
            {
                ReadLine(line, place);
            }
            catch (InputException fault)
            {
                throw fault.At(place);
            }
        }

        Model model = _settings.ToModel() with
        {
            Support = _comments.Support,
            Confidence = _comments.Confidence,
            Weights = _weights.ToWeights(),
        };
        if (FaultOf(model) is { } cause)
        {
            throw new InputException(cause, new Place(_file));
        }

        bool impliesPairs = !HasSetting(SettingNames.Task) && _rules.Exists(rule => rule.Conclusion.Contains(Token.MapsTo));
        if (impliesPairs)
        {
            model = model with { Task = TaskKind.Pairs };
        }

        // The task may be set below the rules, so only now is it known whether they suit it.
        bool hasPlainRules = model.Strings is null && model.Weights is null;
        TaskKind task = TaskOfRun ?? model.Task;
        if (ReadsTheorySymbols && hasPlainRules && TheoryValidity.FaultOf(_rules, Places, task, Vocabulary) is { } refusal)
        {
            throw refusal;
        }

        return model;
    }

    private void ReadLine(string line, Place place)
    {
        LineItem first = NotationReader.Items(line).FirstOrDefault();
        if (first.Text is null or ['#', ..])
        {
            _comments.Read(line, first.Column);
            return;
        }

        if (_settings.Names.Count == 0 && first.Text != SettingNames.Format && !AllowsBareRules)
        {
            throw new InputException("this is not a model file, which starts with '@format 1'");
        }

        if (first.Text[0] == '@')
        {
            ReadSetting(line, first);
        }
        else
        {
            ReadRule(line, first.Column);
            Places.Add(place);
        }
    }

    private void ReadSetting(string line, LineItem name)
    {
        if (_settings.Strings is { } strings && name.Text != SettingNames.Exclusive)
        {
            if (!StringModelReader.Reads(name.Text))
            {
                throw name.Fault($"{Spelling.Quote(name.Text)} cannot stand below {StringModelNotation.Strings}");
            }

            strings.Read(line, _rules.Count);
        }
        else if (WeightReader.Reads(name.Text))
        {
            _weights.Read(NotationReader.AllItems(line), Vocabulary, _rules.Count);
        }
        else
        {
            _settings.Read(line, name);
        }

        if (name.Text == SettingNames.Format)
        {
            _format = NotationReader.AllItems(line)[1].ToNumber(ModelFile.FormatVersion);
        }
    }

    private void ReadRule(string line, int column)
    {
        TaskKind task = TaskOfRun ?? _settings.Model.Task;
        var reader = new NotationReader(Vocabulary) { ReadsTheorySymbols = ReadsTheorySymbols, HasFixedTokens = task.HasFixedTokens };
        Rule rule = reader.ReadRule(line);
        bool isOfTheory = TheoryRules.AreAllowedIn(task) && !_weights.IsWeighted && !TheoryRules.IsAboutText(rule);
        if (!isOfTheory && TheoryRules.HasTheorySymbol(rule))
        {
            throw new InputException(TheoryValidity.OnlyInTheories(rule)) { Column = column };
        }

        if (_settings.Strings is { } strings)
        {
            strings.Add(rule);
        }
        else if (_weights.IsWeighted)
        {
            _weights.Add(rule, _rules.Count, column);
        }
        else if (FaultOf(rule, isOfTheory) is { } cause)
        {
            throw new InputException(cause) { Column = column };
        }

        _comments.Add(rule);
        _rules.Add(rule);
        _symbols += rule.Symbols;
        if (_symbols > InputLimits.MaxModelSymbols)
        {
            throw new InputException($"a model has at most {InputLimits.MaxModelSymbols} symbols");
        }
    }

    private string? FaultOf(Rule rule, bool isOfTheory) =>
        isOfTheory && ReadsTheorySymbols ? TheoryValidity.FaultOf(rule) : Validity.FaultOf(rule) ?? TermFaultOf(rule);

    /// <summary>In a model of terms, all that stands between special symbols must be a term, or the rule would never match.</summary>
    private string? TermFaultOf(Rule rule)
    {
        if (_settings.Model.Text != TextMode.Terms)
        {
            return null;
        }

        for (int sentence = 0; sentence <= rule.PremiseCount; sentence++)
        {
            ReadOnlySpan<Token> rest = rule[sentence];
            while (!rest.IsEmpty)
            {
                ReadOnlySpan<Token> part = rest[..rest.SegmentLength()];
                if (!part.IsEmpty && Term.Of(part) is null)
                {
                    return $"{Spelling.Quote(Vocabulary.Write(part))} is not a term; "
                        + "put spaces around every mark and brackets around every connective, as in: hold ( ( p -> q ) )";
                }

                // Passes the part, and the symbol after it if there is one.
                rest = rest[Math.Min(rest.Length, part.Length + 1)..];
            }
        }

        return null;
    }

    /// <summary>What is wrong with the file as a whole, or null if nothing is.</summary>
    private string? FaultOf(Model model)
    {
        if (model.Strings is null && (model.Text == TextMode.Runs || model.OutputText is TextMode.Runs or TextMode.Terms))
        {
            return $"only a model with {StringModelNotation.Strings} has runs, and no output has terms";
        }

        if (model.Weights is not null && (!model.Task.HasOutputs || model.Precedence.Levels.Count > 0))
        {
            return "a model with weights needs '@task pairs', and has no @precedence";
        }

        return _settings.Names.Count == 0 && _rules.Count == 0 ? "the model file is empty" : null;
    }
}
