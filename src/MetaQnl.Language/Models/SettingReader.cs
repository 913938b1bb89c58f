namespace MetaQnl.Language;

/// <summary>
/// Reads the settings of one model file into a model. Some settings change how later lines become tokens, so it also checks that those
/// stand above every line that they would affect.
/// </summary>
/// <param name="defaults">The model of a file without settings. Its list of rules grows as the file is read.</param>
/// <param name="weights">The reader of the same file's weights.</param>
internal sealed class SettingReader(Model defaults, WeightReader weights)
{
    private readonly HashSet<string> _names = new(StringComparer.Ordinal);
    private readonly List<Setting> _ofLearner = [];
    private readonly List<PrecedenceLevel> _levels = [];
    private readonly List<Sentence[]> _exclusive = [];
    private readonly List<Sentence> _asked = [];
    private int _format = 1;

    /// <summary>The model so far, without the settings that are lists. <see cref="ToModel"/> adds those.</summary>
    public Model Model { get; private set; } = defaults;

    /// <summary>The names of the settings read so far.</summary>
    public IReadOnlySet<string> Names => _names;

    /// <summary>Null until <c>@strings</c> has been read.</summary>
    public StringModelReader? Strings { get; private set; }

    private bool HasRulesOrPrecedence => Model.Rules.Count > 0 || _levels.Count > 0;

    public Model ToModel() =>
        Model with
        {
            Text = MeaningOf(Model.Text),
            OutputText = Model.OutputText is { } output ? MeaningOf(output) : null,
            Precedence = new Precedence(_levels),
            Declarations = new Declarations([.. _exclusive], [.. _asked]),
            Settings = _ofLearner,
            Strings = Strings?.ToRanking(),
        };

    /// <param name="name">The line's first item.</param>
    public void Read(string line, LineItem name)
    {
        if (!_names.Add(name.Text) && !SettingNames.MayRepeat(name.Text))
        {
            throw name.Fault($"{name.Text} is set twice");
        }

        bool hasQuotes = Strings is not null || name.Text == StringModelNotation.Strings;
        List<LineItem> values = NotationReader.AllItems(line, hasQuotes)[1..];
        switch (name.Text)
        {
            case SettingNames.Precedence when values.Count > 0:
                ReadPrecedence(values);
                break;
            case SettingNames.Exclusive:
                _exclusive.Add([.. ReadDeclaration(name, values)]);
                break;
            case SettingNames.Asked:
                _asked.AddRange(ReadDeclaration(name, values));
                break;
            case SettingNames.Columns:
                ReadColumns(name, values);
                break;
            case SettingNames.Quoted:
                ReadQuoted(name, values);
                break;
            case StringModelNotation.Strings:
                ReadStrings(name, values);
                break;
            case string text when SettingNames.IsOfLearner(text):
                _ofLearner.Add(new Setting(text[1..], [.. values.Select(LineItems.ToWord)]));
                break;
            default:
                ReadSingleValue(name, values);
                break;
        }
    }

    private TextMode MeaningOf(TextMode named) => _format > ModelFile.LastFormatOfLegacyEnglish ? named : named.Legacy;

    private void ReadFormat(LineItem value)
    {
        _format = value.ToNumber(int.MaxValue);
        if (_format > ModelFile.FormatVersion)
        {
            throw new InputException(
                $"the model has format {value.Text}, and this program reads up to {ModelFile.FormatVersion}; upgrade metaqnl"
            );
        }
    }

    private static void CheckCount(LineItem name, List<LineItem> values, int maxCount)
    {
        if (values.Count > maxCount)
        {
            throw values[^1].Fault($"{name.Text} has too many values");
        }
    }

