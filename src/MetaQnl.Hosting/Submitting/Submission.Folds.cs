using MetaQnl.Data;
using MetaQnl.Grains;
using MetaQnl.Language;

namespace MetaQnl.Hosting;

// Each fold is submitted like a run of its own, with the parent's stored examples in place of files. So the files are still read
// once, and nothing that a learner is given at the start, not even the vocabulary's order, comes from the held-out examples. Only
// the text modes are the parent's.
internal sealed partial class Submission
{
    /// <summary>Null unless this is the submission of a fold.</summary>
    private FoldExamples? Fold { get; init; }

    /// <summary>An example in the tokens of another vocabulary.</summary>
    private static Example Translate(Example example, Vocabulary source, Vocabulary target)
    {
        Sentence OfSentence(Sentence sentence) => new([.. sentence.Tokens.ToArray().Select(token => target.Import(token, source))]);
        Rule OfStep(Rule step) => Rule.Create([.. step.Premises.Select(OfSentence)], OfSentence(Sentence.Of(step.Conclusion)));
        Goal OfGoal(Goal goal) => goal with { Sentence = OfSentence(goal.Sentence), Steps = Array.ConvertAll(goal.Steps, OfStep) };
        return example with
        {
            Assumptions = Array.ConvertAll(example.Assumptions, OfSentence),
            Questions = Array.ConvertAll(example.Questions, question => question with { Goals = Array.ConvertAll(question.Goals, OfGoal) }),
        };
    }

    /// <summary>Streams the examples that a run has stored.</summary>
    private static IEnumerable<Example> StoredExamples(RunShelf shelf, RunSpec spec, Part part)
    {
        for (int first = 0; first < spec.Of(part).IdLimit; first += Chunk.Capacity)
        {
            Chunk chunk = shelf.ChunkOf(part, first).GetAwaiter().GetResult();
            for (int index = 0; index < chunk.Count; index++)
            {
                yield return chunk.Read(index, withSteps: true);
            }
        }
    }

    /// <summary>Refuses what cannot be folded, before the data is read.</summary>
    private void CheckFolds()
    {
        if (request.Folds == 0)
        {
            return;
        }

        if (request.Folds == 1)
        {
            throw new InputException("one fold leaves nothing to train on; ask for at least 2 folds, or 0 for none");
        }

        if (request.Trials is { } trials)
        {
            throw new InputException($"the learner {trials.Learner.Spell()} cannot be cross-validated; score it on a test file instead");
        }

        if (request.Background == InputFile.StandardInput)
        {
            throw new InputException("each fold reads the known rules again, so they must be in a file and not on standard input");
        }
    }

    private async Task StoreFolds(RunShelf shelf, RunSpec spec)
    {
        if (spec.Folds == 0)
        {
            return;
        }

        IEnumerable<Example> examples = StoredExamples(shelf, spec, Part.Training);
        int[] foldOf = FoldAssignment.Of(examples.Select(FoldAssignment.InputOf), spec.Folds, Settings.Seed);
        int filled = foldOf.Distinct().Count();
        if (filled < spec.Folds)
        {
            throw new InputException(
                $"{spec.Folds} folds need at least {spec.Folds} examples with different inputs, and the data has {filled}",
                new Place(examples.First().Place.File)
            );
        }

        RunRequest ofFold = request with { Folds = 0, Settings = Settings, OpenText = null };
        for (int fold = 0; fold < spec.Folds; fold++)
        {
            var child = new Submission(FoldStore.ChildOf(name, fold), ofFold, [], null, threads, cancellation)
            {
                Fold = new FoldExamples(
                    Training: Repacked(examples.Where((_, index) => foldOf[index] != fold)),
                    Validation: spec.Validation is null ? null : Repacked(StoredExamples(shelf, spec, Part.Validation)),
                    HeldOut: Repacked(examples.Where((_, index) => foldOf[index] == fold))
                ),
            };
            RunShelf childShelf = shelf.OfFold(fold);
            await child.Store(childShelf);
            if (spec.Background is { } background && !background.SameAs(await childShelf.Get(Keys.Model(0))))
            {
                throw new InputException(
                    "each fold reads the known rules again, and they have changed; they must be in a file and not in a pipe",
                    new Place(request.Background!)
                );
            }
        }
    }

    /// <summary>Batches of this run's examples, each with a vocabulary of its own as if it had just been parsed.</summary>
    private IEnumerable<Func<Parsed>> Repacked(IEnumerable<Example> examples)
    {
        foreach (Example[] batch in examples.Chunk(Chunk.Capacity))
        {
            yield return () =>
            {
                var words = new Vocabulary();
                return new Parsed(Array.ConvertAll(batch, example => Translate(example, _vocabulary, words)), words);
            };
        }
    }

    private sealed record FoldExamples(
        IEnumerable<Func<Parsed>> Training,
        IEnumerable<Func<Parsed>>? Validation,
        IEnumerable<Func<Parsed>> HeldOut
    );
}
