using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Data;

/// <summary>
/// Chooses the mildest text mode that a sample of sentences calls for. A rule can link two sentences only by the tokens that they share.
/// So a mode is called for if it makes words in different sentences of an example meet that the next milder mode keeps apart. It is
/// ruled out if it makes an unprovable goal the same as a sentence that holds.
/// </summary>
internal sealed class SentenceTextChoice
{
    public const int SampleSize = 256;

    /// <summary>The share of the examples in which a mode must make words meet. In fewer, they may be slips of spelling.</summary>
    private const double MinShareOfExamples = 0.02;

    /// <summary>English has at least two of <see cref="EnglishWords"/>, and one of them in this share of its sentences.</summary>
    private const double MinShareOfEnglishSentences = 0.25;

    private static readonly string[] EnglishWords =
        ["the", "is", "are", "and", "if", "then", "not", "every", "each", "does", "has", "have", "it", "they", "with"];

    private readonly IReadOnlyList<Example> _sample;
    private readonly Vocabulary _words;
    private readonly Dictionary<TextMode, Tokeniser> _tokenisers = [];

    private SentenceTextChoice(IReadOnlyList<Example> sample, Vocabulary words)
    {
        _sample = sample;
        _words = words;
    }

    /// <param name="sample">Examples that were read verbatim.</param>
    public static ChosenMode Choose(IReadOnlyList<Example> sample, Vocabulary words)
    {
        try
        {
            return new SentenceTextChoice(sample, words).Choose();
        }
        catch (InputException)
        {
            // A sentence has too many tokens once its marks are split off.
            return new ChosenMode(TextMode.Verbatim);
        }
    }

    private static IEnumerable<Goal> GoalsOf(Example example) => example.Questions.SelectMany(question => question.Goals);

    private static IEnumerable<Sentence> SentencesOf(Example example) =>
        example.Assumptions.Concat(GoalsOf(example).Select(goal => goal.Sentence));

    private static ChosenMode Chosen(TextMode mode, string how, string reason) =>
        new(mode, $"The text is read as --text {mode.Spell()}, {how}, since {reason}.");

    private ChosenMode Choose()
    {
        if (IsEnglish() && Keeps(TextMode.English) && Meeting(TextMode.Sentences, TextMode.English) is { } inflected)
        {
            return Chosen(TextMode.English, "in lower case and without inflections", inflected);
        }

        if (Keeps(TextMode.Sentences) && Meeting(TextMode.CasedSentences, TextMode.Sentences) is { } cased)
        {
            return Chosen(TextMode.Sentences, "in lower case and with punctuation split off", cased);
        }

        if (Keeps(TextMode.CasedSentences) && (Meeting(TextMode.Verbatim, TextMode.CasedSentences) ?? FullStops()) is { } marked)
        {
            return Chosen(TextMode.CasedSentences, "with punctuation split off", marked);
        }

        return new ChosenMode(TextMode.Verbatim);
    }

    private bool IsEnglish()
    {
        string[][] found =
        [
            .. _sample.SelectMany(SentencesOf).Select(sentence => Read(sentence, TextMode.Sentences).Intersect(EnglishWords).ToArray()),
        ];
        return found.SelectMany(words => words).Distinct().Count() >= 2
            && found.Count(words => words.Length > 0) >= MinShareOfEnglishSentences * found.Length;
    }

    /// <summary>Whether all that the data tells apart stays apart.</summary>
    private bool Keeps(TextMode mode) => _sample.All(example => Conflicts(example, mode) <= Conflicts(example, TextMode.Verbatim));

    private int Conflicts(Example example, TextMode mode)
    {
        string Text(Sentence sentence) => string.Join(' ', Read(sentence, mode));
        ILookup<bool, Sentence> goals = GoalsOf(example).ToLookup(goal => goal.Provable, goal => goal.Sentence);
        HashSet<string> holding = [.. example.Assumptions.Concat(goals[true]).Select(Text)];
        return goals[false].Select(Text).Count(holding.Contains);
    }

    /// <summary>Names two words that meet only in the stronger mode, if enough examples have such words.</summary>
    private string? Meeting(TextMode milder, TextMode stronger)
    {
        string[] meetings = [.. _sample.Select(example => MeetingIn(example, milder, stronger)).OfType<string>()];
        return meetings.Length > 0 && meetings.Length >= MinShareOfExamples * _sample.Count ? meetings[0] : null;
    }

    private string? MeetingIn(Example example, TextMode milder, TextMode stronger)
    {
        var firstByToken = new Dictionary<string, (int Sentence, string Word)>();
        foreach ((int index, Sentence sentence) in SentencesOf(example).Index())
        {
            foreach (string word in Read(sentence, milder))
            {
                string[] tokens = Names(TokeniserOf(stronger).Read(word, "a word"), stronger);
                foreach (string token in tokens.Where(token => CanLink(token, stronger)))
                {
                    firstByToken.TryAdd(token, (index, word));
                    (int firstIndex, string firstWord) = firstByToken[token];
                    if (firstIndex != index && firstWord != word)
                    {
                        return $"{Spelling.Quote(firstWord)} and {Spelling.Quote(word)} occur in one example";
                    }
                }
            }
        }

        return null;
    }

    /// <summary>Marks, "be" and "a" link nothing. The case of a single letter often has a meaning, as in formulas.</summary>
    private static bool CanLink(string token, TextMode mode) =>
        mode switch
        {
            TextMode.English when token is "be" or "a" => false,
            TextMode.Sentences when token.Length == 1 => false,
            _ => token.Any(char.IsLetterOrDigit),
        };

    /// <summary>Says so if most sentences end with a full stop that clings to a word, which would clutter the rules.</summary>
    private string? FullStops()
    {
        string[] lastWords = [.. _sample.SelectMany(SentencesOf).Select(sentence => Read(sentence, TextMode.Verbatim).LastOrDefault(""))];
        int stops = lastWords.Count(word => word.Length > 1 && SentenceMarks.IsFullStop(word[^1..]));
        return 2 * stops > lastWords.Length ? "most sentences end with a full stop" : null;
    }

    /// <summary>The words of a sentence in a mode, without its special symbols.</summary>
    private string[] Read(Sentence sentence, TextMode mode) => Names(TokeniserOf(mode).Reword(sentence, _words), mode);

    private string[] Names(Sentence sentence, TextMode mode) =>
        [.. sentence.Tokens.ToArray().Where(token => token.IsWord).Select(TokeniserOf(mode).Vocabulary.NameOf)];

    private Tokeniser TokeniserOf(TextMode mode)
    {
        if (!_tokenisers.TryGetValue(mode, out Tokeniser? tokeniser))
        {
            tokeniser = new Tokeniser(new Vocabulary(), mode);
            _tokenisers[mode] = tokeniser;
        }

        return tokeniser;
    }
}
