using System.Text.Json.Serialization;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>Does a pass on one slice of the examples. Threads may share it.</summary>
internal delegate PassResult PassWorker(IReadOnlyList<Pair> examples);

/// <summary>Runs a pass over all the examples of an epoch, wherever they are, and adds up the slices' results in order.</summary>
internal interface IPassRunner
{
    /// <param name="name">Is unique within the epoch, and the same whenever the epoch is run again.</param>
    Task<PassResult> Run(string name, Pass pass, CancellationToken cancellation);

    /// <summary>Does work that needs no examples, on a thread that may be kept busy.</summary>
    Task<T> Compute<T>(Func<T> work, CancellationToken cancellation) => Task.FromResult(work());
}

/// <summary>How the examples of a pass are best shared out among grains.</summary>
internal enum Slicing
{
    /// <summary>The result does not depend on the slices, so a small sample is cut finer, to give every thread a share.</summary>
    Fine,

    /// <summary>Each example is learned from in the light of those before it in its slice, so slices have one size.</summary>
    Even,

    /// <summary>A slice's result costs about as much to send as to find, so slices are large.</summary>
    Coarse,

    /// <summary>Each slice learns by itself, and the better the more it sees, so slices are as large as memory allows.</summary>
    Large,

    /// <summary>Only the first of those slices.</summary>
    FirstLarge,
}

/// <summary>Work to be done on every example, with all that is needed for it. It is stored, so that any silo can take a slice.</summary>
[JsonDerivedType(typeof(LinkPass), "link")]
[JsonDerivedType(typeof(ProposePass), "propose")]
[JsonDerivedType(typeof(UsagePass), "usage")]
[JsonDerivedType(typeof(NestingPass), "nesting")]
[JsonDerivedType(typeof(FeaturePass), "features")]
[JsonDerivedType(typeof(WeightPass), "weights")]
[JsonDerivedType(typeof(EvidencePass), "evidence")]
[JsonDerivedType(typeof(TemplatePass), "templates")]
[JsonDerivedType(typeof(CoveragePass), "coverage")]
[JsonDerivedType(typeof(SamplePass), "sample")]
[JsonDerivedType(typeof(AlignmentPass), "alignment")]
[JsonDerivedType(typeof(EditPass), "edits")]
[JsonDerivedType(typeof(PieceWeightPass), "piece-weights")]
[JsonDerivedType(typeof(TagPass), "tags")]
internal abstract record Pass
{
    /// <summary>The pass sees each input word as the first word of its family here.</summary>
    public Token[][] Forms { get; init; } = [];

    public virtual Slicing Slicing => Slicing.Fine;

    public PassWorker Prepare(WordShapes shapes, SearchLimits limits)
    {
        PassWorker worker = CreateWorker(shapes, limits);
        Dictionary<Token, Token> heads = Forms.SelectMany(family => family.Skip(1).Select(form => (form, family[0]))).ToDictionary();
        return heads.Count == 0 ? worker : examples => worker([.. examples.Select(Respelled)]);

        Pair Respelled(Pair example) =>
            example with
            {
                Input = Array.ConvertAll(example.Input, word => heads.GetValueOrDefault(word, word)),
            };
    }

    protected abstract PassWorker CreateWorker(WordShapes shapes, SearchLimits limits);
}

/// <summary>One round of linking.</summary>
internal sealed record LinkPass(LinkChance[] Chances) : Pass
{
    public override Slicing Slicing => Slicing.Coarse;

    protected override PassWorker CreateWorker(WordShapes shapes, SearchLimits limits)
    {
        var table = new LinkTable(Chances);
        return examples => new PassResult { Links = table.Count(examples) };
    }
}

