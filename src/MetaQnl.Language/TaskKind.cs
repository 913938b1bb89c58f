namespace MetaQnl.Language;

/// <summary>How questions become goals. Code that differs by task asks for one of the <see cref="TaskTraits"/>.</summary>
internal enum TaskKind
{
    /// <summary>An input has an output: <c>input $MAPS_TO$ output</c>.</summary>
    Pairs,

    /// <summary>A goal follows from the assumptions or does not.</summary>
    Entailment,

    /// <summary>A statement is true, false or unknown: one goal under <c>$TRUE$</c> and one under <c>$FALSE$</c>.</summary>
    Truth,

    /// <summary>A form has a set: its <c>$LEMMA$</c> and each <c>$TAG$</c>.</summary>
    Analysis,

    /// <summary>A set of atoms leads to another, whose atoms stand under <c>$NEXT$</c>.</summary>
    Transitions,

    /// <summary>A fact about some objects follows from the other facts of their world, or does not.</summary>
    Relations,

    /// <summary>A question about the assumptions has one answer. See <see cref="Queries"/>.</summary>
    Questions,
}

/// <summary>
/// What parsers, provers and learners need to know of a task: what a question starts from, and what shape its answer has. A new task
/// gets a row in <see cref="ShapeOf"/>, and the code that reads these traits then works for it unchanged.
/// </summary>
internal static class TaskTraits
{
    private enum Given
    {
        Text,
        Sentences,
        State,
        Facts,
    }

    private enum Wanted
    {
        Output,
        Provability,
        TruthValue,
        Set,
        Answer,
    }

    extension(TaskKind task)
    {
        /// <summary>Whether a question is one piece of text, without assumptions.</summary>
        public bool HasTextInput => ShapeOf(task).Given == Given.Text;

        /// <summary>Whether a question starts from a state, which is a set of atoms.</summary>
        public bool HasStates => ShapeOf(task).Given == Given.State;

        /// <summary>Whether a question is about the objects of a world of facts.</summary>
        public bool HasObjects => ShapeOf(task).Given == Given.Facts;

        /// <summary>Whether the answer is an output, of which only the first counts.</summary>
        public bool HasOutputs => ShapeOf(task).Wanted == Wanted.Output;

        /// <summary>Whether each question has a <see cref="Question.Query"/>, of whose proved instances only the first counts.</summary>
        public bool HasQueries => ShapeOf(task).Wanted == Wanted.Answer;

        /// <summary>Whether every sentence stands under <c>$TRUE$</c> or <c>$FALSE$</c>.</summary>
        public bool HasTruthValues => ShapeOf(task).Wanted == Wanted.TruthValue;

        /// <summary>Whether the answer is the set of all that can be concluded.</summary>
        public bool HasSets => ShapeOf(task).Wanted == Wanted.Set;

        /// <summary>Whether the answer is a set that describes a text: its lemma and tags.</summary>
        public bool HasTags => task.HasTextInput && task.HasSets;

        /// <summary>Whether its vocabulary starts with the <see cref="FixedTokens"/>.</summary>
        public bool HasFixedTokens => task.HasSets || task.HasObjects;
    }

    private static (Given Given, Wanted Wanted) ShapeOf(TaskKind task) =>
        task switch
        {
            TaskKind.Pairs => (Given.Text, Wanted.Output),
            TaskKind.Entailment => (Given.Sentences, Wanted.Provability),
            TaskKind.Truth => (Given.Sentences, Wanted.TruthValue),
            TaskKind.Analysis => (Given.Text, Wanted.Set),
            TaskKind.Transitions => (Given.State, Wanted.Set),
            TaskKind.Relations => (Given.Facts, Wanted.Provability),
            TaskKind.Questions => (Given.Sentences, Wanted.Answer),
            _ => throw new ArgumentOutOfRangeException(nameof(task)),
        };
}
