using MetaQnl.Language;

namespace MetaQnl.Learning;

/// <summary>Options that mean the same for several learners. Each learner lists those that it takes.</summary>
internal static class CommonOptions
{
    public static TextOption Background { get; } =
        new("--background", "RULES", "A model, or a file of rules, that is known already. Its rules always stay.");

    public static NumberOption Shortest { get; } = new("--shortest", "Use only the N shortest distinct examples.", Min: 1);

    public static ChoiceOption<TextMode> Text { get; } =
        new(
            "--text",
            "How text becomes tokens: at spaces, at punctuation too, as sentences or English, by character, or in runs. "
                + "[default: by the data]"
        );

    public static NumberOption MaxDepth { get; } =
        new(
            "--max-depth",
            $"The greatest depth of a proof. [default: {Model.DefaultGrammarDepth} for a grammar, otherwise {Model.DefaultMaxDepth}]",
            Min: 1,
            Max: InputLimits.MaxProofDepth
        );

    public static NumberOption Seed { get; } = new("--seed", "The seed of random choices. [default: 0]", Min: 0);
}
