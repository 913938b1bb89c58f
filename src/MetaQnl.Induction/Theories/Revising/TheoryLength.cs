using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// The description length of rules about assumptions, in bits. A reader who has the assumptions needs about one bit for each symbol of a
/// rule, to say which of their words stay and which become variables. The mistakes are then listed: which goals they are, and what is
/// right. So a mistake costs more where mistakes are rare, and a rare rule is kept in clean data but not among wrong labels.
/// </summary>
internal static class TheoryLength
{
    /// <summary>
    /// The goals of one example often go wrong together, and nearly any of its sentences would serve as an exception. So an exception or a
    /// clause counts only if so many examples call for it.
    /// </summary>
    public const int MinExamplesOfException = 2;

    private const int BitsPerRule = 2;

    /// <summary>For the right answer, once it is known which goal is wrong.</summary>
    private const int BitsPerCorrection = 6;

    /// <summary>The length of about the shortest rule that says anything.</summary>
    private const int BitsOfShortRule = 12;

    public static int Of(Rule rule) => BitsPerRule + rule.Symbols;

    public static int Of(IEnumerable<Rule> rules) => rules.Sum(Of);

    public static double OfRules(int rules, int symbols) => (BitsPerRule * rules) + symbols;

    /// <summary>An upper bound on the bits to pick so many of the goals, and their corrections.</summary>
    public static double OfMistakes(double mistakes, double goals) =>
        mistakes <= 0 ? 0 : mistakes * (BitsPerCorrection + Math.Log2(Math.E * Math.Max(goals, mistakes) / mistakes));

    /// <summary>What mending one of so many mistakes saves.</summary>
    public static double OfLastMistake(int mistakes, int goals) =>
        BitsPerCorrection + Math.Log2(Math.Max(1.0, (double)goals / Math.Max(1, mistakes)));

    /// <summary>A goal whose search was cut off costs this, even if it comes out right. So a rule that derives without end pays.</summary>
    public static double OfCutOff(double goals) => BitsPerCorrection * goals;

    public static bool CanPayForRule(int mistakes, int goals) => OfMistakes(mistakes, goals) > BitsOfShortRule;
}
