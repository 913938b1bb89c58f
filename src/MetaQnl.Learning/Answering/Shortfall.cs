using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Learning;

/// <summary>Why a goal has no proof, in the notation of the model file.</summary>
/// <param name="Nearest">Null if no rule comes near the goal.</param>
/// <param name="UnknownWords">Words of the goal that no rule and no assumption has.</param>
internal sealed record Shortfall(NearestAttempt? Nearest, string[] UnknownWords)
{
    private const int MaxWordsShown = 8;

    /// <summary>The rules of a cycle through an exception that leaves the goal undecided. With those, there is no attempt.</summary>
    public string[] Cycle { get; init; } = [];

    /// <summary>Null unless the search met such a cycle.</summary>
    public static Shortfall? OfCycle(Model model, ProofGraph graph)
    {
        string[] cycle = [.. graph.CycleRules.Select(model.Vocabulary.Write)];
        return cycle.Length == 0 ? null : new Shortfall(Nearest: null, UnknownWords: []) { Cycle = cycle };
    }

    public static Shortfall Of(Model model, ModelProver prover, Sentence[] assumptions, Sentence goal)
    {
        NearMiss? miss = new NearMissSearch(prover, assumptions, goal).To(goal);
        NearestAttempt? nearest = miss is null ? null : NearestAttempt.Of(miss, model.Vocabulary);
        return new Shortfall(nearest, UnknownWordsOf(goal, model, assumptions));
    }

    public IEnumerable<string> Lines()
    {
        if (Cycle.Length > 0)
        {
            return ["The rules of the cycle:", .. Cycle.Select(rule => $"  {rule}")];
        }

        var lines = new List<string>();
        if (Nearest is null)
        {
            lines.Add("No rule comes near it.");
        }
        else
        {
            lines.Add("The nearest attempt:");
            lines.AddRange(Nearest.Lines(indent: "  "));
        }

        if (UnknownWords.Length > 0)
        {
            IEnumerable<string> shown = UnknownWords.Take(MaxWordsShown).Select(Spelling.Quote);
            lines.Add($"No rule or assumption has {string.Join(" or ", shown)}.");
        }

        return lines;
    }

    private static string[] UnknownWordsOf(Sentence goal, Model model, Sentence[] assumptions)
    {
        HashSet<Token> known =
        [
            .. model.Rules.SelectMany(rule => rule.Tokens.ToArray()),
            .. assumptions.SelectMany(assumption => assumption.Tokens.ToArray()),
        ];
        IEnumerable<Token> unknown = goal.Tokens.ToArray().Where(token => token.IsWord && !known.Contains(token));
        return [.. unknown.Distinct().Select(model.Vocabulary.NameOf)];
    }
}
