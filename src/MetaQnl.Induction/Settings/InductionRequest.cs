using MetaQnl.Language;
using MetaQnl.Learning;
using MetaQnl.MaxSat;

namespace MetaQnl.Induction;

/// <summary>The text modes that the user named. Null leaves a side open.</summary>
internal sealed record TextWishes(TextMode? Input, TextMode? Output);

/// <summary>MetaInduce's settings as the user asked for them, before the data has been looked at.</summary>
internal sealed record InductionRequest(InductionSettings Settings) : ILearnerSettings
{
    /// <summary>
    /// Where the loss was left to its default, the settings with the paper's loss. Runs of format 1 and 2 were stored with those, and the
    /// command that started one must still find it.
    /// </summary>
    public InductionSettings? FormerSettings { get; init; }

    /// <summary>Null unless the tokens are to be chosen on the data. The settings then have those of a grammar of words.</summary>
    public TextWishes? OpenText { get; init; }

    /// <summary>Whether the text mode of sentences is to be chosen on the data. The settings then have them verbatim.</summary>
    public bool HasOpenSentences { get; init; }

    public DataSettings Data => Settings.Data;

    public SettledSettings Settle(SettlingInput input)
    {
        if (input.Stored is not InductionSettings stored)
        {
            ChosenText chosen = ChooseText(input);
            return new SettledSettings(Settings.With(chosen.Text), chosen.Note);
        }

        // A stored run that has the tokens as they were before any choice needs none, and may be from before there was one.
        InductionSettings settings = stored.Loss == LossKind.Length ? Settings : FormerSettings ?? Settings;
        settings = settings.WithEnglishOf(stored.Tokenisation);
        if (settings.Tokenisation != stored.Tokenisation)
        {
            // Sentences keep the loss of the stored run, where other tokens for pairs mean a grammar.
            settings = (HasOpenSentences ? settings : Settings).With(ChooseText(input).Text).WithEnglishOf(stored.Tokenisation);
        }

        // Runs of format 1 did not tune their weights, and runs on forms may name either solver.
        SolverKind solver = settings.Task.HasSets ? stored.Solver : settings.Solver;
        return new SettledSettings(settings with { TunesWeights = stored.TunesWeights, Solver = solver });
    }

    private ChosenText ChooseText(SettlingInput input)
    {
        if (HasOpenSentences)
        {
            ChosenMode chosen = input.ChooseForSentences();
            return new ChosenText(Tokenisation.Of(chosen.Mode), chosen.Note);
        }

        return OpenText is null ? new ChosenText(Settings.Tokenisation) : TextChoice.Choose(Settings, OpenText, input);
    }
}
