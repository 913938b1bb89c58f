using System.Globalization;
using System.Text;

namespace MetaQnl.Language;

/// <summary>Writes <c>model.qnl</c>: settings that start with @, comments that start with #, and one rule a line.</summary>
internal static class ModelFile
{
    public const string Name = "model.qnl";
    public const int FormatVersion = 2;

    /// <summary>Starts the comment that gives the support of the rule below it.</summary>
    public const string SupportComment = "# support ";

    public const string ConfidenceComment = "# confidence ";

    public static string Write(Model model)
    {
        List<string> lines =
        [
            // The oldest format that can hold it, so that older programs read what they can.
            $"@format {(model.Task.HasMarks || model.Settings.Count > 0 || model.Text == TextMode.Characters ? 2 : 1)}",
            $"@task {model.Task.Spell()}",
            $"@text {model.Text.Spell()}",
            $"@max-depth {model.MaxDepth}",
        ];
        if (model.Precedence.Levels.Count > 0)
        {
            lines.Add("# From the loosest form to the tightest.");
        }

        lines.AddRange(model.Precedence.Levels.Select(level => $"@precedence {level.Associativity.Spell()} {List(level.Forms)}"));
        lines.AddRange(model.Declarations.Exclusive.Select(set => $"@exclusive {List(set)}"));
        lines.AddRange(model.Declarations.Asked.Select(atom => $"@asked {List([atom])}"));
        lines.AddRange(
            model.Settings.Select(setting => string.Join(' ', setting.Values.Select(Notation.Escape).Prepend($"@{setting.Name}")))
        );
        lines.Add("");
        foreach (Rule rule in model.Rules)
        {
            if (model.Support.TryGetValue(rule, out long support))
            {
                lines.Add(SupportComment + support.ToString(CultureInfo.InvariantCulture));
            }

            if (model.Confidence.TryGetValue(rule, out double confidence))
            {
                lines.Add(ConfidenceComment + confidence.ToString("0.###", CultureInfo.InvariantCulture));
            }

            lines.Add(model.Vocabulary.Write(rule));
        }

        return new StringBuilder().AppendJoin('\n', lines).Append('\n').ToString();

        string List(IEnumerable<Sentence> sentences) => string.Join(" ; ", sentences.Select(sentence => model.Vocabulary.Write(sentence)));
    }

    public static Model Read(string text, string file) => new ModelReader(file).Read(text.ReplaceLineEndings("\n").Split('\n'));
}
