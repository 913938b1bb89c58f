using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Learning;

/// <summary>How a model did on some examples: its score, and the counts that the loss is made of.</summary>
internal sealed class Verdict
{
    private HashSet<int>? _rulesOfAnswer;

    public Score Score { get; init; } = new();

    public long Examples { get; set; }

    /// <summary>Provable goals that have no proof, and queries whose first answer is missing or wrong.</summary>
    public long Unproved { get; set; }

    /// <summary>Unprovable goals that have one, and queries whose first answer is wrong.</summary>
    public long WronglyProved { get; set; }

    /// <summary>Examples that the model gets wrong, other than those for which it merely lacks a word so far.</summary>
    public long Disputed { get; set; }

    /// <summary>For a grammar, the description length of the examples whose first answer is not the right one.</summary>
    public long WrongBits { get; set; }

    /// <summary>By rule, the questions that it helped to answer rightly. Null where these were not counted for every example.</summary>
    public Dictionary<int, long>? Uses { get; set; }

    /// <summary>A copy that is small enough to keep for every epoch.</summary>
    public Verdict WithoutUses() =>
        new()
        {
            Score = Score,
            Examples = Examples,
            Unproved = Unproved,
            WronglyProved = WronglyProved,
            Disputed = Disputed,
            WrongBits = WrongBits,
        };

    /// <summary>The scores in an epoch's line of progress.</summary>
    /// <param name="share">The share of the training examples that this verdict covers.</param>
    public string Describe(double share, Score? validation)
    {
        string tried = share < 1 ? $" of {Score.Total:N0} tried" : "";
        string validated = validation is null ? "" : $", validation {validation.Percent}";
        return $"training {Score.Percent}{tried}{validated}";
    }

    /// <summary>Adds an example, and says whether it was answered rightly.</summary>
    /// <param name="bitsOf">See <see cref="IRuleTraining.BitsOf"/>.</param>
    public bool Add(Example example, ModelProver prover, Func<Example, long?> bitsOf)
    {
        if (Examples == 0)
        {
            Uses = [];
        }

        Examples++;
        if (prover.Grade(example, Score, CountQuestion))
        {
            return true;
        }

        if (bitsOf(example) is { } bits)
        {
            WrongBits += bits;
        }
        else if (prover.Model.Task.HasQueries)
        {
            Disputed++;
        }
        else
        {
            CountWrongGoals(example, prover);
        }

        return false;
    }

    /// <summary>A new verdict, on the examples of both.</summary>
    public Verdict Plus(Verdict other)
    {
        var score = new Score();
        score.Add(Score);
        score.Add(other.Score);
        return new Verdict
        {
            Score = score,
            Examples = Examples + other.Examples,
            Unproved = Unproved + other.Unproved,
            WronglyProved = WronglyProved + other.WronglyProved,
            Disputed = Disputed + other.Disputed,
            WrongBits = WrongBits + other.WrongBits,
            Uses = SumOfUses(this, other),
        };
    }

    private static Dictionary<int, long>? SumOfUses(Verdict first, Verdict second)
    {
        if (first is { Examples: > 0, Uses: null } || second is { Examples: > 0, Uses: null })
        {
            return null;
        }

        var sum = new Dictionary<int, long>(first.Uses ?? []);
        foreach ((int rule, long uses) in second.Uses ?? [])
        {
            sum[rule] = sum.GetValueOrDefault(rule) + uses;
        }

        return sum;
    }

    private void CountWrongGoals(Example example, ModelProver prover)
    {
        bool hasAnswer = example.Assumptions.Length > 0 || !prover.Answer(example).AnswersTo(0).IsEmpty;
        long wrongBefore = Unproved + WronglyProved;

        // The loss asks for any proof, where the score of a pair asks for the first.
        ProofGraph graph = prover.Prove(example);
        foreach ((int index, Goal goal) in example.Questions.SelectMany(question => question.Goals).Index())
        {
            bool isProved = graph.AnswersTo(index).Length > 0;
            if (goal.Provable && !isProved)
            {
                Unproved++;
            }
            else if (!goal.Provable && isProved)
            {
                WronglyProved++;
            }
        }

        if (hasAnswer && Unproved + WronglyProved > wrongBefore)
        {
            Disputed++;
        }
    }

    private void CountQuestion(Question question, ProofGraph graph, int firstGoal, bool isRight)
    {
        CountUses(question, graph, firstGoal, isRight);
        if (question.Query is not null && !isRight)
        {
            Unproved++;
            if (!graph.AnswersTo(firstGoal).IsEmpty)
            {
                WronglyProved++;
            }
        }
    }

    private void CountUses(Question question, ProofGraph graph, int firstGoal, bool isRight)
    {
        // The right members of a set count even if the set as a whole is wrong.
        int goals = isRight || graph.HasSet ? question.Goals.Length : 0;
        _rulesOfAnswer ??= [];
        _rulesOfAnswer.Clear();
        graph.CollectRules(firstGoal, goals, _rulesOfAnswer);
        foreach (int rule in _rulesOfAnswer)
        {
            Uses![rule] = Uses.GetValueOrDefault(rule) + 1;
        }
    }
}
