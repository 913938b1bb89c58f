namespace MetaQnl.Language;

/// <summary>
/// The file <c>model.qnl</c>. It has settings that start with @, comments that start with #, and one rule a line.
/// <see cref="ModelWriter"/> writes it and <see cref="ModelReader"/> reads it.
/// </summary>
internal static class ModelFile
{
    public const string Name = "model.qnl";

    /// <summary>The newest format that this program reads.</summary>
    public const int FormatVersion = 5;

    /// <summary>Up to this format, <c>english</c> means <see cref="TextMode.LegacyEnglish"/>.</summary>
    public const int LastFormatOfLegacyEnglish = 4;

    /// <summary>Starts the comment that gives the support of the rule below it.</summary>
    public const string SupportComment = "# support ";

    /// <summary>Starts the comment that gives the confidence of the rule below it.</summary>
    public const string ConfidenceComment = "# confidence ";

    public static string Write(Model model) => ModelWriter.Write(model);

    public static Model Read(string text, string file) => new ModelReader(file).Read(text.ReplaceLineEndings("\n").Split('\n'));
}
