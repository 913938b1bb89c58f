using System.Globalization;
using System.Text;

namespace MetaQnl.Language;

/// <summary>Writes one <see cref="ModelFile"/>: the settings, then the rules, and then any weights that belong to no single rule.</summary>
internal sealed class ModelWriter
{
    // Each format is named after the main thing that it added.
    private const int FirstFormat = 1;
    private const int FormatWithSets = 2;
    private const int FormatWithGrammars = 3;
    private const int FormatWithStrings = 4;
    private const int FormatWithExceptions = 5;

    private readonly Model _model;
    private readonly Vocabulary _vocabulary;
    private readonly int _format;
    private readonly List<string> _lines = [];

    private ModelWriter(Model model)
    {
        _model = model;
        _vocabulary = model.Vocabulary;
        _format = OldestFormat();
    }

    public static string Write(Model model)
    {
        var writer = new ModelWriter(model);
        writer.AddSettings();
        if (model.Weights is { } weights)
        {
            writer.AddGrammar(weights);
        }
        else if (model.Strings is { } ranking)
        {
            writer.AddStringRules(ranking);
        }
        else
        {
            writer.AddPlainRules();
        }

        return new StringBuilder().AppendJoin('\n', writer._lines).Append('\n').ToString();
    }

    private void AddSettings()
    {
        _lines.Add($"{SettingNames.Format} {_format}");
        _lines.Add($"{SettingNames.Task} {_model.Task.Spell()}");
        _lines.Add($"{SettingNames.Text} {NameOf(_model.Text)}");
        _lines.Add($"{SettingNames.MaxDepth} {_model.MaxDepth}");
        _lines.AddRange(TextSettings());
        if (_model.Precedence.Levels.Count > 0)
        {
            _lines.Add("# From the loosest form to the tightest.");
        }

        foreach (PrecedenceLevel level in _model.Precedence.Levels)
        {
            _lines.Add($"{SettingNames.Precedence} {level.Associativity.Spell()} {WriteSentences(level.Forms)}");
        }

        _lines.AddRange(_model.Declarations.Exclusive.Select(set => $"{SettingNames.Exclusive} {WriteSentences(set)}"));
        _lines.AddRange(_model.Declarations.Asked.Select(atom => $"{SettingNames.Asked} {WriteSentence(atom)}"));
        foreach (Setting setting in _model.Settings)
        {
            _lines.Add(string.Join(' ', setting.Values.Select(Notation.Escape).Prepend($"@{setting.Name}")));
        }
    }

    /// <summary>The oldest format that can hold the model, so that older programs read what they can.</summary>
    private int OldestFormat()
    {
        bool hasSentenceMarks = _model.Text.HasSentenceMarks || _model.Tokenisation.Output.HasSentenceMarks;
        bool hasTheoryRules = TheoryRules.AreAllowedIn(_model.Task) && TheoryRules.NeedFormat5(_model.Rules);
        if (_model.Task.HasQueries || hasSentenceMarks || hasTheoryRules)
        {
            return FormatWithExceptions;
        }

        if (TextSettings().Any() || _model.Rules.Any(HasEmptyWord))
        {
            return FormatWithStrings;
        }

        if (_model.Weights is not null || _model.Text == TextMode.Punctuation)
        {
            return FormatWithGrammars;
        }

        if (_model.Task.HasFixedTokens || _model.Settings.Count > 0 || _model.Text == TextMode.Characters)
        {
            return FormatWithSets;
        }

        return FirstFormat;
    }

    private string NameOf(TextMode mode) => _format > ModelFile.LastFormatOfLegacyEnglish ? mode.Spell() : mode.FamilyName;

    private bool HasEmptyWord(Rule rule) =>
        Array.Exists(rule.Tokens.ToArray(), token => token.IsWord && _vocabulary.NameOf(token).Length == 0);

