using System.Globalization;

namespace MetaQnl.Language;

/// <summary>
/// Reads the lines of a model file below <c>@strings</c> that give its <see cref="StringRanking"/>, and checks its rules.
/// </summary>
internal sealed class StringModelReader(Model model, string vowels)
{
    private const decimal MaxWeight = 1_000_000;

    private readonly StringGrammar _grammar = new(model.Task, model.Tokenisation);
    private readonly List<ContextWeights> _contexts = [];
    private readonly HashSet<string> _conditions = [];
    private readonly List<int> _tagWeights = [];
    private readonly List<Rival> _rivals = [];
    private int? _nextWeight;

    public static bool Reads(string name) => name is StringModelNotation.When or StringModelNotation.Weight or StringModelNotation.Rival;

    public StringRanking ToRanking() =>
        new()
        {
            Vowels = vowels,
            Contexts = [.. _contexts],
            TagWeights = [.. _tagWeights],
            Rivals = [.. _rivals],
        };

    public void Add(Rule rule)
    {
        _grammar.Add(rule);
        if (_grammar.Tags.Count > _tagWeights.Count)
        {
            _tagWeights.Add(_nextWeight ?? StringRanking.WeightUnit);
        }
        else if (_nextWeight is not null)
        {
            throw new InputException($"only a rule that concludes a tag has a {StringModelNotation.Weight}");
        }

        _nextWeight = null;
    }

    /// <param name="rulesAbove">How many rules the file has had so far.</param>
    public void Read(string line, int rulesAbove)
    {
        List<(string Text, int Column)> items = NotationReader.AllItems(line, hasQuotes: true);
        switch (items[0].Text)
        {
            case StringModelNotation.When:
                ReadContext(new Queue<(string Text, int Column)>(items.Skip(1)));
                break;
            case StringModelNotation.Weight:
                _nextWeight = items.Count == 2 ? WeightIn(items[1]) : throw new InputException($"{items[0].Text} takes one value");
                break;
            default:
                ReadRival(line, items[0].Column - 1 + items[0].Text.Length, rulesAbove);
                break;
        }
    }

    private static int WeightIn((string Text, int Column) item) =>
        decimal.TryParse(item.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal weight) && Math.Abs(weight) <= MaxWeight
            ? (int)Math.Round(weight * StringRanking.WeightUnit)
            : throw Fault($"expected a weight from -{MaxWeight} to {MaxWeight}", item);

    private static (string Text, int Column) Next(Queue<(string Text, int Column)> items) =>
        items.TryDequeue(out (string, int) item)
            ? item
            : throw new InputException($"expected probes with their values, '{StringModelNotation.Then}', and moves with their weights");

    private static string NextText(Queue<(string Text, int Column)> items)
    {
        (string text, int column) = Next(items);
        return QuotedText.Read(text, column);
    }

    private static InputException Fault(string expected, (string Text, int Column) item) =>
        new($"{expected}, not {Spelling.Quote(item.Text)}") { Column = item.Column };

    private void ReadContext(Queue<(string Text, int Column)> items)
    {
        var probes = new List<Probe>();
        var values = new List<string>();
        for ((string Text, int Column) item = Next(items); item.Text != StringModelNotation.Then; item = Next(items))
        {
            probes.Add(Probe.Parse(item.Text) ?? throw Fault("expected a probe, such as in-1 or wrote+1", item));
            values.Add(NextText(items));
        }

        if (probes.Count(probe => probe.IsMultiple) > 1)
        {
            throw new InputException("a context has at most one 'tag' or 'tag-pair'");
        }

        var context = new ContextWeights(string.Join(' ', probes), [.. values], Weights: []);
        if (!_conditions.Add(StringModelNotation.Write(context)))
        {
            throw new InputException("this context is listed twice");
        }

        var weights = new List<MoveWeight>();
        while (items.Count > 0)
        {
            var move = new Move(ModelReader.Choice<MoveKind>(Next(items)));
            weights.Add(new MoveWeight(move.HasText ? move with { Text = NextText(items) } : move, WeightIn(Next(items))));
        }

        _contexts.Add(context with { Weights = [.. weights] });
    }

    private void ReadRival(string line, int start, int rulesAbove)
    {
        // Spaces take the place of the setting's name, so that faults keep their columns.
        Rule rule = new NotationReader(model.Vocabulary).ReadRule(line[start..].PadLeft(line.Length));
        if (_grammar.Patterns is not [.., var above] || above.Position != rulesAbove - 1 || StringRule.Of(rule)?.Symbol != Token.MapsTo)
        {
            throw new InputException($"a {StringModelNotation.Rival} is a rule for whole inputs, and stands below another");
        }

        _rivals.Add(new Rival(above.Position, rule));
    }
}
