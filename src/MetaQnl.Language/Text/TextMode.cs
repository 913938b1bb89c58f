namespace MetaQnl.Language;

/// <summary>How text becomes words.</summary>
internal enum TextMode
{
    /// <summary>Split at white space, and otherwise kept as it is.</summary>
    Verbatim,

    /// <summary><see cref="Sentences"/>, with English inflections removed.</summary>
    English,

    /// <summary>Each character is a word, and so is the space between two words.</summary>
    Characters,

    /// <summary>Each sentence is a <see cref="Term"/>.</summary>
    Terms,

    /// <summary>Split at white space and around punctuation. See <see cref="Language.Punctuation"/>.</summary>
    Punctuation,

    /// <summary>Runs of letters, of digits and of spaces, and each other character alone. Only string rules have it.</summary>
    Runs,

    /// <summary>Punctuation is split off, and a final full stop is dropped. See <see cref="SentenceMarks"/>.</summary>
    CasedSentences,

    /// <summary><see cref="CasedSentences"/> in lower case.</summary>
    Sentences,

    /// <summary>What <c>english</c> means in model files up to format 4. It knows fewer plurals and fewer marks.</summary>
    LegacyEnglish,
}

internal static class TextModes
{
    extension(TextMode mode)
    {
        public bool IsEnglish => mode is TextMode.English or TextMode.LegacyEnglish;

        /// <summary>Whether its punctuation is that of <see cref="SentenceMarks"/>.</summary>
        public bool HasSentenceMarks => mode is TextMode.CasedSentences or TextMode.Sentences or TextMode.English;

        /// <summary>Its name in JSON and in model files up to format 4, where there is only one <c>english</c>.</summary>
        public string FamilyName => (mode.IsEnglish ? TextMode.English : mode).Spell();

        /// <summary>This mode as a program that wrote format 4 understood it.</summary>
        public TextMode Legacy => mode == TextMode.English ? TextMode.LegacyEnglish : mode;
    }
}
