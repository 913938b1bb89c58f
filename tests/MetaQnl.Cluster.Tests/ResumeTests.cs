using System.Text.Json;
using MetaQnl.Grains;
using MetaQnl.Hosting;
using MetaQnl.Induction;

namespace MetaQnl.Cluster.Tests;

[Collection(nameof(Workloads))]
public class ResumeTests(Workloads workloads) : ClusterTest
{
    private string RunPath => Files["run"];

    private string Model => File.ReadAllText(Files["run/model.qnl"]);

    [SlowFact(Need.Signals)]
    public async Task Ctrl_C_saves_and_prints_the_command_that_goes_on_and_meanwhile_the_run_is_locked()
    {
        Workload workload = await workloads.Theories;
        using var process = new ChildProcess(ChildProcess.Metaqnl, ["train", .. workload.Arguments, "--out", RunPath]);
        await process.UntilItPrints("epoch 1: ");
        process.Send(Signal.Stop);
        Assert.Equal("running", await State());
        Assert.Contains("is locked", (await Run("resume", RunPath)).Exits(3).Error);
        Assert.Contains("is locked", (await Run("train", Drums, "--out", RunPath, "--overwrite")).Exits(3).Error);
        (await Run("delete", RunPath)).Exits(2);
        process.Send(Signal.Interrupt);
        process.Send(Signal.Continue);
        Assert.Equal(130, await process.Exit());
        Assert.EndsWith($"metaqnl resume {RunPath}\n", process.Error);
        Assert.Equal("interrupted", await State());
        (await Run("resume", RunPath)).Exits(0);
        Assert.Equal(("completed", workload.Model), (await State(), Model));
    }

    [SlowFact]
    public async Task Another_process_can_cancel_a_local_run_and_then_list_resume_and_delete_it()
    {
        Workload workload = await workloads.Theories;
        using var process = new ChildProcess(ChildProcess.Metaqnl, ["train", .. workload.Arguments, "--out", RunPath]);
        await process.UntilItPrints("Training on");
        (await Run("cancel", RunPath)).Exits(0);
        Assert.Equal(3, await process.Exit());
        Assert.Equal("cancelled", (await Run("runs", Files.Root, "--json")).Json.GetProperty("runs")[0].GetProperty("state").GetString());
        (await Run("resume", RunPath)).Exits(0);
        Assert.Equal(workload.Model, Model);
        string notes = Files.Write("run/notes.txt", "mine");
        (await Run("delete", RunPath)).Exits(0);
        Assert.Equal([notes], Directory.GetFiles(RunPath));
    }

    [SlowFact]
    public async Task More_epochs_give_the_model_of_a_run_that_had_them_from_the_start()
    {
        Workload workload = await workloads.Theories;
        (await Run(["train", .. workload.Arguments, "--epochs", "1", "--out", RunPath])).Exits(0);
        Assert.NotEqual(workload.Model, Model);
        Assert.Equal(1, (await Run("resume", RunPath, "--json")).Exits(0).Json.GetProperty("epochs").GetInt32());
        Assert.Equal(
            "fixed-point",
            (await Run("resume", RunPath, "--epochs", "20", "--json")).Exits(0).Json.GetProperty("stopReason").GetString()
        );
        Assert.Equal(workload.Model, Model);
    }

    [SlowFact]
    public async Task A_time_limit_ends_with_the_best_model_so_far_and_more_time_leads_to_the_usual_one()
    {
        Workload workload = await workloads.Theories;
        JsonElement result = (await Run(["train", .. workload.Arguments, "--time-limit", "0", "--out", RunPath, "--json"])).Exits(0).Json;
        Assert.Equal(("time-limit", 0), (result.GetProperty("stopReason").GetString(), result.GetProperty("rules").GetInt32()));
        for (double seconds = 0.05; result.GetProperty("rules").GetInt32() == 0; seconds *= 1.5)
        {
            result = (await Run("resume", RunPath, "--time-limit", FormattableString.Invariant($"{seconds}"), "--json")).Exits(0).Json;
        }

        Assert.Equal(result.GetProperty("rules").GetInt32(), Model.Split('\n').Count(line => line.Contains("|-")));
        (await Run("resume", RunPath)).Exits(0);
        Assert.Equal(workload.Model, Model);
    }

    [SlowFact(Need.Signals)]
    public async Task A_long_phase_goes_on_from_its_journal()
    {
        string[] arguments = [await Generate("train.jsonl", 90), "--loss", "rules", "--abstraction", "exhaustive"];
        using var process = new ChildProcess(ChildProcess.Metaqnl, ["train", .. arguments, "--out", RunPath, "--checkpoint-every", "10ms"]);
        await process.UntilItPrints("Training on");
        await using (var directory = new RunDirectory(RunPath, Learners.BuiltIn))
        {
            RunStorage storage = (await directory.Find()).Storage;
            await ChildProcess.Until(() => storage.Has(Keys.Journal<RuleBatch>("abstract/1/0", 3)), () => process.Error, pause: 2);
            process.Send(Signal.Kill);
            await process.Exit();
            Assert.False(await storage.Has(StepKeys.Candidates(1)));
        }

        Outcome resumed = (await Run("resume", RunPath)).Exits(0);
        Outcome undisturbed = (await TryTrain(arguments)).Exits(0);
        Assert.Equal((undisturbed.Error.Split("Training on")[1], LastModel), (resumed.Error.Split("Training on")[1], Model));
    }

    [SlowFact(Need.Root)]
    public async Task A_full_disk_stops_the_run_cleanly_while_it_reads_and_while_it_trains()
    {
        Workload workload = await workloads.Theories;
        string disk = Directory.CreateDirectory(Files["disk"]).FullName;
        string run = Path.Join(disk, "run");
        await ChildProcess.Run("mount", "-t", "tmpfs", "-o", "size=1m", "tmpfs", disk);
        try
        {
            Assert.Matches(
                $"the disk is full.*\nTo go on: metaqnl resume {run}\n",
                (await Run(["train", .. workload.Arguments, "--out", run])).Exits(3).Error
            );
            await ChildProcess.Run("mount", "-o", "remount,size=200m", disk);
            (await Run("resume", run, "--time-limit", "0")).Exits(0);
            long used = Directory.GetFiles(run).Sum(file => new FileInfo(file).Length);
            await ChildProcess.Run("mount", "-o", $"remount,size={used + 300_000}", disk);
            Assert.Matches("Training on(.|\n)*the disk is full", (await Run("resume", run)).Exits(3).Error);
            await ChildProcess.Run("mount", "-o", "remount,size=200m", disk);
            (await Run("resume", run)).Exits(0);
            Assert.Equal(workload.Model, await File.ReadAllTextAsync(Path.Join(run, "model.qnl")));
        }
        finally
        {
            await ChildProcess.Run("umount", "--lazy", disk);
        }
    }

    private async Task<string> State() => (await Run("status", RunPath, "--json")).Exits(0).Json.GetProperty("state").GetString();
}
