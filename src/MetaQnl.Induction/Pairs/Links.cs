using MetaQnl.Language;

namespace MetaQnl.Induction;

internal readonly record struct Link(Token Word, Token Output);

/// <param name="Examples">How many examples hold the word in their input.</param>
internal readonly record struct WordCount(Token Word, int Examples);

/// <summary>What linking found: the input and output words that stand for each other in most of the examples that hold both.</summary>
internal sealed record Links(Link[] Sure, WordCount[] Words, int Examples)
{
    private static readonly float MinAgreement = Knob.F("agree", 0.65f);

    private readonly HashSet<Link> _sure = [.. Sure];
    private readonly HashSet<Token> _linked = [.. Sure.Select(link => link.Word)];
    private readonly Dictionary<Token, int> _examples = Words.ToDictionary(count => count.Word, count => count.Examples);

    public Counted[] Likely { get; init; } = [];

    public Links[] Others { get; init; } = [];

    public static Links Of(LinkCount[] sums, WordShapes shapes) => Of(sums, shapes, MinAgreement) with { Others = Knob.F("union", 0) > 0 ? [Of(sums, shapes, 0.45f), Of(sums, shapes, 0.8f)] : [] };

    public static Links Of(LinkCount[] sums, WordShapes shapes, float MinAgreement)
    {
        var sure = new List<Link>();
        var words = new List<WordCount>();
        int examples = 0;
        foreach (LinkCount sum in sums)
        {
            if (sum.Word == Token.MapsTo)
            {
                examples = Math.Max(examples, sum.Examples);
            }
            else if (sum.Output == Token.MapsTo)
            {
                words.Add(new WordCount(sum.Word, sum.Examples));
            }
            else if (sum.Agreement >= MinAgreement * sum.Examples && !shapes.IsMark(sum.Word) && !shapes.IsMark(sum.Output))
            {
                sure.Add(new Link(sum.Word, sum.Output));
            }
        }

        return new Links([.. sure], [.. words], examples)
        {
            Likely = [.. sums.Where(sum => sum.Word != Token.MapsTo && sum.Output != Token.MapsTo && sum.Agreement >= Knob.F("likely", 0.25f) * sum.Examples && !shapes.IsMark(sum.Word) && !shapes.IsMark(sum.Output)).Select(sum => new Counted(Production.Unclassed([sum.Word], [sum.Output]), (int)Math.Ceiling(sum.Agreement)))],
        };
    }

    public bool AreLinked(Token word, Token output) => _sure.Contains(new Link(word, output));

    public bool IsLinked(Token word) => _linked.Contains(word);

    public int ExamplesWith(Token word) => _examples.GetValueOrDefault(word);
}
