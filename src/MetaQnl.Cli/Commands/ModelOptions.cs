using System.CommandLine;
using MetaQnl.Data;
using MetaQnl.Hosting;
using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Cli;

/// <summary>The MODEL argument of the commands that answer, and the options that bound their searches.</summary>
internal sealed class ModelOptions
{
    private readonly Argument<string> _model = ModelArgument();
    private readonly Option<int?> _maxDepth = Flags.MaxDepth("the model's");
    private readonly Option<ProverKind?> _prover = Flags.OneOf<ProverKind>(
        "--prover",
        "How goals are proved. Pairs are always answered backward. [default: forward]"
    );

    public ModelOptions(Command command)
    {
        command.Add(_model);
        command.Add(_maxDepth);
        command.Add(_prover);
    }

    public static Argument<string> ModelArgument() => Flags.Path("MODEL", "A run directory or a model file.");

    public static Model Read(string path)
    {
        string file =
            !Directory.Exists(path) ? path
            : File.Exists(RunDirectory.ModelIn(path)) ? RunDirectory.ModelIn(path)
            : throw new InputException($"this directory has no {ModelFile.Name}", new Place(path));
        return ModelFile.Read(InputFile.ReadAllText(file), file);
    }

    public Answerer Load(ParseResult parsed) =>
        new(Read(parsed.GetRequiredValue(_model)), parsed.GetValue(_maxDepth), parsed.GetValue(_prover));
}
