using System.Collections.Frozen;

namespace MetaQnl.Data;

/// <summary>
/// Removes the endings of the English plural and third person. What counts is that both forms of a word give the same token. Where an
/// ending can be read in two ways, as in "walruses" and "excuses", the open class of words follows the rule and the other is listed.
/// Models store that they use it, so what it does must never change.
/// </summary>
internal static class EnglishEndings
{
    /// <summary>A shorter word that ends with "s", such as "yes" or "its", keeps it.</summary>
    private const int MinInflectedLength = 4;

    /// <summary>Words that add just "s", although their other form looks like that of "bus", "fly", "hero", "box" or a singular.</summary>
    private const string AddS = """
        use abuse accuse amuse bemuse confuse defuse diffuse disuse enthuse excuse fuse hypotenuse infuse masseuse misuse muse obtuse
        overuse peruse profuse recluse refuse reuse ruse
        auntie beanie birdie bookie brownie budgie calorie collie cookie genie goalie hippie hoodie magpie movie necktie newbie pixie
        prairie rookie selfie smoothie untie veggie yuppie zombie
        aloe canoe floe foe hoe horseshoe oboe roe shoe sloe snowshoe tiptoe toe woe
        ache avalanche cache cliche headache moustache mustache niche quiche toothache axe annexe crevasse finesse impasse mousse posse
        bayou bureau caribou emu gnu guru haiku menu plateau tutu alibi bikini chili emoji khaki kiwi rabbi safari ski taxi tsunami yeti
        """;

    /// <summary>Words that end with "s" and add "es", other than those in "ss" and "us".</summary>
    private const string AddEs = """
        alias atlas bias canvas christmas gas pancreas lens cosmos rhinoceros thermos
        chrysalis clematis ibis iris mantis metropolis pelvis trellis
        """;

    private const string Unchanged = "always perhaps sometimes besides towards whereas news series species ours yours hers theirs";

    private const string Irregular = """
        an:a am:be is:be are:be were:was has:have quizzes:quiz busses:bus
        children:child feet:foot geese:goose lice:louse men:man mice:mouse oxen:ox teeth:tooth women:woman
        calves:calf elves:elf halves:half hooves:hoof knives:knife loaves:loaf scarves:scarf shelves:shelf thieves:thief wives:wife
        wolves:wolf cacti:cactus fungi:fungus nuclei:nucleus radii:radius crises:crisis hypotheses:hypothesis oases:oasis theses:thesis
        """;

    private static readonly FrozenDictionary<string, string> Listed = ListWords().ToFrozenDictionary(StringComparer.Ordinal);

    /// <param name="word">In lower case.</param>
    public static string BaseForm(string word) =>
        word switch
        {
            _ when Listed.TryGetValue(word, out string? listed) => listed,
            _ when word.Length < MinInflectedLength || !word.All(IsLetterOrHyphen) => word,

            // "Cause" and "house" keep their e. Any other word in "use" that is not listed loses it, and so meets its form in "uses".
            [.., not ('a' or 'o'), 'u', 's', 'e'] => word[..^1],
            [.., not ('a' or 'o'), 'u', 's', 'e', 's'] => word[..^2],
            [.., not 's'] or [.., 's' or 'u' or 'i', 's'] => word,
            [_, _, .., 'i', 'e', 's'] => word[..^3] + "y",
            [.., 's', 's', 'e', 's'] or [.., 'z' or 't', 'z', 'e', 's'] or [.., 'c' or 's', 'h', 'e', 's'] => word[..^2],
            [.., 'x' or 'o', 'e', 's'] => word[..^2],
            _ => word[..^1],
        };

    private static bool IsLetterOrHyphen(char character) => char.IsAsciiLetter(character) || character == '-';

    private static string[] WordsOf(string list) => list.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Both forms of each listed word, with its base form.</summary>
    private static Dictionary<string, string> ListWords()
    {
        IEnumerable<string[]> pairs = WordsOf(Irregular).Select(pair => pair.Split(':'));
        Dictionary<string, string> forms = pairs.ToDictionary(pair => pair[0], pair => pair[1]);
        foreach ((string list, string ending) in new[] { (AddS, "s"), (AddEs, "es"), (Unchanged, "") })
        {
            foreach (string word in WordsOf(list))
            {
                forms[word] = word;
                forms[word + ending] = word;
            }
        }

        return forms;
    }
}
