using MetaQnl.Grains;
using MetaQnl.Induction;
using MetaQnl.Language;

namespace MetaQnl.Hosting;

/// <summary>A run that stopped for a reason other than its input.</summary>
internal sealed class RunFailedException(string message) : Exception(message);

/// <summary>A client's view of one run.</summary>
internal sealed class RunHandle(RunShelf shelf, IGrainFactory grains)
{
    private readonly ICoordinatorGrain _coordinator = grains.GetGrain<ICoordinatorGrain>(shelf.Run);

    /// <summary>Trains until the run is complete, and throws if it fails or is interrupted.</summary>
    public async Task<Checkpoint> Train(Action<RunProgress> watch, CancellationToken cancellation)
    {
        await _coordinator.Start();
        for (long revision = -1; ;)
        {
            if (cancellation.IsCancellationRequested)
            {
                await _coordinator.Interrupt();
            }

            RunProgress progress = await _coordinator.Watch(revision);
            watch(progress);
            Checkpoint now = progress.Checkpoint;
            revision = now.Revision;
            switch (now.State)
            {
                case RunState.Completed:
                    return now;
                case RunState.Interrupted:
                    throw new OperationCanceledException(cancellation);
                case RunState.Failed:
                    throw now.Conflicts is null ? new RunFailedException(now.Failure!) : new InputException(await Describe(now.Conflicts));
            }
        }
    }

    public async Task<Model> ModelOf(int epoch)
    {
        InductionSettings settings = (await shelf.Get(Keys.Spec)).Settings;
        RuleSet rules = await shelf.Get(Keys.Model(epoch));
        return new(await shelf.Vocabulary(), settings.Task, settings.Text, rules.Rules, rules.Precedence) { MaxDepth = settings.MaxDepth };
    }

    private async Task<string> Describe(Conflict[] conflicts)
    {
        Vocabulary vocabulary = await shelf.Vocabulary();
        List<string> lines = ["no model satisfies the hard weights:"];
        foreach (Conflict conflict in conflicts)
        {
            string[] provable = await Task.WhenAll(conflict.Provable.Select(Name));
            string[] unprovable = await Task.WhenAll(conflict.Unprovable.Take(3).Select(Name));
            lines.Add(
                provable.Length == 0 ? $"  {unprovable[0]} must be unprovable, but is one of its own assumptions"
                : unprovable.Length == 0 ? $"  {provable[0]} has no proof within the limits"
                : $"  {provable[0]} contradicts the unprovable {string.Join(" and ", unprovable)}");
        }

        return string.Join('\n', lines.Append("Correct these examples, or give --lambda-provable and --lambda-unprovable finite weights."));

        async Task<string> Name(GoalId goal)
        {
            Example example = await shelf.ExampleOf(Part.Training, goal.Example);
            return $"{example.Place} '{vocabulary.Write(example.Questions.SelectMany(question => question.Goals).ElementAt(goal.Index).Sentence)}'";
        }
    }
}