    /// <summary>The optional settings for how text is read. Each of them needs <see cref="FormatWithStrings"/>.</summary>
    private IEnumerable<string> TextSettings()
    {
        if (_model.OutputText is { } outputText)
        {
            yield return $"{SettingNames.OutputText} {NameOf(outputText)}";
        }

        if (_model.Columns.Length > 0)
        {
            yield return $"{SettingNames.Columns} {string.Join(' ', _model.Columns.Select(Notation.Escape))}";
        }

        if (_model.Direction != FormDirection.Analyse)
        {
            yield return $"{SettingNames.Direction} {_model.Direction.Spell()}";
        }

        if (_model.Strings is { Vowels: var vowels })
        {
            yield return vowels.Length == 0 ? StringModelNotation.Strings : $"{StringModelNotation.Strings} {QuotedText.Write(vowels)}";
        }
        else if (_vocabulary.Quoting != Quoting.None)
        {
            yield return SettingNames.Quoted;
        }
    }

    private string WriteSentences(IEnumerable<Sentence> sentences) =>
        string.Join($" {Notation.Separator} ", sentences.Select(WriteSentence));

    /// <summary>In settings, only a model of string rules has quoted text.</summary>
    private string WriteSentence(Sentence sentence) =>
        _model.Strings is null ? _vocabulary.WriteWords(sentence) : _vocabulary.Write(sentence);

    private void AddPlainRules()
    {
        _lines.Add("");
        foreach (Rule rule in _model.Rules)
        {
            AddComments(rule);
            _lines.Add(_vocabulary.Write(rule));
        }
    }

    private void AddStringRules(StringRanking ranking)
    {
        var tagWeights = new Queue<int>(ranking.TagWeights);
        ILookup<int, Rival> rivals = ranking.Rivals.ToLookup(rival => rival.Of);
        _lines.Add("");
        foreach ((int position, Rule rule) in _model.Rules.Index())
        {
            if (rule.Conclusion[0] is FixedTokens.Tag or FixedTokens.NoTag)
            {
                _lines.Add($"{StringModelNotation.Weight} {StringModelNotation.Write(tagWeights.Dequeue())}");
            }

            AddComments(rule);
            _lines.Add(_vocabulary.Write(rule));
            _lines.AddRange(rivals[position].Select(rival => $"{StringModelNotation.Rival} {_vocabulary.Write(rival.Rule)}"));
        }

        if (ranking.Contexts.Length > 0)
        {
            AddHeading("The weights of pieces in their contexts. They only choose among proofs.");
            _lines.AddRange(ranking.Contexts.Select(StringModelNotation.Write));
        }
    }

    private void AddGrammar(Weights weights)
    {
        _lines.Add($"{WeightNotation.Marks} {_vocabulary.WriteWords(weights.Marks)}".TrimEnd());
        Dictionary<Feature, float> weightOf = weights.Features.Zip(weights.Values).ToDictionary();
        foreach ((int index, Rule rule) in _model.Rules.Index())
        {
            if (index == 0 || rule.IsConcrete != _model.Rules[index - 1].IsConcrete)
            {
                AddHeading(rule.IsConcrete ? "The lexicon." : "The general rules.");
            }

            AddComments(rule);
            float weight = weightOf.GetValueOrDefault(new Feature(FeatureKind.Rule, index));
            _lines.Add($"{WeightNotation.Rule} {WeightNotation.NameOf(index)} {WeightNotation.Write(weight)}");
            _lines.Add(_vocabulary.Write(rule));
        }

        if (weights.Forms.Length > 0)
        {
            AddHeading("Each word is read as the first of its line. An unknown word is read like the one here that is most alike.");
            _lines.AddRange(weights.Forms.Select(family => $"{WeightNotation.Forms} {_vocabulary.WriteWords(family)}"));
        }

        AddHeading("The weights of rules and words in their contexts. They only choose among proofs.");
        _lines.AddRange(WeightNotation.Lines(weights, _vocabulary));
    }

    private void AddHeading(string text)
    {
        _lines.Add("");
        _lines.Add($"# {text}");
    }

    private void AddComments(Rule rule)
    {
        if (_model.Support.TryGetValue(rule, out long support))
        {
            _lines.Add(ModelFile.SupportComment + support.ToString(CultureInfo.InvariantCulture));
        }

        if (_model.Confidence.TryGetValue(rule, out double confidence))
        {
            _lines.Add(ModelFile.ConfidenceComment + confidence.ToString("0.###", CultureInfo.InvariantCulture));
        }
    }
}
