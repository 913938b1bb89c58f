using MetaQnl.Language;

namespace MetaQnl.Learning;

/// <summary>What is known of a new run before its examples are read: the kind of data, and the user's options.</summary>
/// <param name="DefaultText">The text mode that suits the data's format.</param>
internal sealed record TrainingInput(TaskKind Task, TextMode DefaultText, OptionValues Options)
{
    /// <summary>The names of the input columns, if there are several.</summary>
    public string[]? Columns { get; init; }

    public FormDirection Direction { get; init; }

    public string? BuiltInTask { get; init; }

    /// <summary>Reads the model that an option names.</summary>
    public required Func<string, Model> ReadModel { get; init; }

    /// <summary>Reads a file of known rules if it is a grammar of words or of strings, and otherwise gives null.</summary>
    public required Func<string, Model?> ReadIfGrammar { get; init; }

    /// <summary>How the text of a file of known rules was read, or null if the file does not say.</summary>
    public Func<string, Tokenisation?> TextOfKnown { get; init; } = _ => null;

    /// <summary>Asks <see cref="ILearner.IsAvailable"/> where the run will be trained, which may be on other machines.</summary>
    public required Func<ILearner, string, bool> SilosHave { get; init; }

    public Action<string>? Notify { get; init; }
}

/// <summary>What a learner may look at to settle its settings.</summary>
/// <param name="Peek">Gives up to so many examples from the start of the data, read with these tokens.</param>
/// <param name="ChooseForSentences">Gives the text mode that the sentences at the start of the data call for.</param>
/// <param name="Stored">The settings of a stored run that the same command may have started, perhaps under other defaults.</param>
internal sealed record SettlingInput(
    Func<int, Tokenisation, IEnumerable<Example>> Peek,
    Func<ChosenMode> ChooseForSentences,
    ILearnerSettings? Stored,
    CancellationToken Cancellation
);

/// <param name="Note">Tells the user why, unless the text stays verbatim.</param>
internal sealed record ChosenMode(TextMode Mode, string? Note = null);

/// <param name="Note">Tells the user what was chosen and why.</param>
internal sealed record SettledSettings(ILearnerSettings Settings, string? Note = null);
