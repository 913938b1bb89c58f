using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>Reads a model from a model file or a run directory.</summary>
internal static class ModelSource
{
    public static Model Read(string path, Action<string>? notify = null)
    {
        using InputFile file = Open(path, notify);
        return new ModelReader(file.Name).Read(file.Lines().Select(line => line.Text));
    }

    /// <summary>Known rules, if they are a grammar of words or of strings.</summary>
    public static Model? ReadIfGrammar(string path) => ReadIfHas(path, WeightNotation.Marks, StringModelNotation.Strings);

    /// <summary>How the text of known rules was read, if they say.</summary>
    public static Tokenisation? TextOf(string path) => ReadIfHas(path, SettingNames.Text)?.Tokenisation;

    public static InputFile Open(string path, Action<string>? notify = null)
    {
        if (Directory.Exists(path) && !File.Exists(FileOf(path)))
        {
            throw new InputException($"this directory has no {ModelFile.Name}", new Place(path));
        }

        return InputFile.Open(FileOf(path), options: new ReadingOptions { Notify = notify });
    }

    private static string FileOf(string path) => Directory.Exists(path) ? Path.Join(path, ModelFile.Name) : path;

    /// <summary>
    /// Known rules, if they have one of these settings. Only a regular file is looked into, since a pipe can be read just once.
    /// </summary>
    private static Model? ReadIfHas(string path, params string[] settings)
    {
        var info = new FileInfo(FileOf(path));
        if (!info.Exists || info.Length == 0)
        {
            return null;
        }

        using InputFile file = Open(path);
        string[] lines = [.. file.Lines().Select(line => line.Text)];
        bool hasSetting = lines.Any(line => settings.Contains(NotationReader.Items(line).FirstOrDefault().Text));
        return hasSetting ? new ModelReader(file.Name) { AllowsBareRules = true }.Read(lines) : null;
    }
}
