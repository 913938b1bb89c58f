using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>
/// Suggests revisions from the examples that a model gets wrong. For a goal without a proof, these are rules that would conclude it or
/// one of its subgoals. For a wrong proof, they are the <see cref="Refutation"/>s of its steps. It is used by one thread.
/// </summary>
internal sealed class Suggester
{
    private readonly SearchSample _sample;
    private readonly InductionLimits _limits;
    private readonly FrameWords _frame;
    private readonly ModelProver _prover;

    /// <summary>The frame words that the model's defaults add to a sentence, such as "not".</summary>
    private readonly HashSet<Token> _negations;

    public Suggester(SearchSample sample)
    {
        _sample = sample;
        _limits = sample.Limits;
        _frame = sample.Frame;
        _prover = new ModelProver(sample.Compile(sample.Start.Rules));
        _negations = [.. sample.Start.Rules.Select(Defaults.NegationOf).OfType<Token>()];
    }

    /// <summary>The examples with mistakes, from the smallest, as far as the limit allows.</summary>
    public IEnumerable<int> Examples =>
        _limits.SuggestingExamples.Take(
            Enumerable
                .Range(0, _sample.Examples.Length)
                .Where(index => _sample.Start.Outcomes[index].Wrong.Length > 0)
                .OrderBy(index => _sample.Examples[index].Assumptions.Length)
        );

    public List<Revision> For(int index)
    {
        Example example = _sample.Examples[index];
        Goal[] all = [.. example.Questions.SelectMany(question => question.Goals)];
        int[] wrong = _sample.Start.Outcomes[index].Wrong;
        List<Revision> revisions = [.. Refutation.In(example, wrong, _prover.Answer(example), _sample)];

        Question[] owners = [.. example.Questions.SelectMany(question => question.Goals.Select(_ => question))];
        revisions.AddRange(
            wrong.Where(number => all[number].Provable).SelectMany(number => FromWholeProof(example, owners[number], all[number]))
        );
        Goal[] unproved = [.. wrong.Select(number => all[number]).Where(goal => goal.Provable)];
        if (unproved.Length > 0)
        {
            revisions.AddRange(RulesFor(unproved, example).Except(_sample.Start.Rules).Select(rule => Revision.Adding(rule)));
        }

        return revisions;
    }

    /// <summary>
    /// The rules of the goal's own steps or, without those, of one step from its support or from a very small example. Such rules claim
    /// much, so they are only for a model that is still often wrong.
    /// </summary>
    private IEnumerable<Revision> FromWholeProof(Example example, Question question, Goal goal)
    {
        const double OftenWrong = 0.15;
        Sentence[] premises =
            question.Support.Length > 0 ? [.. question.Support.Select(at => example.Assumptions[at])] : example.Assumptions;
        Rule[] steps = goal.Steps;
        if (steps.Length == 0 && premises.Length <= _limits.LoosePremises.Value)
        {
            steps = [Rule.Create(premises, goal.Sentence)];
        }

        if (example.CanRefuteRules && _sample.Start.Mistakes < OftenWrong * _sample.GoalCount)
        {
            return [];
        }

        Rule[] rules = [.. steps.Select(step => Blanking.Of(step, _sample.FixedWords)).OfType<Rule>().Except(_sample.Start.Rules).Order()];
        return rules.Length > 0 ? [Revision.Adding(rules)] : [];
    }

    private List<Rule> RulesFor(Goal[] unproved, Example example)
    {
        ProofGraph closure = _prover.Forward.Prove(example.Assumptions, [], _prover.Model.Limits);
        List<Rule> rules = [];
        List<Sentence> known = [.. example.Assumptions.Distinct(), .. _sample.DerivedIn(closure).Where(fact => IsStatement(fact, example))];
        if (_negations.Count > 0)
        {
            (Sentence Statement, Sentence Subject)[] subjects = [.. Subjects(closure).Distinct()];
            rules.AddRange(subjects.Select(each => Things.DefinitionFrom(each.Statement, each.Subject, _frame)).OfType<Rule>());
            IEnumerable<Sentence> things = closure.Facts.Select(closure.SentenceOf).Where(fact => fact.Tokens[^1] == Inventions.Thing);
            known.AddRange([.. things]);
            known.AddRange([.. Holding(Defaults.AskedIn(example, known, _negations, _frame), example).Except(known)]);
        }

        Sentence[] premises = [.. known.Where(fact => fact.Tokens[^1] != Inventions.Thing)];
        var tiling = new Tiling(premises, _frame, _limits, _sample.TakesAnyConditions);

        // A word such as "is" may be all that parts a condition from the conclusion.
        var wideTiling = new Tiling(premises, _sample.WideFrame, _limits, _sample.TakesAnyConditions);
        foreach (Sentence subgoal in unproved.SelectMany(goal => SubgoalsOf(goal, known)).Distinct())
        {
            if (Defaults.For(subgoal, known, _sample) is { } byDefault)
            {
                rules.Add(byDefault);
            }

            if (_frame.CountIn(subgoal) <= unproved.Max(goal => _frame.CountIn(goal.Sentence)))
            {
                TilingFit[] fits =
                [
                    .. tiling.FitsTo(subgoal).Where(fit => fit.Tiles.Length == 0 || StartsLikeAssumption(subgoal, example)),
                ];
                rules.AddRange([.. Blanked(fits, subgoal, _frame), .. Rewordings(subgoal, example)]);
                if (fits.All(fit => fit.Tiles.Length == 0) && StartsLikeAssumption(subgoal, example))
                {
                    rules.AddRange(Blanked(wideTiling.FitsTo(subgoal).Where(fit => fit.Tiles.Length > 1), subgoal, _sample.WideFrame));
                }
            }
        }

        return rules;
    }

    /// <summary>Rules that conclude the goal from an assumption with the same content words, in any order.</summary>
    private IEnumerable<Rule> Rewordings(Sentence goal, Example example)
    {
        HashSet<Token> content = [.. goal.Tokens.ToArray().Where(_sample.WideFrame.IsContent)];
        return example
            .Assumptions.Where(each => content.Count > 0 && content.SetEquals(each.Tokens.ToArray().Where(_sample.WideFrame.IsContent)))
            .Select(assumption => Blanking.Of(Rule.Create([assumption], goal), _sample.FixedWords))
            .OfType<Rule>();
    }

    private IEnumerable<Rule> Blanked(IEnumerable<TilingFit> fits, Sentence goal, FrameWords frame) =>
        _limits.StepsPerGoal.Take(fits).SelectMany(fit => Blanking.Of(fit, goal, frame)).Select(_sample.Guards.Guarded);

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
        ProofGraph graph = _prover.Prove(example.Assumptions, asked);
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
        var abduction = new Abduction(_prover.Model, pattern => known.Where(fact => pattern.Covers(fact)), _limits.BackwardAttempts.Value)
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
