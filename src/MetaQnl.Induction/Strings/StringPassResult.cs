using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>A template, how many examples have it, and the first of them.</summary>
internal sealed record TemplateCount(Rule Rule, int Examples, TextPair Example)
{
    /// <summary>Templates beyond this many are left for a later epoch. The rarest go first.</summary>
    public const int MaxTemplates = 4096;

    public static TemplateCount[] Sum(IEnumerable<TemplateCount> all) =>
        [
            .. all.GroupBy(template => template.Rule)
                .Select(alike => alike.First() with { Examples = alike.Sum(template => template.Examples) })
                .OrderByDescending(template => template.Examples)
                .Take(MaxTemplates),
        ];
}

/// <summary>What a <see cref="StringPass"/> found on some examples. Each kind of pass fills one or two of its lists.</summary>
internal sealed record StringPassResult
{
    public TemplateCount[] Templates { get; init; } = [];

    public TextPair[] Sample { get; init; } = [];

    public Coverage[] Coverage { get; init; } = [];

    public EditCount[] Edits { get; init; } = [];

    public EditCount[] Neighbours { get; init; } = [];

    /// <summary>The sum of the weights that <see cref="Slices"/> slices learned.</summary>
    public ContextWeights[] Contexts { get; init; } = [];

    public int Slices { get; init; }

    public TagRules? Tags { get; init; }

    /// <summary>Distinct examples, drawn by a hash of their text, so the sample of samples is the sample of all.</summary>
    public static TextPair[] SampleOf(IEnumerable<TextPair> examples) =>
        [
            .. examples
                .Distinct()
                .OrderBy(example => Phrases.Mix(Characters.StableHash(example.Input), Characters.StableHash(example.Output)))
                .Take(PatternAbstraction.MaxSample),
        ];

    /// <summary>This result and that of the next slice together.</summary>
    public StringPassResult Plus(StringPassResult next) =>
        new()
        {
            Templates = TemplateCount.Sum([.. Templates, .. next.Templates]),
            Sample = SampleOf([.. Sample, .. next.Sample]),
            Coverage = Induction.Coverage.Sum([.. Coverage, .. next.Coverage]),
            Edits = Sum([.. Edits, .. next.Edits]),
            Neighbours = Sum([.. Neighbours, .. next.Neighbours]),
            Contexts = [.. PieceWeights.Sum([.. Contexts, .. next.Contexts])],
            Slices = Slices + next.Slices,
            Tags = Tags ?? next.Tags,
        };

    private static EditCount[] Sum(EditCount[] counts) =>
        [
            .. counts
                .AggregateBy(entry => entry.Edit, 0.0, (sum, entry) => sum + entry.Count)
                .Select(entry => new EditCount(entry.Key, entry.Value)),
        ];
}
