using MetaQnl.Data;
using MetaQnl.Induction;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Hosting;

/// <summary>How one way to read the text did on held-back examples.</summary>
/// <param name="Bits">The description length of its rules, summed over the folds.</param>
internal sealed record TextScore(Tokenisation Text, int Right, int HeldBack, long Bits);

/// <summary>
/// Trains one epoch on a small sample, in this process, and scores it on examples that were held back. It uses no solver, so that the
/// result is the same on every machine.
/// </summary>
internal sealed class TextTrials(TextPair[] sample, CancellationToken cancellation)
{
    private const int Folds = 4;

    /// <summary>No more folds are scored once so many examples have been held back.</summary>
    private const int EnoughHeldBack = 24;

    /// <summary>Whether one rule without tables gets the whole sample right, which no held-back example could improve on.</summary>
    public bool FitsOneRule(Tokenisation text) =>
        LearnStrings(sample, text, withPieces: false) is { Patterns.Rules.Length: 1 } draft && draft.CountRight(sample, text) == sample.Length;

    public TextScore Score(Tokenisation text)
    {
        var score = new TextScore(text, Right: 0, HeldBack: 0, Bits: 0);
        for (int fold = 0; fold < Math.Min(Folds, sample.Length) && score.HeldBack < EnoughHeldBack; fold++)
        {
            TextPair[] training = [.. sample.Where((_, index) => index % Folds != fold)];
            TextPair[] heldBack = [.. sample.Where((_, index) => index % Folds == fold)];
            (int right, long bits) = text.IsExact ? ScoreStrings(training, heldBack, text) : ScoreGrammar(training, heldBack, text);
            score = new TextScore(text, score.Right + right, score.HeldBack + heldBack.Length, score.Bits + bits);
        }

        return score;
    }

    /// <summary>Passes that run in this process are done by the time that they return.</summary>
    private static T Result<T>(Task<T> done) => done.GetAwaiter().GetResult();

    /// <summary>An example that these tokens cannot hold is left out, and so counts as wrong if it is held back.</summary>
    private static IEnumerable<Pair> Tokenised(TextPair[] examples, Tokeniser tokeniser) =>
        examples
            .Where(example => Math.Max(example.Input.Length, example.Output.Length) < Limits.SentenceTokens && !Spaces.Trim(example.Input).IsEmpty)
            .Select(example => new Pair([.. tokeniser.ReadInput(example.Input).Tokens], [.. tokeniser.ReadOutput(example.Output).Tokens]));

    private (int Right, long Bits) ScoreStrings(TextPair[] training, TextPair[] heldBack, Tokenisation text)
    {
        StringDraft draft = LearnStrings(training, text, withPieces: true);
        return (draft.CountRight(heldBack, text), draft.Bits);
    }

    private StringDraft LearnStrings(TextPair[] training, Tokenisation text, bool withPieces)
    {
        var epoch = new StringEpoch(LocalPassRunner.Of(training), TaskKind.Pairs, text, new StringDraft()) { IsTrial = true };
        StringDraft draft = Result(epoch.Propose(new StringDraft(), cancellation));
        draft = Result(epoch.Abstract(draft, cancellation));
        draft = Result(epoch.Prune(draft, engine: null, budget: 0, cancellation)).Draft;
        return withPieces ? Result(epoch.Rank(draft, cancellation)) : draft;
    }

    private (int Right, long Bits) ScoreGrammar(TextPair[] training, TextPair[] heldBack, Tokenisation text)
    {
        var vocabulary = new Vocabulary();
        Classing.AddSymbols(vocabulary);
        Pair[] pairs = [.. Tokenised(training, new Tokeniser(vocabulary, text))];
        if (pairs.Length == 0)
        {
            return (0, 0);
        }

        var shapes = new WordShapes(vocabulary);
        var limits = new SearchLimits(Model.DefaultGrammarDepth, Work: Chart.MaxWork);
        var given = new GivenGrammar(null);
        var epoch = new GrammarEpoch(new LocalPassRunner(pairs, shapes, limits), shapes, given);
        Links links = Result(epoch.Link(cancellation));
        CountedGrammar grammar = epoch.Abstract(links, Result(epoch.Propose(links, given.Start, cancellation)), cancellation);
        grammar = Result(epoch.Classify(links, grammar, cancellation));
        Weights weights = Result(epoch.Rank(links, grammar, cancellation));
        RuleSet model = GrammarEpoch.Keep(grammar, weights, Array.ConvertAll(grammar.Productions, _ => true)).Model;

        var reasoner = new Reasoner(CompiledModel.OfGrammar(model.Rules, model.Weights!, vocabulary, limits)) { Vocabulary = vocabulary.Fork() };
        int right = Tokenised(heldBack, new Tokeniser(reasoner.Vocabulary, text)).Count(IsRight);
        return (right, grammar.Productions.Where(counted => !counted.Production.IsSkip).Sum(counted => (long)DescriptionLength.Of(counted.Production)));

        bool IsRight(Pair example)
        {
            ProofGraph graph = reasoner.Translate(example.Input);
            return graph.AnswersTo(0) is [var fact, ..] && Pairs.Output(graph.Sentences[fact]).Same(example.Output);
        }
    }
}
