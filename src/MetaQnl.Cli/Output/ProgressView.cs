using MetaQnl.Grains;
using MetaQnl.Hosting;
using MetaQnl.Induction;
using Spectre.Console;

namespace MetaQnl.Cli;

/// <summary>Shows a run as it goes: a plain line for each epoch and, on a screen, a live line for the present phase below them.</summary>
internal sealed class ProgressView(Action<string> writeLine, Action<string> showStatus)
{
    private int? _epochsShown;

    public static Task<T> Show<T>(Terminal terminal, Func<Action<RunStatus>, Task<T>> run) =>
        terminal.IsLive ? ShowLive(terminal, run) : run(new ProgressView(terminal.Note, _ => { }).Update);

    private void Update(RunStatus status)
    {
        if (_epochsShown is null)
        {
            Dataset data = status.Spec.Training;
            writeLine(
                $"Training on {data.Examples:N0} examples{(data.Questions == data.Examples ? "" : $" with {data.Questions:N0} questions")}."
            );
        }

        foreach (EpochRecord epoch in status.Checkpoint.History.Skip(_epochsShown ?? 0))
        {
            writeLine(Describe(epoch, status.Spec.Settings));
        }

        _epochsShown = status.Checkpoint.History.Length;
        showStatus(StatusText.Position(status));
    }

    private static Task<T> ShowLive<T>(Terminal terminal, Func<Action<RunStatus>, Task<T>> run)
    {
        IAnsiConsole screen = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(Console.Error),
                Ansi = AnsiSupport.Yes,
                Interactive = InteractionSupport.Yes,
            }
        );
        terminal.Out.Flush();
        return screen
            .Status()
            .StartAsync("starting", status => run(new ProgressView(screen.WriteLine, text => status.Status(Markup.Escape(text))).Update));
    }

    public static string Describe(EpochRecord epoch, InductionSettings settings) =>
        $"epoch {epoch.Epoch}: {epoch.Rules} rules of {epoch.Solve.Candidates} candidates ({(epoch.Solve.IsOptimal ? "optimal" : "best within the budget")}), "
        + $"loss {(epoch.Loss(settings) is var loss && double.IsFinite(loss) ? $"{loss:0.##}" : "infinite")}, "
        + $"training {ScoreText.Percent(epoch.Training.Score.Correct, epoch.Training.Score.Total)}{(epoch.Share < 1 ? $" of {epoch.Training.Score.Total:N0} tried" : "")}"
        + (epoch.Validation is { } score ? $", validation {ScoreText.Percent(score.Correct, score.Total)}" : "");
}
