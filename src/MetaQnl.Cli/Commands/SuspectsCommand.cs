using System.CommandLine;
using System.Text.Json.Nodes;
using MetaQnl.Grains;
using MetaQnl.Hosting;
using MetaQnl.Language;

namespace MetaQnl.Cli;

internal sealed class SuspectsCommand : RunCommand
{
    private readonly Option<int?> _limit = Flags.Number("--limit", "List only the first N.", 1, int.MaxValue);

    public SuspectsCommand(Terminal terminal)
        : base(
            "suspects",
            "List the training examples that a finished run's rules contradict, miss or only memorise, the strongest cases first.",
            terminal
        ) => Add(_limit);

    protected override async Task Run(ParseResult parsed, Target target)
    {
        StoredRun run = await target.Open();
        RunStatus status = await run.Status();
        Checkpoint end = status.Checkpoint;
        if (status.Spec.Trials is { } trials)
        {
            throw new InputException(
                $"--learner {trials.Learner.Spell()} keeps no suspects; 'metaqnl eval RUN DATA --wrong' lists its mistakes"
            );
        }

        if (end.Best is null || !await run.Shelf.Has(Keys.Review(end.Best.Epoch)))
        {
            throw new RunFailedException("the run has not got as far as looking for suspects; 'metaqnl resume' takes it there");
        }

        Diagnosis diagnosis = await Diagnosis.Of(run, end, await run.ModelOf(end), parsed.GetValue(_limit) ?? int.MaxValue);
        if (target.AsJson)
        {
            Terminal.Print(DiagnosisText.AddTo(new JsonObject { ["run"] = target.Name }, diagnosis));
        }
        else if (diagnosis.Total == 0)
        {
            Terminal.Note("No example is suspect.");
        }
        else
        {
            DiagnosisText.Print(diagnosis, Terminal);
        }
    }
}
