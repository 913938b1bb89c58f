using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace MetaQnl.Cli;

/// <summary>The usual help of a command, and then examples of its use.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    private static readonly Dictionary<string, string[]> Examples = new(StringComparer.Ordinal)
    {
        ["train"] =
        [
            "train pairs.csv --test more.csv --out runs/first",
            "train sheet.csv --input-column Spoken --output-column Written",
            "train --learner nlm --task is-uncle --out runs/uncle",
            "train reworded.jsonl --learner psalm --from runs/soft",
            "train theories.jsonl.gz --redis localhost:6379 --run-id logic --detach",
        ],
        ["eval"] = ["eval runs/first more.csv --wrong", "eval runs/uncle --task is-uncle --objects 100"],
        ["predict"] = ["predict runs/first inputs.txt", "predict runs/first - --json --proofs"],
        ["prove"] =
        [
            "prove runs/logic 'the road is wet' --assume 'it rains' --theory rules.txt",
            "prove runs/logic '[X] is wet' --theory rules.txt --as json",
        ],
        ["check"] = ["check runs/logic proofs.json"],
        ["export"] = ["export runs/logic --as prolog --out logic.pl"],
        ["generate"] = ["generate proofwriter --count 3000 --seed 1 --out theories.jsonl"],
        ["resume"] = ["resume runs/first --epochs 100"],
        ["status"] = ["status logic --redis localhost:6379 --watch"],
        ["report"] = ["report runs/first --out report.html"],
        ["suspects"] = ["suspects runs/first --limit 20"],
        ["runs"] = ["runs --redis localhost:6379"],
        ["cancel"] = ["cancel logic --redis localhost:6379"],
        ["download"] = ["download logic --redis localhost:6379 --out runs/logic"],
        ["delete"] = ["delete runs/first"],
        ["silo"] = ["silo --redis localhost:6379 --http-port 8080"],
    };

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        int status = usual.Invoke(parseResult);
        string[] examples = Examples.GetValueOrDefault(parseResult.CommandResult.Command.Name)
            ?? [Examples["train"][0], Examples["predict"][0], "train --help"];
        parseResult.InvocationConfiguration.Output.WriteLine(
            $"Examples:{string.Concat(examples.Select(example => $"\n  metaqnl {example}"))}"
        );
        return status;
    }
}
