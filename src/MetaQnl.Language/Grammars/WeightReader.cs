using System.Globalization;

namespace MetaQnl.Language;

/// <summary>
/// Reads the lines of <see cref="WeightNotation"/> in one model file. A person may delete a rule without hunting for its weights: those
/// that name no rule of the file are passed over.
/// </summary>
internal sealed class WeightReader
{
    private const float MaxWeight = 1e6f;

    // Names are numbered as they are met, and each number gets its rule's position once that is read.
    private readonly Dictionary<string, int> _numbers = new(StringComparer.Ordinal);
    private readonly List<int> _positions = [];
    private readonly Dictionary<Feature, float> _weights = [];
    private readonly List<Token[]> _families = [];
    private readonly HashSet<Token> _forms = [];
    private Token[]? _marks;
    private int? _nextRule;

    public bool IsWeighted => _marks is not null;

    public static bool Reads(string setting) =>
        setting is WeightNotation.Marks or WeightNotation.Forms or WeightNotation.Rule or WeightNotation.Weight;

    public void Read(List<(string Text, int Column)> items, Vocabulary vocabulary, int rulesRead)
    {
        (string setting, int column) = items[0];
        if (setting == WeightNotation.Marks)
        {
            if (IsWeighted || rulesRead > 0)
            {
                throw new InputException($"{setting} must stand once, above the rules") { Column = column };
            }

            _marks = [.. items.Skip(1).Select(item => ReadWord(item, vocabulary))];
        }
        else if (!IsWeighted)
        {
            throw new InputException($"{setting} needs a line with {WeightNotation.Marks} above it") { Column = column };
        }
        else if (setting == WeightNotation.Rule)
        {
            ReadName(items);
        }
        else if (setting == WeightNotation.Forms)
        {
            ReadFamily(items, vocabulary);
        }
        else
        {
            ReadFeature(items, vocabulary);
        }
    }

    /// <summary>Gives the last name that was read to a rule, and refuses a rule that a chart cannot use.</summary>
    public void Add(Rule rule, int position, int column)
    {
        if (Production.Of(rule) is null)
        {
            throw new InputException(
                "in a model with weights, a rule concludes 'input $CLASS$ output' with each variable of the input once, "
                    + "each premise is '[X] $CLASS$ [Y]' for one of those variables, and the output has no other variables"
            )
            {
                Column = column,
            };
        }

        if (_nextRule is { } number)
        {
            _positions[number] = position;
            _nextRule = null;
        }
    }

    public Weights? ToWeights()
    {
        if (_marks is null)
        {
            return null;
        }

        return new Weights([.. _weights.Keys], [.. _weights.Values], _marks) { Forms = [.. _families] }.Renumbered([.. _positions]);
    }

    private static Token ReadWord((string Text, int Column) item, Vocabulary vocabulary) =>
        new NotationReader(vocabulary).ReadToken(item.Text, item.Column) is { IsVariable: false } token
            ? token
            : throw new InputException("expected a word, not a variable") { Column = item.Column };

    private static float ReadNumber((string Text, int Column) item) =>
        float.TryParse(item.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out float weight) && Math.Abs(weight) <= MaxWeight
            ? weight
            : throw new InputException($"expected a weight from -{MaxWeight:0} to {MaxWeight:0}, not {Spelling.Quote(item.Text)}")
            {
                Column = item.Column,
            };

    private void ReadName(List<(string Text, int Column)> items)
    {
        if (items.Count != 3)
        {
            throw new InputException($"{WeightNotation.Rule} takes a name and a weight") { Column = items[0].Column };
        }

        _nextRule = NumberOf(items[1].Text);
        if (!_weights.TryAdd(new Feature(FeatureKind.Rule, _nextRule.Value), ReadNumber(items[2])))
        {
            throw new InputException($"two rules are named {Spelling.Quote(items[1].Text)}") { Column = items[1].Column };
        }
    }

    private void ReadFamily(List<(string Text, int Column)> items, Vocabulary vocabulary)
    {
        if (items.Count < 2)
        {
            throw new InputException($"{WeightNotation.Forms} takes a word and then its other forms") { Column = items[0].Column };
        }

        var family = new List<Token>();
        foreach ((string Text, int Column) item in items.Skip(1))
        {
            family.Add(ReadWord(item, vocabulary));
            if (!family[^1].IsWord || !_forms.Add(family[^1]))
            {
                throw new InputException($"expected a word that {WeightNotation.Forms} has not listed yet") { Column = item.Column };
            }
        }

        _families.Add([.. family]);
    }

    private void ReadFeature(List<(string Text, int Column)> items, Vocabulary vocabulary)
    {
        if (items.Count < 3)
        {
            throw new InputException($"{WeightNotation.Weight} takes a weight, a kind and that kind's parts") { Column = items[0].Column };
        }

        float weight = ReadNumber(items[1]);
        FeatureKind kind = ModelReader.Choice<FeatureKind>(items[2]);
        ReadOnlySpan<FeaturePart> parts = Feature.PartsOf(kind);
        if (items.Count != 3 + parts.Length)
        {
            string expected = string.Join(", ", parts.ToArray().Select(part => $"a {part.Spell()}"));
            throw new InputException($"a weight of the kind {kind.Spell()} takes {expected}") { Column = items[2].Column };
        }

        var values = new int[3];
        for (int part = 0; part < parts.Length; part++)
        {
            (string Text, int Column) item = items[3 + part];

            // A fresh reader numbers any variable 0, which is Feature.NewWord.
            values[part] = parts[part] switch
            {
                FeaturePart.Rule => NumberOf(item.Text),
                FeaturePart.Slot => ModelReader.Number(item, Limits.Variables) - 1,
                FeaturePart.Count => ModelReader.Number(item, Limits.SentenceTokens),
                FeaturePart.Kind => (int)ModelReader.Choice<FeatureKind>(item),
                _ => (int)new NotationReader(vocabulary).ReadToken(item.Text, item.Column),
            };
        }

        if (!_weights.TryAdd(new Feature(kind, values[0], values[1], values[2]), weight))
        {
            throw new InputException("this weight is set twice") { Column = items[2].Column };
        }
    }

    private int NumberOf(string name)
    {
        if (_numbers.TryAdd(name, _positions.Count))
        {
            _positions.Add(-1);
        }

        return _numbers[name];
    }
}
