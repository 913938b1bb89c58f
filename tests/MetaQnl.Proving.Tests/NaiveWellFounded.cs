using MetaQnl.Language;

namespace MetaQnl.Proving.Tests;

/// <summary>
/// The well-founded model of a <see cref="RandomProgram"/>. It puts every object or position in for every variable, so it needs neither
/// matching nor demands. An atom is a sentence, with whether open rules may have concluded it.
/// </summary>
internal sealed class NaiveWellFounded
{
    private readonly Token[] _objects;
    private readonly Token[] _positions;
    private readonly List<Instance> _instances = [];

    public NaiveWellFounded(Model model, Sentence[] assumptions)
    {
        _objects = [.. RandomProgram.Objects.Select(name => model.Vocabulary.Word(name))];
        _positions = [.. Enumerable.Range(1, assumptions.Length).Select(TheorySymbols.Position)];
        IEnumerable<Sentence> positioned = assumptions.Zip(_positions, (each, at) => new Sentence([.. each.Tokens, TheorySymbols.At, at]));
        foreach (Sentence fact in TheoryRules.UsePositions(model.Rules) ? assumptions.Concat(positioned) : assumptions)
        {
            _instances.Add(new Instance(fact, IsOpen: false, [], []));
        }

        foreach (RulePlan plan in RulePlan.Of(model.Rules))
        {
            AddInstances(plan);
        }

        int count;
        do
        {
            count = True.Count;
            Possible = Least(True);
            True = Least(Possible);
        } while (True.Count > count);
    }

    public HashSet<(Sentence Sentence, bool MayBeOpen)> True { get; } = [];

    public HashSet<(Sentence Sentence, bool MayBeOpen)> Possible { get; }

    private static Sentence Fill(ReadOnlySpan<Token> pattern, Dictionary<Token, Token> values) =>
        new([.. pattern.ToArray().Select(token => values.GetValueOrDefault(token, token))]);

    private static bool Passes(Sentence test) =>
        test.Tokens[1] == TheorySymbols.Before ? test.Tokens[0] < test.Tokens[2] : test.Tokens[0] != test.Tokens[2];

    private void AddInstances(RulePlan plan)
    {
        uint given = plan.IsOpen ? plan.Rule.Conclusion.VariableSet : 0;
        foreach (Dictionary<Token, Token> values in Assignments(plan.Rule, plan.BoundVariables))
        {
            if (plan.Tests.All(test => Passes(Fill(test, values))))
            {
                _instances.Add(
                    new Instance(
                        Fill(plan.Rule.Conclusion, values),
                        plan.IsOpen,
                        [.. plan.Premises.Select(premise => (Fill(premise.Pattern, values), premise.IsDemanded(given)))],
                        [.. plan.Exceptions.SelectMany(exception => Blockers(plan.Rule, exception, values))]
                    )
                );
            }
        }
    }

    private IEnumerable<(Sentence, bool)> Blockers(Rule rule, ExceptionPremise exception, Dictionary<Token, Token> values)
    {
        Sentence pattern = Fill(exception.Pattern, values);
        Sentence[] sentences = [.. Assignments(rule, pattern.Tokens.VariableSet).Select(own => Fill(pattern, own))];
        if (!exception.HasWindow)
        {
            return sentences.Select(sentence => (sentence, pattern.Tokens.IsConcrete));
        }

        return from position in _positions
               where exception.After is not { } after || values.GetValueOrDefault(after, after) < position
               where exception.Before is not { } before || position < values.GetValueOrDefault(before, before)
               from sentence in sentences
               select (new Sentence([.. sentence.Tokens, TheorySymbols.At, position]), false);
    }

    private List<Dictionary<Token, Token>> Assignments(Rule rule, uint variables)
    {
        List<Dictionary<Token, Token>> all = [new()];
        foreach (int index in Enumerable.Range(0, rule.VariableCount).Where(index => (variables & (1u << index)) != 0))
        {
            Token variable = Tokens.Variable(index);
            Token[] domain = rule.Tokens.Find([TheorySymbols.At, variable]) >= 0 ? _positions : _objects;
            all = [.. all.SelectMany(values => domain.Select(value => new Dictionary<Token, Token>(values) { [variable] = value }))];
        }

        return all;
    }

    private HashSet<(Sentence, bool)> Least(HashSet<(Sentence, bool)> blockers)
    {
        HashSet<(Sentence, bool)> atoms = [];
        List<Instance> unblocked = _instances.FindAll(each => !each.Blockers.Any(blockers.Contains));
        int count;
        do
        {
            count = atoms.Count;
            foreach (Instance instance in unblocked.Where(each => each.Premises.All(atoms.Contains)))
            {
                atoms.Add((instance.Conclusion, true));
                atoms.Add((instance.Conclusion, instance.IsOpen));
            }
        } while (atoms.Count > count);

        return atoms;
    }

    private sealed record Instance(Sentence Conclusion, bool IsOpen, (Sentence, bool)[] Premises, (Sentence, bool)[] Blockers);
}
