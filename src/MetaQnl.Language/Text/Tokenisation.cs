namespace MetaQnl.Language;

/// <summary>Which way the rows of a UniMorph file are read.</summary>
internal enum FormDirection
{
    /// <summary>From a form to its lemma and tags.</summary>
    Analyse,

    /// <summary>From a lemma and tags to the form.</summary>
    Inflect,
}

/// <summary>How the text of a run or a model becomes tokens.</summary>
/// <param name="Input">The mode of inputs, and of all sentences that are not pairs.</param>
/// <param name="IsExact">
/// Whether text is kept as <see cref="Characters"/>, for string rules. The modes then only say how the learner cuts it.
/// </param>
/// <param name="Columns">How many columns an input has.</param>
internal readonly record struct Tokenisation(TextMode Input, TextMode Output, bool IsExact = false, int Columns = 1)
{
    public const int MaxColumns = 16;

    public static Tokenisation Of(TextMode mode) => new(mode, mode);

    /// <summary>These modes, with the <c>english</c> that an older run or model has on either side.</summary>
    public Tokenisation WithEnglishOf(Tokenisation older) =>
        older.Input == TextMode.LegacyEnglish || older.Output == TextMode.LegacyEnglish
            ? this with { Input = Input.Legacy, Output = Output.Legacy }
            : this;

    /// <summary>The best way to write the rules of a task that is read like this.</summary>
    public Quoting QuotingFor(TaskKind task)
    {
        if (IsExact)
        {
            return Quoting.Exact;
        }

        if (!task.HasOutputs)
        {
            return Quoting.None;
        }

        Quoting inputs = Input == TextMode.Characters ? Quoting.Inputs : Quoting.None;
        Quoting outputs = Output == TextMode.Characters ? Quoting.Outputs : Quoting.None;
        return inputs | outputs;
    }
}
