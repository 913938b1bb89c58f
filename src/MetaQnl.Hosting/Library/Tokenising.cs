namespace MetaQnl;

/// <summary>How text becomes words.</summary>
public enum Tokenising
{
    /// <summary>As is usual for the data's format, as its sentences call for or, for pairs, as does best on held-back examples.</summary>
    ByFormat,

    /// <summary>Split at white space.</summary>
    Words,

    /// <summary>Also in lower case, with punctuation split off and English inflections removed.</summary>
    English,

    /// <summary>Each character on its own.</summary>
    Characters,

    /// <summary>Split at white space and around punctuation. Outputs are written back with the spaces that the data has.</summary>
    Punctuation,

    /// <summary>Runs of letters, of digits and of spaces, and each other character alone. It learns string rules.</summary>
    Runs,

    /// <summary>With punctuation split off and a final full stop dropped, in any language.</summary>
    CasedSentences,

    /// <summary>The same in lower case.</summary>
    Sentences,
}
