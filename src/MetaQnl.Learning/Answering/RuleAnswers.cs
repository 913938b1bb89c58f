using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Learning;

/// <summary>
/// Puts what a prover found into the user's words. The model that each function takes must have the vocabulary that the question was
/// read with, and <c>firstGoal</c> is the number in the graph of the question's first goal.
/// </summary>
internal static class RuleAnswers
{
    /// <summary>The answers to all the questions of an example.</summary>
    public static List<Answer> ToAll(Model model, Example example, ModelProver prover, bool withProofs)
    {
        ProofGraph graph = prover.Answer(example);
        var answers = new List<Answer>();
        int firstGoal = 0;
        foreach (Question question in example.Questions)
        {
            answers.Add(To(model, example, question, graph, firstGoal, withProofs));
            firstGoal += question.Goals.Length;
        }

        return answers;
    }

    /// <summary>The answer to one question of an example.</summary>
    public static Answer To(Model model, Example example, Question question, ProofGraph graph, int firstGoal, bool withProof)
    {
        if (!graph.HasSet)
        {
            return ToGoals(model, question, graph, firstGoal, withProof);
        }

        int[] facts = [.. graph.Set];
        SetAnswer set = SetAnswer.Of(model, example.Assumptions, Array.ConvertAll(facts, graph.SentenceOf));
        return OfSet(set, isProved: facts.Length > 0) with
        {
            Proof = withProof && facts.Length > 0 ? Proof.Of(graph, facts[0], model.Vocabulary, facts) : null,
            Support = WeakestSupport(model, graph, facts),
            Cutoffs = graph.Cutoffs,
        };
    }

    /// <summary>The answer to some goals, of which at most one should have a proof.</summary>
    public static Answer ToGoals(Model model, Question question, ProofGraph graph, int firstGoal, bool withProof)
    {
        var proved = new List<int>();
        for (int goal = firstGoal; goal < firstGoal + question.Goals.Length; goal++)
        {
            if (graph.AnswersTo(goal) is [var first, ..])
            {
                proved.Add(first);
            }
        }

        if (proved.Count == 0)
        {
            return AsAsked(Unproved(model, question) with { Cutoffs = graph.Cutoffs }, question, model);
        }

        Answer answer = Proved(model, question, graph.SentenceOf(proved[0])) with
        {
            Proof = withProof ? Proof.Of(graph, proved[0], model.Vocabulary) : null,
            Support = WeakestSupport(model, graph, [proved[0]]),
            Rivals = [.. graph.Rivals.Select(rival => new RivalOutput(rival.Output, model.Vocabulary.Write(rival.Rule)))],
        };
        return proved.Count > 1 ? answer with { Text = Answer.Contradictory } : AsAsked(answer, question, model);
    }

    /// <summary>The answer that the data gives.</summary>
    public static Answer Expected(Model model, Example example, Question question)
    {
        if (model.Task.HasSets)
        {
            Sentence[] members = Array.ConvertAll(question.Goals, goal => goal.Sentence);
            return OfSet(SetAnswer.Of(model, example.Assumptions, members), isProved: true);
        }

        Goal? provable = Array.Find(question.Goals, goal => goal.Provable);
        return AsAsked(provable is null ? Unproved(model, question) : Proved(model, question, provable.Sentence), question, model);
    }

    private static Answer Proved(Model model, Question question, Sentence sentence) =>
        question.Query is { } query
            ? QueryAnswers.To(model, query, question.Affixes, sentence)
            : TaskDefinition.Of(model.Task).AnswerOf(model, sentence);

    private static Answer Unproved(Model model, Question question)
    {
        if (question.Query is { } query)
        {
            return QueryAnswers.To(model, query, question.Affixes, instance: null);
        }

        TaskDefinition task = TaskDefinition.Of(model.Task);
        return task.AnswerOf(model, question.Goals[0].Sentence) with { Text = task.UnprovedText, IsProved = false };
    }

    private static Answer OfSet(SetAnswer set, bool isProved) => new(set.Task, set.Question, set.Text, isProved) { Set = set };

    private static long? WeakestSupport(Model model, ProofGraph graph, int[] facts) =>
        facts
            .SelectMany(graph.ShallowestProofOf)
            .Min(step => model.Support.TryGetValue(graph.RuleOf(step), out long uses) ? uses : (long?)null);

    /// <summary>In a closed world, a statement is true if its goal has a proof, and a denial if its goal has none.</summary>
    private static Answer AsAsked(Answer answer, Question question, Model model)
    {
        if (question.Closed is not { } statement)
        {
            return answer;
        }

        return answer with { Asked = model.Plain(statement.Text), Text = answer.IsProved != statement.IsDenial ? "true" : "false" };
    }
}
