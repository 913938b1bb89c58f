using System.Numerics.Tensors;

namespace MetaQnl.Neural;

/// <summary>
/// The best score of every goal at every depth. Terms have no variables, so a goal's score does not depend on where it is asked, and
/// this table gives exactly what a search without a budget would, in time that is quadratic in the sentences.
/// </summary>
internal sealed class SoftClosure
{
    private readonly SoftRules _rules;

    /// <summary>A row for each depth: the least that a rule's conditions score with less depth, and the best that a goal does.</summary>
    private readonly Tensor _ofRules;
    private readonly Tensor _ofGoals;
    private readonly Tensor _through;
    private readonly int _depths;

    public SoftClosure(SoftRules rules, int maxDepth)
    {
        Tape tape = rules.Tape;
        (_rules, _ofRules, _ofGoals, _through) = (
            rules,
            tape.New(maxDepth + 1, rules.Count),
            tape.New(maxDepth + 1, rules.Scores.Rows),
            tape.New(1, rules.Count)
        );
        for (
            ;
            rules.Count > 0 && _depths <= maxDepth && (_depths < 2 || !OfGoals(_depths - 1).SequenceEqual(OfGoals(_depths - 2)));
            _depths++
        )
        {
            Span<float> ofRules = tape[_ofRules.RowRange(_depths, 1)];
            for (int rule = 0; rule < ofRules.Length; rule++)
            {
                ofRules[rule] =
                    SoftRules.ConditionsOf(rule) == 0 ? float.PositiveInfinity
                    : _depths == 0 ? float.NegativeInfinity
                    : TensorPrimitives.Min(OfGoals(_depths - 1).Slice(SoftRules.FirstConditionOf(rule), SoftRules.ConditionsOf(rule)));
            }

            for (int goal = 0; goal < _ofGoals.Columns; goal++)
            {
                OfGoals(_depths)[goal] = TensorPrimitives.Max(Through(goal, _depths));
            }
        }
    }

    /// <summary>The shallowest proof with the best score. Without assumptions it has no steps.</summary>
    public SoftProof ProofOf(int goal)
    {
        var steps = new List<SoftStep>();
        if (_depths > 0)
        {
            Prove(goal, OfGoals(_depths - 1)[goal], steps);
        }

        return new([.. steps]);
    }

    private void Prove(int goal, float least, List<SoftStep> steps)
    {
        int depth = 0;
        while (OfGoals(depth)[goal] < least)
        {
            depth++;
        }

        int rule = TensorPrimitives.IndexOfMax(Through(goal, depth));
        steps.Add(new(goal, rule, _rules.Tape[_rules.Scores.RowRange(goal, 1)][rule]));
        for (int condition = 0; depth > 0 && condition < SoftRules.ConditionsOf(rule); condition++)
        {
            Prove(SoftRules.FirstConditionOf(rule) + condition, least, steps);
        }
    }

    private Span<float> OfGoals(int depth) => _rules.Tape[_ofGoals.RowRange(depth, 1)];

    private Span<float> Through(int goal, int depth)
    {
        TensorPrimitives.Min(_rules.Tape[_rules.Scores.RowRange(goal, 1)], _rules.Tape[_ofRules.RowRange(depth, 1)], _rules.Tape[_through]);
        return _rules.Tape[_through];
    }
}
