using MetaQnl.Language;
using MetaQnl.Learning;
using MetaQnl.Proving;
using MetaQnl.Web;

namespace MetaQnl.Cli;

internal enum ProofForm
{
    Text,
    Json,
    Dot,
    Svg,
}

/// <summary>Prints the answer to one goal, with its proof or with the reason why it has none.</summary>
/// <param name="limits">The limits of the search that gave the answer.</param>
internal sealed class ProofView(Terminal terminal, ProofForm form, SearchLimits limits)
{
    public void Print(Answer answer)
    {
        if (form == ProofForm.Json)
        {
            terminal.Print(answer.ToJson());
        }
        else if (answer.SoftProof is not null)
        {
            PrintSoftProof(answer);
        }
        else if (answer is { Proof: null, Text: "true" or "false" })
        {
            PrintMessage($"{answer.Text}: {answer.Question}\nIts truth is {answer.Confidence:0.###}. A logic machine gives no proof.");
        }
        else if (answer.Proof is null)
        {
            PrintWhyUnproved(answer);
        }
        else if (form == ProofForm.Text)
        {
            PrintProof(answer);
        }
        else if (form == ProofForm.Dot)
        {
            terminal.Print(string.Join('\n', ProofDot.Lines(answer.Proof)));
        }
        else
        {
            terminal.Print(ProofSvg.Draw(answer.Proof).ToString().ReplaceLineEndings("\n"));
        }
    }

    private void PrintSoftProof(Answer answer)
    {
        if (form != ProofForm.Text)
        {
            throw new InputException("a soft proof is shown --as text or json");
        }

        terminal.Print($"{answer.Text}: {answer.Question}\n");
        terminal.Print(answer.Reasons());
        terminal.Print(
            answer.IsProved
                ? "\nEach sentence stands above those that meet its conditions, after the score of its step."
                : "\nThis is the best attempt. A proof needs a score above 0.5 at every step."
        );
    }

    private void PrintWhyUnproved(Answer answer)
    {
        if (answer is { IsToQuery: true, Cutoffs: Cutoffs.None })
        {
            PrintMessage($"No answer to '{answer.Question}' has a proof.");
        }
        else if (answer.Cutoffs == Cutoffs.None)
        {
            string orDenial = answer.Task.HasTruthValues ? " or of its denial" : "";
            PrintMessage($"{answer.Text ?? "unprovable"}: there is no proof of '{answer.Question}'{orDenial}.");
        }
        else
        {
            PrintMessage($"No proof of '{answer.Question}' within the limits: {CutoffText.Describe(answer.Cutoffs, limits)}.");
        }

        foreach (string reason in answer.Reasons())
        {
            PrintMessage(reason);
        }
    }

    private void PrintProof(Answer answer)
    {
        terminal.Print(answer.Task.HasTextInput ? $"{answer.Text}\n" : $"{answer.Text}: {answer.Question}\n");
        terminal.Print(answer.Reasons());
        if (answer.Confidence is { } confidence)
        {
            terminal.Print($"\nIts confidence is {confidence:0.###}.");
        }

        if (answer.Support is { } support)
        {
            terminal.Print($"\nIts weakest rule has the support of {support:N0} training question{(support == 1 ? "" : "s")}.");
        }
    }

    /// <summary>When a drawing was asked for, standard output is meant to hold only that, so a message goes to standard error.</summary>
    private void PrintMessage(string text)
    {
        if (form == ProofForm.Text)
        {
            terminal.Print(text);
        }
        else
        {
            terminal.Note(text);
        }
    }
}
