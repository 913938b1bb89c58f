using MetaQnl.Data;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Hosting;

/// <summary>Describes a new run to its learner. The command line and the library share it.</summary>
internal static class TrainingInputs
{
    /// <summary>For a run on files of this format. It is trained in this process, unless the caller says otherwise.</summary>
    public static TrainingInput Of(DataFormat format, OptionValues options) =>
        Of(format.Task, format.DefaultText, options) with
        {
            Columns = format.InputColumns,
            Direction = format is InflectionFormat ? FormDirection.Inflect : FormDirection.Analyse,
        };

    public static TrainingInput OfBuiltInTask(string task, LearnerList learners, OptionValues options) =>
        Of(learners.WithBuiltInTask(task).Tasks[0], TextMode.Terms, options) with { BuiltInTask = task };

    private static TrainingInput Of(TaskKind task, TextMode text, OptionValues options) =>
        new(task, text, options)
        {
            ReadModel = path => ModelSource.Read(path),
            ReadIfGrammar = ModelSource.ReadIfGrammar,
            TextOfKnown = ModelSource.TextOf,
            SilosHave = (learner, component) => learner.IsAvailable(component),
        };
}
