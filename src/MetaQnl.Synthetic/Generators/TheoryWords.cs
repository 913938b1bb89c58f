namespace MetaQnl.Synthetic;

/// <summary>The words of generated theories.</summary>
internal static class TheoryWords
{
    private const string Consonants = "bdfgklmnprtv";
    private const string Vowels = "aeiou";

    public static readonly string[] Names = ["Ada", "Boris", "Carmen", "Dmitri", "Elif", "Farid", "Greta", "Hugo", "Ingrid", "Jun"];

    public static readonly string[] Animals =
    [
        "the otter",
        "the heron",
        "the badger",
        "the lynx",
        "the moose",
        "the barn owl",
        "the newt",
        "the sea lion",
        "the wolf",
    ];

    public static readonly string[] Verbs = ["follow", "help", "watch", "carry", "fear", "greet", "admire", "push"];

    public static readonly string[] Attributes =
    [
        "calm",
        "tall",
        "shy",
        "brave",
        "wet",
        "loud",
        "slow",
        "proud",
        "tidy",
        "warm",
        "pale",
        "swift",
        "bold",
        "keen",
        "heavy",
        "sleepy",
        "clever",
        "gentle",
        "hungry",
        "lucky",
        "narrow",
        "polite",
        "rich",
        "silly",
        "thin",
        "wild",
        "witty",
        "old",
        "sharp",
        "soft",
    ];

    /// <summary>A different attribute for each number, such as "balish", for theories that need more than the real ones.</summary>
    public static string MadeUpAttribute(int number)
    {
        (int rest, int syllable) = Math.DivRem(number, Consonants.Length * Vowels.Length);
        (int vowel, int consonant) = Math.DivRem(syllable, Consonants.Length);
        string ending = rest == 0 ? "lish" : MadeUpAttribute(rest - 1);
        return $"{Consonants[consonant]}{Vowels[vowel]}{ending}";
    }

    /// <summary>A different name for each number, such as "Bandor".</summary>
    public static string MadeUpName(int number)
    {
        string syllables = MadeUpAttribute(number)[..^"lish".Length];
        return $"{char.ToUpperInvariant(syllables[0])}{syllables[1..]}ndor";
    }
}
