using MetaQnl.Data;
using MetaQnl.Grains;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Hosting;

/// <summary>
/// Stores each fold of a run like a run of its own, with the parent's stored examples in place of files. So the files are still read once,
/// and nothing that a learner is given at the start, not even the vocabulary's order, comes from the held-out examples. Only the settled
/// settings are the parent's.
/// </summary>
internal sealed class FoldSubmission(RunData parent, RunRequest request, int threads, CancellationToken cancellation)
{
    /// <summary>Refuses what cannot be folded, before the data is read.</summary>
    public static void RequirePossible(RunRequest request, ITraining training)
    {
        if (request.Folds == 0)
        {
            return;
        }

        if (request.Folds == 1)
        {
            throw new InputException("one fold leaves nothing to train on; ask for at least 2 folds, or 0 for none");
        }

        if (training is not IRuleTraining)
        {
            throw new InputException($"the learner {request.Learner} cannot be cross-validated; score it on a test file instead");
        }

        if (request.Background == InputFile.StandardInput)
        {
            throw new InputException("each fold reads the known rules again, so they must be in a file and not on standard input");
        }
    }

    public async Task Store()
    {
        RunSpec spec = parent.Spec;
        if (spec.Folds == 0)
        {
            return;
        }

        IEnumerable<Example> examples = parent.Examples(Part.Training, withSteps: true);
        int[] foldOf = FoldAssignment.Of(FoldAssignment.InputsOf(examples), spec.Folds, spec.Settings.Data.Seed);
        int filled = foldOf.Distinct().Count();
        if (filled < spec.Folds)
        {
            throw new InputException(
                $"{spec.Folds} folds need at least {spec.Folds} examples with different inputs, and the data has {filled}",
                new Place(examples.First().Place.File)
            );
        }

        Vocabulary words = await parent.Vocabulary();
        for (int fold = 0; fold < spec.Folds; fold++)
        {
            var sources = new ExampleSources(
                Repacked(examples.Where((_, index) => foldOf[index] != fold), words),
                spec.Validation is null ? null : Repacked(parent.Examples(Part.Validation, withSteps: true), words),
                HeldOut: Repacked(examples.Where((_, index) => foldOf[index] == fold), words)
            );
            await StoreFold(fold, sources);
        }
    }

    /// <summary>Batches of the parent's examples, each with a vocabulary of its own as if it had just been parsed.</summary>
    public static IEnumerable<Func<ParsedBatch>> Repacked(IEnumerable<Example> examples, Vocabulary source)
    {
        foreach (Example[] batch in examples.Chunk(Chunk.Capacity))
        {
            yield return () =>
            {
                var words = new Vocabulary();
                return new ParsedBatch(Array.ConvertAll(batch, example => Translate(example, source, words)), words);
            };
        }
    }

    /// <summary>An example in the tokens of another vocabulary.</summary>
    private static Example Translate(Example example, Vocabulary source, Vocabulary target)
    {
        Sentence OfSentence(Sentence sentence) => new([.. sentence.Tokens.ToArray().Select(token => target.Import(token, source))]);
        Rule OfStep(Rule step) => Rule.Create([.. step.Premises.Select(OfSentence)], OfSentence(Sentence.Of(step.Conclusion)));
        Goal OfGoal(Goal goal) => goal with { Sentence = OfSentence(goal.Sentence), Steps = Array.ConvertAll(goal.Steps, OfStep) };
        Question OfQuestion(Question question) =>
            question with
            {
                Goals = Array.ConvertAll(question.Goals, OfGoal),
                Query = question.Query is { } query ? OfSentence(query) : null,
            };

        return example with
        {
            Assumptions = Array.ConvertAll(example.Assumptions, OfSentence),
            Questions = Array.ConvertAll(example.Questions, OfQuestion),
        };
    }

    private async Task StoreFold(int fold, ExampleSources sources)
    {
        RunSpec spec = parent.Spec;
        var writer = new RunWriter(request with { Settings = spec.Settings, Folds = 0 }, parent.Storage.Wire, threads, cancellation);
        RunData child = await writer.Store(parent.Storage.OfFold(fold), FoldStore.ChildOf(spec.Name, fold), sources);
        if (spec.Background is { } background && !background.SameAs(child.Spec.Background!))
        {
            throw new InputException(
                "each fold reads the known rules again, and they have changed; they must be in a file and not in a pipe",
                new Place(request.Background!)
            );
        }
    }
}
