using MetaQnl.Data;
using MetaQnl.Grains;
using MetaQnl.Induction;
using MetaQnl.Language;
using Record = MetaQnl.Data.Record;

namespace MetaQnl.Hosting;

/// <param name="Note">Tells the user why, unless the usual words were kept.</param>
internal sealed record ChosenText(Tokenisation Text, string? Note = null);

/// <summary>
/// Chooses how the inputs and outputs of pairs become tokens: as words, as runs or as characters. Each way that the user left open is
/// tried on a sample from the start of the data, and the one that gets the most held-back examples right is taken. Trials that could
/// hardly change the choice are left out, since they would slow every run.
/// </summary>
internal sealed class TextChoice(TextPair[] sample, Tokenisation words, TextWishes wishes, CancellationToken cancellation)
{
    public const int MaxRecordsSeen = 4096;
    public const int MaxSample = 400;

    /// <summary>Long examples make the sample smaller, so that trials take about as long on any data.</summary>
    public const int MaxSampleCharacters = 12_000;

    private const int MinSample = 24;

    /// <summary>If this share of the input words occurs in another example too, the inputs are taken for a language.</summary>
    private const double MinRecurringWords = 0.7;

    /// <summary>For a language, anything but words must get this share right, since a grammar gains the most from further examples.</summary>
    private const double MinShareForLanguage = 0.25;

    /// <summary>A column whose words are this short on average, such as spaced sounds, is read word by word.</summary>
    private const double MaxSymbolLength = 2.5;

    private readonly TextTrials _trials = new(sample, cancellation);

    public static ChosenText Choose(RunRequest request, IReadOnlyList<DataFile> files, CancellationToken cancellation)
    {
        Tokenisation words = request.Settings.Tokenisation;
        TextPair[] sample = SampleOf(files, Math.Min(request.Limit ?? int.MaxValue, MaxRecordsSeen), words);
        return sample.Length < 2 ? new ChosenText(words) : new TextChoice(sample, words, request.OpenText!, cancellation).Choose();
    }

    /// <summary>Whether pieces can be learned for these modes.</summary>
    public static bool SuitsPieces(Tokenisation text) =>
        text is { Input: TextMode.Characters or TextMode.Verbatim, Output: TextMode.Characters or TextMode.Verbatim };

    /// <summary>Examples with different inputs. A record with a fault is passed over here, and is reported when the data is read.</summary>
    private static TextPair[] SampleOf(IReadOnlyList<DataFile> files, int records, Tokenisation words)
    {
        var tokeniser = new Tokeniser(new Vocabulary(), words with { IsExact = true });
        var seen = new List<TextPair>();
        foreach ((DataFile file, Record record) in files.SelectMany(file => file.Peek(records).Select(record => (file, record))).Take(records))
        {
            try
            {
                seen.Add(TextPair.Of(Pair.Of(new Batch(file, [record]).Parse(tokeniser)[0])));
            }
            catch (InputException)
            {
                break;
            }
        }

        int characters = 0;
        return
        [
            .. StringPassResult
                .SampleOf(seen.DistinctBy(example => example.Input))
                .Take(MaxSample)
                .TakeWhile((example, index) => (characters += example.Input.Length + example.Output.Length) <= MaxSampleCharacters || index < MinSample),
        ];
    }

    private static string[] WordsOf(string text) => text.Split([' ', Characters.ColumnSeparator], StringSplitOptions.RemoveEmptyEntries);

    private static string NameOf(Tokenisation text) =>
        text switch
        {
            { Input: TextMode.Runs } => "runs",
            { IsExact: true, Input: TextMode.Characters, Output: TextMode.Characters } => "characters",
            { IsExact: true } => "characters and spaced symbols",
            { Input: TextMode.Characters } => "a grammar of characters",
            _ => "words",
        };

    private ChosenText Choose()
    {
        var scores = new List<TextScore>();
        bool isOpen = wishes is { Input: null, Output: null };
        bool isLanguage = HasSpaces(example => example.Input) && ShareOfRecurringWords() >= MinRecurringWords;
        if (isOpen)
        {
            Tokenisation runs = words with { Input = TextMode.Runs, Output = TextMode.Runs, IsExact = true };
            if (sample.Length <= MinSample && _trials.FitsOneRule(runs))
            {
                return new ChosenText(runs);
            }

            scores.Add(_trials.Score(runs));
            if (isLanguage && scores[0].Right < MinShareForLanguage * scores[0].HeldBack)
            {
                return new ChosenText(words);
            }
        }

        Tokenisation pieces = words with
        {
            Input = wishes.Input ?? PieceMode(example => example.Input),
            Output = wishes.Output ?? PieceMode(example => example.Output),
            IsExact = true,
        };
        if (SuitsPieces(pieces) && wishes is not { Input: TextMode.Verbatim, Output: TextMode.Verbatim })
        {
            scores.Add(_trials.Score(pieces));
        }

        if (scores.Count == 0)
        {
            return new ChosenText(words);
        }

        scores.Insert(0, _trials.Score(words));
        if (isOpen && !HasSpaces(example => example.Input) && scores.TrueForAll(score => 2 * score.Right < score.HeldBack))
        {
            TextMode output = HasSpaces(example => example.Output) ? words.Output : TextMode.Characters;
            scores.Add(_trials.Score(words with { Input = TextMode.Characters, Output = output }));
        }

        return Best(scores);
    }

    /// <summary>Of those that get equally many right, the one with the shortest rules. If none gets any right, the words stay.</summary>
    private ChosenText Best(List<TextScore> scores)
    {
        TextScore best = scores.MinBy(score => (-score.Right, score.Bits))!;
        if (best.Right == 0 || best.Text == words)
        {
            return new ChosenText(words);
        }

        IEnumerable<string> others = scores.Where(score => score != best).Select(score => $"{score.Right} as {NameOf(score.Text)}");
        return new ChosenText(
            best.Text,
            $"The text is read as {NameOf(best.Text)}. In a small trial that got {best.Right} of {best.HeldBack} held-back examples right, "
                + $"against {string.Join(" and ", others)}."
        );
    }

    private bool HasSpaces(Func<TextPair, string> column) => 2 * sample.Count(example => column(example).Trim().Contains(' ')) > sample.Length;

    private TextMode PieceMode(Func<TextPair, string> column) =>
        HasSpaces(column) && sample.SelectMany(example => WordsOf(column(example))).Average(word => Kind.LengthOf(word)) <= MaxSymbolLength
            ? TextMode.Verbatim
            : TextMode.Characters;

    private double ShareOfRecurringWords()
    {
        int[] examplesWith = [.. sample.SelectMany(example => WordsOf(example.Input).Distinct()).CountBy(word => word).Select(word => word.Value)];
        return (double)examplesWith.Where(count => count > 1).Sum() / Math.Max(1, examplesWith.Sum());
    }
}
