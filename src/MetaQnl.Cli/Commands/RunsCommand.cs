using System.CommandLine;
using System.Text.Json.Nodes;
using MetaQnl.Grains;
using MetaQnl.Hosting;

namespace MetaQnl.Cli;

internal sealed class RunsCommand : Command
{
    private readonly Argument<string?> _parent = new("DIR") { Description = $"Where to look for run directories. [default: {RunDirectory.UsualParent}]", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> _json = Flags.Json();
    private readonly ClusterOptions _cluster;
    private readonly Terminal _terminal;

    public RunsCommand(Terminal terminal)
        : base("runs", "List the runs in a directory or a cluster.")
    {
        _terminal = terminal;
        _parent.Validators.Add(Flags.RefuseOptions);
        Add(_parent);
        Add(_json);
        _cluster = new(this);
        SetAction(Run);
    }

    private static async Task<JsonObject> Describe(string name, Func<Task<JsonObject>> read)
    {
        try
        {
            return await read();
        }
        catch (StoredStateException fault)
        {
            return new() { ["run"] = name, ["state"] = Flags.Spell(RunState.Failed), ["failure"] = fault.Message };
        }
    }

    private static async Task<JsonObject> Local(string path)
    {
        await using var directory = new RunDirectory(path);
        return await directory.Unread() is null && await directory.Find() is { } run
            ? StatusText.ToJson(path, await run.Status())
            : StatusText.Reading(path, await directory.IsAttended() ? RunState.Running : RunState.Interrupted);
    }

    private async Task<int> Run(ParseResult parsed, CancellationToken cancellation)
    {
        await using ClusterClient? cluster = await _cluster.Connect(parsed, cancellation);
        string parent = parsed.GetValue(_parent) ?? RunDirectory.UsualParent;
        string[] names = cluster is not null ? await cluster.Ids()
            : Directory.Exists(parent) ? [.. Directory.GetDirectories(parent).Where(RunDirectory.IsOne).Order(StringComparer.Ordinal)]
            : parsed.GetValue(_parent) is null ? [] : throw new Language.InputException("there is no such directory", new(parent));
        var runs = new List<JsonObject>();
        foreach (string name in names)
        {
            runs.Add(await Describe(name, async () => cluster is null ? await Local(name) : StatusText.ToJson(name, await (await cluster.Get(name)).Status())));
        }

        if (parsed.GetValue(_json))
        {
            _terminal.Print(new JsonObject { ["runs"] = new JsonArray([.. runs]) });
        }
        else
        {
            StatusText.PrintTable(runs, _terminal);
        }

        return Exit.Done;
    }
}