/// <summary>Takes proposals from the examples whose right output the grammar so far cannot derive.</summary>
internal sealed record ProposePass(Links Links, CountedGrammar Grammar) : Pass
{
    protected override PassWorker CreateWorker(WordShapes shapes, SearchLimits limits)
    {
        Grammar grammar = Grammar.Compile(shapes);
        var scorer = new CountScorer(Grammar, Links) { SkipsNewWords = false };
        var proposer = new TemplateProposer(Links, shapes);
        return examples =>
        {
            var chart = new Chart(grammar);
            IEnumerable<Production> proposed = examples
                .Where(example => example.Input.Length <= Chart.MaxWords && chart.Derive(example, scorer, limits) is null)
                .SelectMany(proposer.Propose);
            return new PassResult { Proposals = [.. proposed.CountBy(each => each).Select(count => new Counted(count.Key, count.Value))] };
        };
    }
}

/// <summary>Counts which productions fill which slots.</summary>
internal sealed record UsagePass(Links Links, CountedGrammar Grammar) : Pass
{
    protected override PassWorker CreateWorker(WordShapes shapes, SearchLimits limits)
    {
        Grammar grammar = Grammar.Compile(shapes);
        var scorer = new CountScorer(Grammar, Links);
        return examples => new PassResult { Fillers = Usage.Count(examples, new Chart(grammar), scorer, limits) };
    }
}

/// <summary>Counts the ways to nest productions that all the best derivations of an example agree on.</summary>
internal sealed record NestingPass(Links Links, CountedGrammar Grammar) : Pass
{
    private const float TieBreak = 0.01f;

    protected override PassWorker CreateWorker(WordShapes shapes, SearchLimits limits)
    {
        Grammar grammar = Grammar.Compile(shapes);
        var oneWay = new CountScorer(Grammar, Links) { TieBreak = TieBreak };
        var otherWay = new CountScorer(Grammar, Links) { TieBreak = -TieBreak };
        return examples =>
        {
            var chart = new Chart(grammar);
            IEnumerable<Feature> certain = examples.SelectMany(example =>
                FeatureTable
                    .FeaturesOf(example, chart, oneWay, limits)
                    .Where(feature => feature.Kind == FeatureKind.Child)
                    .Intersect(FeatureTable.FeaturesOf(example, chart, otherWay, limits))
            );
            return new PassResult { Features = FeatureTable.CountEach(certain) };
        };
    }
}

/// <summary>Counts the features of the right derivations.</summary>
internal sealed record FeaturePass(Links Links, CountedGrammar Grammar) : Pass
{
    protected override PassWorker CreateWorker(WordShapes shapes, SearchLimits limits)
    {
        Grammar grammar = Grammar.Compile(shapes);
        var scorer = new CountScorer(Grammar, Links);
        return examples =>
        {
            var chart = new Chart(grammar);
            IEnumerable<Feature> features = examples.SelectMany(example =>
                FeatureTable.WithNewWords(FeatureTable.FeaturesOf(example, chart, scorer, limits), Links)
            );
            return new PassResult { Features = FeatureTable.CountEach(features) };
        };
    }
}

/// <summary>One round of training the weights. Every slice starts from the same parameters.</summary>
internal sealed record WeightPass(Links Links, CountedGrammar Grammar, FeatureCount[] Features, Parameters Parameters) : Pass
{
    public override Slicing Slicing => Slicing.Even;

    protected override PassWorker CreateWorker(WordShapes shapes, SearchLimits limits)
    {
        Grammar grammar = Grammar.Compile(shapes);
        var scorer = new CountScorer(Grammar, Links);
        var table = new FeatureTable(Features, grammar, Links);
        return examples => new WeightLearner(table, Parameters, Links, new Chart(grammar), scorer, limits).Train(examples);
    }
}

/// <summary>Finds which of the doubtful productions each example needs, and which mislead it.</summary>
internal sealed record EvidencePass(CountedGrammar Grammar, Weights Weights) : Pass
{
    protected override PassWorker CreateWorker(WordShapes shapes, SearchLimits limits)
    {
        Grammar grammar = Grammar.Compile(shapes);
        var scorer = new FixedScorer(Weights);
        return examples =>
        {
            var finder = new EvidenceFinder(Grammar, new Chart(grammar), scorer, limits);
            return new PassResult { Evidence = [.. examples.SelectMany(finder.Find)] };
        };
    }
}
