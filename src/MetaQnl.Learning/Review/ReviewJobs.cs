using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Learning;

/// <summary>Finds the suspect examples of one block.</summary>
internal sealed record ReviewJob(int Block, int Epoch) : IJob<Review>
{
    public WorkerId Worker => new(WorkerKind.Example, Block);

    public async Task<Review> Run(IWorker worker, CancellationToken cancellation)
    {
        CompiledModel model = await ((IRuleTraining)worker.Training).Compiled(worker, Epoch);

        // A rule that the user gave is never in doubt, however seldom it is used.
        HashSet<Rule> given = [.. (await worker.Get(RuleKeys.Model(0))).Rules];
        long[] uses = await worker.Get(RuleKeys.Support(Epoch));
        long[] support = [.. uses.Select((count, rule) => given.Contains(model.Rules[rule]) ? long.MaxValue : count)];

        var batch = new ExampleBatch(Part.Training, await worker.IdsOfBlock(Part.Training, Block), Phase.Check, WithSteps: true);
        List<Finding>[] findings = await worker.ForEachExample(
            batch,
            (id, example) => model.WithProver(prover => Finding.In(id, example, prover, support))
        );
        return Review.Of([.. findings.SelectMany(ofExample => ofExample)]);
    }
}

internal sealed record Rivalries(Rivalry[] All);

/// <summary>Holds the examples of one block against the claims of the suspect ones.</summary>
internal sealed record RivalsJob(int Block, int Epoch) : IJob<Rivalries>
{
    public WorkerId Worker => new(WorkerKind.Example, Block);

    public async Task<Rivalries> Run(IWorker worker, CancellationToken cancellation)
    {
        ILookup<ulong, Claim> claims = (await worker.Get(RuleKeys.Claims(Epoch))).ToLookup(claim => claim.Topic);
        TaskKind task = worker.Spec.Settings.Data.Task;
        bool isMonotonic = Claim.IsMonotonic((await worker.Get(RuleKeys.Model(Epoch))).Rules);
        var batch = new ExampleBatch(Part.Training, await worker.IdsOfBlock(Part.Training, Block), Phase.Check);
        Rivalry[][] found = await worker.ForEachExample(
            batch,
            (id, example) =>
                Claim.ContradictedBy(example, claims, task, isMonotonic).Select(finding => new Rivalry(finding, id)).ToArray()
        );
        return new Rivalries([.. found.SelectMany(ofExample => ofExample).DistinctBy(rivalry => rivalry.Finding)]);
    }
}
