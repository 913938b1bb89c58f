using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>
/// Finds rules that would bridge the gap between what a model derives in one example and a goal that it cannot prove. It works forwards
/// from the assumptions and backwards from the goal with the model's rules, and then looks for one step between the two.
/// </summary>
internal sealed class BridgeFinder(SearchSample sample, ModelProver prover)
{
    private readonly InductionLimits _limits = sample.Limits;
    private readonly FrameWords _frame = sample.Frame;

    /// <summary>The frame words that the model's defaults add to a sentence, such as "not".</summary>
    private readonly HashSet<Token> _negations = [.. sample.Start.Rules.Select(Defaults.NegationOf).OfType<Token>()];

    public List<Rule> RulesFor(Goal[] unproved, Example example)
    {
        ProofGraph closure = prover.Forward.Prove(example.Assumptions, [], prover.Model.Limits);
        List<Rule> rules = [];
        List<Sentence> known = [.. example.Assumptions.Distinct(), .. sample.DerivedIn(closure).Where(fact => IsStatement(fact, example))];
        if (_negations.Count > 0)
        {
            rules.AddRange(DefinitionsOfThings(closure));
            known.AddRange(closure.Facts.Select(closure.SentenceOf).Where(SaysIsThing));

            // What holds by default is in no closure, and has to be asked for.
            Sentence[] byDefault = Holding(Defaults.AskedIn(example, known, _negations, _frame), example);
            known.AddRange([.. byDefault.Except(known)]);
        }

        Sentence[] premises = [.. known.Where(fact => !SaysIsThing(fact))];
        var tiling = new Tiling(premises, _frame, _limits, sample.TakesAnyConditions);
        var wideTiling = new Tiling(premises, sample.WideFrame, _limits, sample.TakesAnyConditions);
        int frameWordsOfGoals = unproved.Max(goal => _frame.CountIn(goal.Sentence));
        foreach (Sentence subgoal in unproved.SelectMany(goal => SubgoalsOf(goal, known)).Distinct())
        {
            if (Defaults.For(subgoal, known, sample) is { } rule)
            {
                rules.Add(rule);
            }

            // A subgoal with further frame words is a negation or a piece of a stated rule, which no ordinary step concludes.
            if (_frame.CountIn(subgoal) <= frameWordsOfGoals)
            {
                rules.AddRange(RulesConcluding(subgoal, example, tiling, wideTiling));
            }
        }

        return rules;
    }

    private static bool SaysIsThing(Sentence fact) => fact.Tokens[^1] == Inventions.Thing;

    private IEnumerable<Rule> DefinitionsOfThings(ProofGraph closure) =>
        Subjects(closure).Distinct().Select(each => Things.DefinitionFrom(each.Statement, each.Subject, _frame)).OfType<Rule>();

    /// <param name="wideTiling">
    /// Is tried where the other finds nothing, since a word such as "is" may be all that parts a condition from the conclusion.
    /// </param>
    private List<Rule> RulesConcluding(Sentence goal, Example example, Tiling tiling, Tiling wideTiling)
    {
        bool mayBeStated = StartsLikeAssumption(goal, example);
        TilingFit[] fits = [.. tiling.FitsTo(goal).Where(fit => mayBeStated || fit.Tiles.Length == 0)];
        List<Rule> rules = [.. Blanked(fits, goal, _frame), .. Rewordings(goal, example)];
        if (mayBeStated && fits.All(fit => fit.Tiles.Length == 0))
        {
            rules.AddRange(Blanked(wideTiling.FitsTo(goal).Where(fit => fit.Tiles.Length > 1), goal, sample.WideFrame));
        }

        return rules;
    }

    /// <summary>Rules that conclude the goal from an assumption with the same content words, in any order.</summary>
    private IEnumerable<Rule> Rewordings(Sentence goal, Example example)
    {
        HashSet<Token> content = [.. goal.Tokens.ToArray().Where(sample.WideFrame.IsContent)];
        return example
            .Assumptions.Where(each => content.Count > 0 && content.SetEquals(each.Tokens.ToArray().Where(sample.WideFrame.IsContent)))
            .Select(assumption => Blanking.Of(Rule.Create([assumption], goal), sample.FixedWords))
            .OfType<Rule>();
    }

    private IEnumerable<Rule> Blanked(IEnumerable<TilingFit> fits, Sentence goal, FrameWords frame) =>
        _limits.StepsPerGoal.Take(fits).SelectMany(fit => Blanking.Of(fit, goal, frame)).Select(sample.Guards.Guarded);

    /// <summary>
    /// Whether a sentence states a fact as the assumptions do. One with frame words is a piece of a stated rule, and one under a symbol
    /// that no assumption has only restates another.
    /// </summary>
    private bool IsStatement(Sentence sentence, Example example) =>
        sentence.Tokens.ToArray().All(token => !_frame.Contains(token) || _negations.Contains(token))
        && StartsLikeAssumption(sentence, example);

    private static bool StartsLikeAssumption(Sentence sentence, Example example) =>
        sentence.Tokens[0].IsWord || Array.Exists(example.Assumptions, assumption => assumption.Tokens[0] == sentence.Tokens[0]);

    private Sentence[] Holding(Sentence[] asked, Example example)
    {
        ProofGraph graph = prover.Prove(example.Assumptions, asked);
        return [.. asked.Where((_, number) => !graph.AnswersTo(number).IsEmpty)];
    }

    /// <summary>The assumptions that steps have used as conditions, each with the phrase that was the step's subject.</summary>
    private IEnumerable<(Sentence Statement, Sentence Subject)> Subjects(ProofGraph closure)
    {
        foreach (int step in Enumerable.Range(0, closure.StepCount))
        {
            foreach (Token subject in Things.SubjectsOf(closure.RuleOf(step), _frame))
            {
                Sentence phrase = closure.BindingsOf(step).Apply([subject]);
                foreach (int premise in closure.PremisesOf(step).ToArray().Where(premise => closure.DepthOf(premise) == 0))
                {
                    yield return (closure.SentenceOf(premise), phrase);
                }
            }
        }
    }

    /// <summary>The goal, what its given steps conclude, and the sentences from which the model's rules would lead to it.</summary>
    private List<Sentence> SubgoalsOf(Goal goal, List<Sentence> known)
    {
        var abduction = new Abduction(prover.Model, pattern => known.Where(fact => pattern.Covers(fact)), _limits.BackwardAttempts.Value)
        {
            MayLack = premise => _frame.CountIn(premise) <= _frame.CountIn(goal.Sentence) + 1,
        };
        List<Sentence> subgoals =
        [
            .. goal.Steps.Select(step => Sentence.Of(step.Conclusion)).Except(known).Prepend(goal.Sentence).Distinct(),
        ];
        for (int next = 0; next < subgoals.Count; next++)
        {
            IEnumerable<PartialStep> attempts = abduction
                .At(subgoals[next])
                .Where(attempt => attempt.Has.Length > 0 || attempt.Lacks.Length == 1);
            foreach (PartialStep attempt in attempts.Where(attempt => attempt.Lacks.All(premise => premise.Tokens.IsConcrete)))
            {
                Sentence[] lacking = [.. attempt.Lacks.Except(subgoals).Where(premise => !TheorySymbols.AreIn(premise))];
                if (!_limits.Subgoals.IsExceededBy(subgoals.Count + lacking.Length))
                {
                    subgoals.AddRange(lacking);
                }
            }
        }

        return subgoals;
    }
}
