namespace MetaQnl.Cli;

/// <summary>The examples at the end of each command's help.</summary>
internal static class HelpExamples
{
    private static readonly Dictionary<string, string[]> ByCommand = new(StringComparer.Ordinal)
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
            "prove runs/stories 'Where is Ada?' --assume 'Ada went to the yard.'",
        ],
        ["check"] = ["check runs/logic proofs.json"],
        ["export"] = ["export runs/logic --as prolog --out logic.pl"],
        ["generate"] =
        [
            "generate proofwriter --count 3000 --seed 1 --out theories.jsonl",
            "generate conditions --min-conditions 4 --vocabulary 1 --out test.jsonl",
        ],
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

    /// <summary>The examples in the help of the program as a whole.</summary>
    private static readonly string[] General = [ByCommand["train"][0], ByCommand["predict"][0], "train --help"];

    public static string[] Of(string command) => [.. ByCommand.GetValueOrDefault(command, General).Select(example => $"metaqnl {example}")];
}
