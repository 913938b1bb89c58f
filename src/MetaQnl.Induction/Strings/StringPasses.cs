using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>A pass of the string learner, which sees its examples as text.</summary>
internal abstract record StringPass : Pass
{
    protected override PassWorker CreateWorker(WordShapes shapes, SearchLimits limits)
    {
        Func<TextPair[], StringPassResult> worker = CreateWorker();
        return examples => new PassResult { Strings = worker([.. examples.Select(TextPair.Of)]) };
    }

    protected abstract Func<TextPair[], StringPassResult> CreateWorker();
}

/// <summary>Takes the templates of the examples that the rules so far get wrong, and a sample of those examples.</summary>
internal sealed record TemplatePass(PatternPool Known) : StringPass
{
    protected override Func<TextPair[], StringPassResult> CreateWorker()
    {
        var known = new PatternList(Known.Compile().Index());
        return examples =>
        {
            var matcher = new PatternMatcher();
            TextPair[] wrong = Array.FindAll(examples, example =>
                known.Apply(example.Input, matcher).FirstOrDefault().Output != example.Output
            );
            return new StringPassResult
            {
                Templates = TemplateCount.Sum(
                    wrong.Select(example => new TemplateCount(EchoAlignment.TemplateOf(example).ToRule(), 1, example))
                ),
                Sample = StringPassResult.SampleOf(wrong),
            };
        };
    }
}

/// <summary>Finds which candidates get each example right, and which get it wrong.</summary>
internal sealed record CoveragePass(PatternPool Pool) : StringPass
{
    protected override Func<TextPair[], StringPassResult> CreateWorker()
    {
        var candidates = new PatternList(Pool.Compile().Index());
        return examples =>
        {
            var matcher = new PatternMatcher();
            return new StringPassResult { Coverage = Coverage.Sum(examples.Select(example => Coverage.Of(example, candidates, matcher))) };
        };
    }
}

/// <summary>Takes a sample, and nothing else.</summary>
internal sealed record SamplePass : StringPass
{
    public override Slicing Slicing => Slicing.FirstLarge;

    protected override Func<TextPair[], StringPassResult> CreateWorker() =>
        examples => new() { Sample = StringPassResult.SampleOf(examples) };
}

/// <summary>One round of learning the chances of edits.</summary>
internal sealed record AlignmentPass(PieceReading Reading, EditCount[] Chances) : StringPass
{
    protected override Func<TextPair[], StringPassResult> CreateWorker()
    {
        var aligner = new EditAligner(Chances);
        return examples =>
        {
            var counts = new Dictionary<Edit, double>();
            foreach ((string[] input, string[] output, _) in Reading.Cut(examples))
            {
                aligner.Count(input, output, counts);
            }

            return new StringPassResult { Edits = [.. counts.Select(entry => new EditCount(entry.Key, entry.Value))] };
        };
    }
}

/// <summary>Counts the edits of the best alignments, and the letters that stand side by side.</summary>
internal sealed record EditPass(PieceReading Reading, EditCount[] Chances) : StringPass
{
    protected override Func<TextPair[], StringPassResult> CreateWorker()
    {
        var aligner = new EditAligner(Chances);
        return examples => new StringPassResult
        {
            Edits = Counted(Reading.Cut(examples).SelectMany(example => Reading.Align(example.Input, example.Output, aligner))),
            Neighbours = Counted(
                Reading
                    .Cut(examples)
                    .SelectMany(example => VowelFinder.NeighboursIn(example.Input).Concat(VowelFinder.NeighboursIn(example.Output)))
            ),
        };

        static EditCount[] Counted(IEnumerable<Edit> edits) =>
            [.. edits.CountBy(edit => edit).Select(entry => new EditCount(entry.Key, entry.Value))];
    }
}

/// <summary>Each slice learns weights for the pieces by itself. The model gets their mean.</summary>
internal sealed record PieceWeightPass(PieceReading Reading, EditCount[] Chances, Rule[] Pieces, string Vowels) : StringPass
{
    public override Slicing Slicing => Slicing.Large;

    protected override Func<TextPair[], StringPassResult> CreateWorker()
    {
        var aligner = new EditAligner(Chances);
        var rules = new PieceRules(Pieces.Select(rule => StringRule.Of(rule)!).Index(), Vowels);
        return examples =>
        {
            IEnumerable<(PieceInput, List<Edit>)> aligned = Reading
                .Cut(examples)
                .Select(example =>
                    (new PieceInput(example.Input, example.Tags, Vowels), Reading.Align(example.Input, example.Output, aligner))
                );
            return new StringPassResult { Contexts = PieceWeights.Learn(aligned, rules), Slices = 1 };
        };
    }
}

/// <summary>Learns the rules for tags. They come from the first slice alone, since a mean of several would be many times as long.</summary>
internal sealed record TagPass : StringPass
{
    public override Slicing Slicing => Slicing.FirstLarge;

    protected override Func<TextPair[], StringPassResult> CreateWorker() =>
        examples =>
        {
            IEnumerable<(string Text, string Tags)> forms = examples.Select(example =>
                PieceInput.Split(example.Input, column: 0, columns: 2)
            );
            return new StringPassResult
            {
                Tags = TagLearner.Learn([
                    .. forms.Select(form => (form.Text, form.Tags.Split(';', StringSplitOptions.RemoveEmptyEntries))),
                ]),
            };
        };
}
