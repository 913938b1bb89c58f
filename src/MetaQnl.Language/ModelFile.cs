using System.Globalization;
using System.Text;

namespace MetaQnl.Language;

/// <summary>The text of <c>model.qnl</c>: settings that start with @, comments that start with #, and one rule a line.</summary>
internal static class ModelFile
{
    public const string Name = "model.qnl";
    public const int FormatVersion = 1;

    public static string Write(Model model)
    {
        List<string> lines =
        [
            $"@format {FormatVersion}",
            $"@task {Spell(model.Task)}",
            $"@text {Spell(model.Text)}",
            $"@max-depth {model.MaxDepth}",
        ];
        if (model.Precedence.Levels.Count > 0)
        {
            lines.Add("# From the loosest form to the tightest.");
        }

        lines.AddRange(
            model.Precedence.Levels.Select(level =>
                $"@precedence {Spell(level.Associativity)} {string.Join(" ; ", level.Forms.Select(form => model.Vocabulary.Write(form)))}"
            )
        );
        lines.Add("");
        lines.AddRange(model.Rules.Select(model.Vocabulary.Write));
        return new StringBuilder().AppendJoin('\n', lines).Append('\n').ToString();
    }

    public static Model Read(string text, string file)
    {
        var rules = new List<Rule>();
        var levels = new List<PrecedenceLevel>();
        var model = new Model(new Vocabulary(), TaskKind.Entailment, TextMode.Verbatim, rules, new Precedence(levels));
        var settings = new HashSet<string>(StringComparer.Ordinal);
        using var lines = new StringReader(text);
        for (int number = 1; lines.ReadLine() is { } line; number++)
        {
            try
            {
                string? first = NotationReader.Items(line).FirstOrDefault().Text;
                if (first is null or ['#', ..])
                {
                    continue;
                }

                if (settings.Count == 0 && first != "@format")
                {
                    throw new InputException($"this is not a model file, which starts with '@format {FormatVersion}'");
                }

                if (first[0] != '@')
                {
                    rules.Add(ReadRule(line, model.Vocabulary));
                }
                else if (settings.Add(first) || first == "@precedence")
                {
                    model = ReadSetting([.. NotationReader.Items(line)], model, levels);
                }
                else
                {
                    throw new InputException($"{first} is set twice");
                }
            }
            catch (InputException fault)
            {
                throw fault.At(new Place(file, number));
            }
        }

        return settings.Count == 0 ? throw new InputException("the model file is empty", new Place(file))
            : settings.Contains("@task") || !rules.Exists(rule => rule.Conclusion.Contains(Token.MapsTo)) ? model
            : model with { Task = TaskKind.Pairs };
    }

    public static string Spell<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    private static Rule ReadRule(string line, Vocabulary vocabulary)
    {
        Rule rule = new NotationReader(vocabulary).ReadRule(line);
        return Validity.FaultOf(rule) is { } fault ? throw new InputException(fault) : rule;
    }

    private static Model ReadSetting(List<(string Text, int Column)> items, Model model, List<PrecedenceLevel> levels)
    {
        (string name, int column) = items[0];
        if (name == "@precedence" && items.Count > 1)
        {
            List<Sentence> forms = new NotationReader(model.Vocabulary).ReadSentences(items.Skip(2), items[1].Column);
            levels.Add(new(Choice<Associativity>(items[1]), [.. forms.Select(form => new Sentence(form.Tokens.Renumbered()))]));
            return model;
        }

        (string Text, int Column) value =
            items.Count == 2 ? items[1] : throw new InputException($"{name} takes one value") { Column = column };
        return name switch
        {
            "@format" => Number(value, int.MaxValue) <= FormatVersion
                ? model
                : throw new InputException(
                    $"the model has format {value.Text}, and this program reads up to {FormatVersion}; upgrade metaqnl"
                ),
            "@task" => model with { Task = Choice<TaskKind>(value) },
            "@text" => model with { Text = Choice<TextMode>(value) },
            "@max-depth" => model with { MaxDepth = Number(value, Limits.ProofDepth) },
            _ => throw new InputException($"unknown setting {name}; write \\{name} for the word") { Column = column },
        };
    }

    private static int Number((string Text, int Column) item, int most) =>
        int.TryParse(item.Text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value >= 1 && value <= most
            ? value
            : throw new InputException($"expected a whole number from 1 to {most}, not '{item.Text}'") { Column = item.Column };

    private static T Choice<T>((string Text, int Column) item)
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        return Array.FindIndex(values, value => Spell(value) == item.Text) is >= 0 and var index
            ? values[index]
            : throw new InputException($"expected {string.Join(" or ", values.Select(Spell))}, not '{item.Text}'") { Column = item.Column };
    }
}
