using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>Settles a run's loss and text modes, as far as that can be done without the data.</summary>
internal static class LossChoice
{
    /// <param name="settings">With the paper's loss.</param>
    /// <param name="loss">The loss that the user named or implied, if any.</param>
    public static InductionRequest Apply(InductionSettings settings, TrainingInput input, LossKind? loss, TextWishes wishes)
    {
        // Known rules without weights imply the paper's loss.
        string? background = input.Options.Get(CommonOptions.Background);
        bool mayUseLength = input.Task.HasTextInput && loss != LossKind.Rules;
        Model? known = mayUseLength && background is not null ? input.ReadIfGrammar(background) : null;
        bool usesLength = loss == LossKind.Length || (mayUseLength && (background is null || known is not null));

        bool wantsRuns = wishes.Input == TextMode.Runs || wishes.Output == TextMode.Runs;
        if (wantsRuns && (!usesLength || (wishes.Input ?? TextMode.Runs) != (wishes.Output ?? TextMode.Runs)))
        {
            throw new InputException("runs are for both sides of pairs at once, and need --loss length");
        }

        Tokenisation wished = Wished(settings.Tokenisation, wishes, input.DefaultText);
        InductionSettings withRules = input.Task.HasOutputs ? settings.With(wished) : settings;
        if (!input.Task.HasTextInput && loss != LossKind.Rules)
        {
            return new InductionRequest(settings with { Loss = LossKind.Length }) { FormerSettings = loss is null ? settings : null };
        }

        if (!usesLength)
        {
            return new InductionRequest(withRules);
        }

        Tokenisation text = wantsRuns
            ? Wished(wished, wishes, TextMode.Runs) with { IsExact = true }
            : TokensOfGrammar(wished, wishes, input.DefaultText);

        // Known rules bring their tokens with them. A hand-written grammar that names none is read like the data.
        if (known is { Strings: not null } or { Text: not TextMode.Verbatim })
        {
            text = known.Tokenisation with
            {
                Input = wishes.Input ?? known.Text,
                Output = wishes.Output ?? known.Tokenisation.Output,
                Columns = text.Columns,
            };
        }

        return new InductionRequest(settings.ForGrammar(text, input.Options.Get(CommonOptions.MaxDepth)))
        {
            FormerSettings = loss is null ? withRules : null,
            OpenText = text.IsExact || background is not null ? null : wishes,
        };
    }

    private static Tokenisation Wished(Tokenisation text, TextWishes wishes, TextMode otherwise) =>
        text with { Input = wishes.Input ?? otherwise, Output = wishes.Output ?? otherwise };

    /// <summary>Forms are always rewritten by their characters. Pairs get words, unless the data later shows something better.</summary>
    private static Tokenisation TokensOfGrammar(Tokenisation text, TextWishes wishes, TextMode ofFormat)
    {
        text = Wished(text, wishes, ofFormat == TextMode.Verbatim ? TextMode.Punctuation : ofFormat);
        return text with { IsExact = ofFormat == TextMode.Characters && TextChoice.SuitsPieces(text) };
    }
}