    private void ReadSingleValue(LineItem name, List<LineItem> values)
    {
        if (values is not [var value])
        {
            throw name.Fault($"{name.Text} takes one value");
        }

        switch (name.Text)
        {
            case SettingNames.Format:
                ReadFormat(value);
                break;
            case SettingNames.Task:
                ReadTask(name, value);
                break;
            case SettingNames.Text:
                ReadTextMode(name, value);
                break;
            case SettingNames.OutputText:
                Model = Model with { OutputText = value.ToChoice<TextMode>() };
                break;
            case SettingNames.Direction:
                Model = Model with { Direction = value.ToChoice<FormDirection>() };
                break;
            case SettingNames.MaxDepth:
                Model = Model with { MaxDepth = value.ToNumber(InputLimits.MaxProofDepth) };
                break;
            default:
                throw name.Fault($"unknown setting {name.Text}; write \\{name.Text} for the word");
        }
    }

    private void ReadTask(LineItem name, LineItem value)
    {
        TaskKind task = value.ToChoice<TaskKind>();

        // The fixed tokens must be the first in the vocabulary.
        if (task.HasFixedTokens && HasRulesOrPrecedence)
        {
            throw name.Fault($"@task {value.Text} must stand above the rules");
        }

        Model = Model with { Task = task, Vocabulary = Model.Vocabulary.WithFixedTokens(task) };
    }

    private void ReadTextMode(LineItem name, LineItem value)
    {
        TextMode mode = value.ToChoice<TextMode>();
        bool allowsTerms = (Model.Task.HasStates || Model.Task.HasObjects) && Model.Rules.Count == 0;
        if (mode == TextMode.Terms && !allowsTerms)
        {
            throw name.Fault("@text terms must stand below '@task transitions' or '@task relations', and above the rules");
        }

        Model = Model with { Text = mode };
    }

    private void ReadPrecedence(List<LineItem> values)
    {
        List<Sentence> written = new NotationReader(Model.Vocabulary).ReadSentences(values.Skip(1), values[0].Column);
        List<Sentence> forms = written.ConvertAll(form => new Sentence(form.Tokens.Renumbered()));
        _levels.Add(new PrecedenceLevel(values[0].ToChoice<Associativity>(), forms));
    }

    private List<Sentence> ReadDeclaration(LineItem name, List<LineItem> values)
    {
        List<Sentence> sentences = new NotationReader(Model.Vocabulary).ReadSentences(values, name.Column, hasQuotes: Strings is not null);
        if (!Model.Task.HasSets)
        {
            throw name.Fault($"{name.Text} needs '@task analysis' or '@task transitions' above it");
        }

        return sentences;
    }

    private void ReadColumns(LineItem name, List<LineItem> values)
    {
        CheckAboveRules(name, fitsTask: Model.Task.HasOutputs);
        if (values.Count is < 2 or > Tokenisation.MaxColumns)
        {
            throw name.Fault($"{name.Text} takes from 2 to {Tokenisation.MaxColumns} names");
        }

        Model = Model with { Columns = [.. values.Select(LineItems.ToWord)] };
    }

    private void ReadQuoted(LineItem name, List<LineItem> values)
    {
        CheckAboveRules(name, fitsTask: Model.Task.HasOutputs);
        CheckCount(name, values, maxCount: 0);
        UpdateQuoting();
    }

    private void ReadStrings(LineItem name, List<LineItem> values)
    {
        CheckAboveRules(name, fitsTask: Model.Task.HasOutputs || Model.Task.HasTags);
        CheckCount(name, values, maxCount: 1);
        string vowels = values is [var value] ? QuotedText.Read(value.Text, value.Column) : "";

        // An empty ranking makes the model's text exact until the real one has been read.
        Model = Model with { Strings = new StringRanking() };
        Strings = new StringModelReader(Model, vowels);
        UpdateQuoting();
    }

    /// <summary>Checks the place of a setting that decides how the rules below it are read.</summary>
    private void CheckAboveRules(LineItem name, bool fitsTask)
    {
        if (!fitsTask || HasRulesOrPrecedence || _exclusive.Count > 0 || weights.IsWeighted)
        {
            throw name.Fault($"{name.Text} must stand below '@task pairs', and above the rules and weights");
        }
    }

    private void UpdateQuoting() => Model.Vocabulary.Quoting = Model.Tokenisation.QuotingFor(Model.Task);
}
