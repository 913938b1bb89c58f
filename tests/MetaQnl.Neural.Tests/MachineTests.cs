using MetaQnl.Proving;
using MetaQnl.Synthetic;

namespace MetaQnl.Neural.Tests;

public class MachineTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_fused_unit_equals_expanding_reducing_and_permuting_one_tuple_at_a_time(int arity)
    {
        var layer = new RandomLayer(arity, width: 8, inputSpread: 0.5, new Random(Seed: arity));
        layer.Tape.Begin(learns: false);
        Tensor result = layer.Apply();
        foreach (int[] tuple in RandomLayer.TuplesOfDifferentObjects(RandomLayer.Objects, arity))
        {
            foreach ((int output, float actual) in layer.RowOf(result, tuple).Index())
            {
                Assert.Equal(layer.ByDefinition(tuple, output), actual, tolerance: 1e-4);
            }
        }
    }

    [Fact]
    public void A_step_of_training_allocates_nothing()
    {
        WorldTask task = Assert.IsType<WorldTask>(BuiltInTasks.Catalogue.Find("is-uncle"));
        World world = task.Draw(new Random(Seed: 1), size: 12);
        Predicate[] inputs = [.. world.Facts.Select(fact => fact.Predicate).Distinct()];
        var shape = new MachineShape(Depth: 3, Breadth: 3, IsResidual: true);
        var classifier = new Classifier(shape, inputs, [task.Target], new Random(Seed: 1));
        var adam = new Adam(classifier.Tape);
        long BytesAllocatedByStep()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            classifier.Read(world, learns: true);
            classifier.Grade(world, scoring: null);
            classifier.Tape.Backward();
            adam.Step(rate: 0.01f, maxNorm: 1);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first step grows the tape. Of two later ones, the runtime may allocate during one for reasons of its own.
        Assert.NotEqual(0, BytesAllocatedByStep());
        Assert.Equal(0, Math.Min(BytesAllocatedByStep(), BytesAllocatedByStep()));
    }

    [Fact]
    public void A_policy_stops_at_a_loop_or_escapes_by_another_move()
    {
        static BlocksWorld Start() => new(new Random(Seed: 1), blocks: 6);
        var policy = new Policy(new MachineShape(Depth: 2, Breadth: 2, IsResidual: false), Start().Signature, new Random(Seed: 1));
        IReadOnlyList<Turn> stopped = Player.PlayGreedily(policy, Start()).Turns;
        IReadOnlyList<Turn> escaped = Player.PlayEscapingLoops(policy, Start()).Turns;

        Assert.Equal(stopped.Select(turn => turn.Move), escaped.Take(stopped.Count).Select(turn => turn.Move));
        Move intoLoop = stopped.First(turn => turn.IsInLoop).Move;
        Assert.NotEqual(intoLoop, escaped[stopped.Count].Move);
    }

    [SlowFact]
    public void An_epoch_depends_on_the_trial_alone()
    {
        PolicyTask task = Assert.IsType<PolicyTask>(BuiltInTasks.Catalogue.Find("sorting"));
        var settings = new MachineSettings { Seed = 1, Task = task.Name };
        var used = new PolicyTrials(settings, task.Shape, task, task.Steps);
        var fresh = new PolicyTrials(settings, task.Shape, task, task.Steps);
        Trial first = used.Advance(new Trial(Number: 0), CancellationToken.None);

        Assert.Equal(used.Advance(first, CancellationToken.None).Memory, fresh.Advance(first, CancellationToken.None).Memory);
        Assert.NotEqual(first.Memory, used.Advance(new Trial(Number: 1), CancellationToken.None).Memory);
    }
}
