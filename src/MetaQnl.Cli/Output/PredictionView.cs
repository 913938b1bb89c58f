using MetaQnl.Learning;
using MetaQnl.Proving;

namespace MetaQnl.Cli;

/// <summary>Prints the answers of <c>predict</c> as they come, and at the end what the user should know about them as a whole.</summary>
internal sealed class PredictionView(Terminal terminal, bool asJson)
{
    private const int MaxRivalNotices = 5;

    private long _answers;
    private long _unanswered;
    private long _disputed;
    private bool _hasQueries;
    private Cutoffs _cutoffs = Cutoffs.None;

    public void Print(Answer answer)
    {
        if (asJson)
        {
            terminal.Print(answer.ToJson());
        }
        else
        {
            PrintText(answer);
        }

        if (answer.RivalNotice is { } notice)
        {
            _disputed++;
            if (_disputed <= MaxRivalNotices)
            {
                terminal.Note(notice);
            }
        }

        _answers++;
        _hasQueries |= answer.IsToQuery;
        _cutoffs |= answer.Cutoffs;
        if (answer.Text is null)
        {
            _unanswered++;
        }
    }

    public void PrintClosingNotes(SearchLimits limits)
    {
        if (_answers == 0)
        {
            terminal.Note("Nothing follows that was not given.");
        }

        if (_disputed > 0)
        {
            terminal.Note(
                $"Equally good rules disagree on {_disputed} of the inputs. Add one of those to the examples, with its right output."
            );
        }

        if (_unanswered > 0)
        {
            terminal.Note(_hasQueries ? $"{_unanswered} of the questions had no answer." : $"{_unanswered} of the inputs had no output.");
        }

        if (_cutoffs != Cutoffs.None)
        {
            terminal.Note($"Some goals had no proof within the limits: {CutoffText.Describe(_cutoffs, limits)}.");
        }
    }

    private void PrintText(Answer answer)
    {
        string confidenceColumn = answer.Confidence is { } confidence ? $"\t{confidence:0.###}" : "";
        terminal.Print($"{answer.Asked ?? answer.Question}\t{answer.Text}{confidenceColumn}");
        if (answer.Proof is not null || answer.IsProved)
        {
            terminal.Print(answer.Reasons());
        }
    }
}
