using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Neural;

/// <summary>Where the vectors of words come from.</summary>
internal enum EncoderKind
{
    /// <summary>Word embeddings that are trained with the rest.</summary>
    Own,

    /// <summary>The frozen states of a pretrained model.</summary>
    Minilm,
}

/// <summary>The losses that PSALM can be trained with. <see cref="Objectives"/> computes them.</summary>
internal enum Objective
{
    /// <summary>The score of the best proof should match the label.</summary>
    EndToEnd,

    /// <summary>The same over several proofs that are found with noise.</summary>
    Relaxed,

    /// <summary>The steps of a true proof should score well. It needs the sentences' meanings.</summary>
    Demonstrations,

    /// <summary>Each sentence should be read as its true rule. It needs the sentences' meanings.</summary>
    Rules,
}

/// <summary>Everything besides the data that decides what PSALM learns.</summary>
/// <param name="MaxDepth">The greatest depth of a soft proof.</param>
internal sealed record PsalmSettings(TextMode Text, int MaxDepth) : TrialSettings
{
    public const int DefaultSoftDepth = 8;
    public const int MaxSoftDepth = 10;

    /// <summary>The width of the transformer.</summary>
    public int? Width { get; init; }

    public EncoderKind? Encoder { get; init; }

    /// <summary>The losses that are added up.</summary>
    public Objective[]? Objectives { get; init; }

    /// <summary>The text of a model to fine-tune.</summary>
    public string? Start { get; init; }

    /// <summary>The <see cref="PsalmLimits"/> that the user set, by the name of their option. Null if there are none.</summary>
    public Dictionary<string, int>? ChosenLimits { get; init; }

    /// <summary>Whether the meanings and proofs that the data gives are passed over.</summary>
    public bool IgnoresProofs { get; init; }

    /// <summary>The settings of the teacher, which is trained if the data has no meanings. Null if the run has no use for one.</summary>
    public ILearnerSettings? Teacher { get; init; }

    public override DataSettings Data =>
        new(TaskKind.Entailment, Tokenisation.Of(Text))
        {
            Seed = Seed,
            IgnoresProofs = IgnoresProofs,
            KeepsMeanings = !IgnoresProofs,
        };
}
