using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Verifies a proof against a model. It is what has to be trusted, so it neither matches nor searches for a step: it only puts the
/// step's own bindings into its rule and compares the results. Built-in premises have no proofs, so it works those out itself. Only
/// exceptions need a search, which the <see cref="ExceptionChecker"/> does.
/// </summary>
internal sealed class ProofChecker(Model model)
{
    private readonly Vocabulary _vocabulary = model.Vocabulary.Fork();
    private readonly HashSet<Rule> _rules = [.. model.Rules];
    private readonly FormReader? _forms = model.Weights is { } weights ? new FormReader(model.Rules, weights, model.Vocabulary) : null;
    private readonly bool _hasTheorySymbols = model.HasTheorySymbols();
    private readonly bool _hasPositions = TheoryRules.UsePositions(model.Rules);
    private readonly Lazy<RulePlan[]> _plans = new(() => RulePlan.Of(model.Rules));

    /// <summary>Why the proof is invalid, or null if it is valid.</summary>
    public string? FaultOf(Proof proof)
    {
        string where = "assumptions";
        try
        {
            Sentence[] assumed = Assumed(proof);
            HashSet<Sentence> known = [.. assumed];
            CheckAssumptions(known);
            ExceptionChecker? exceptions = proof.HasAllAssumptions ? new ExceptionChecker(_plans.Value, _vocabulary) : null;
            foreach ((int index, ProofStep step) in proof.Steps.Index())
            {
                where = $"step {index + 1}";
                (Sentence conclusion, Sentence[] unless) = CheckStep(step, known);
                Require(unless.Length == 0 || exceptions is not null, "an exception needs format 2, which lists all assumptions");
                exceptions?.Add(where, unless);
                known.Add(conclusion);
            }

            where = "goal";
            Require(known.Contains(ReadConcrete(proof.Goal)), $"'{proof.Goal}' is neither assumed nor concluded");
            where = "exceptions";
            return exceptions?.FaultOf(assumed);
        }
        catch (InputException fault)
        {
            return $"{where}: {fault.Cause}";
        }
    }

    /// <summary>The assumptions, and the facts about their positions. They are a user's text, so they have no theory symbols.</summary>
    private Sentence[] Assumed(Proof proof)
    {
        Sentence[] assumptions = [.. proof.Assumptions.Select(text => ReadConcrete(text, new NotationReader(_vocabulary)))];
        if (!proof.HasAllAssumptions || !_hasPositions)
        {
            return assumptions;
        }

        return [.. assumptions, .. assumptions.Select(WithPosition)];

        static Sentence WithPosition(Sentence assumption, int index) =>
            new([.. assumption.Tokens, TheorySymbols.At, TheorySymbols.Position(index + 1)]);
    }

    private void CheckAssumptions(HashSet<Sentence> assumptions)
    {
        if (model.Task.HasSets)
        {
            Require(assumptions.All(assumption => FixedTokens.Differ(assumption) != false), "a term is said to differ from itself");
        }

        if (model.Strings is not null)
        {
            bool areForms = assumptions.All(assumption => Characters.LeadingCount(assumption) == assumption.Length);
            Require(areForms, "a string model assumes nothing but a form");
        }
    }

    /// <summary>Returns the step's conclusion, and the exceptions that are still to be verified.</summary>
    private (Sentence Conclusion, Sentence[] Exceptions) CheckStep(ProofStep step, HashSet<Sentence> known)
    {
        NotationReader reader = NewReader();
        (Sentence[] premises, Sentence conclusion) = reader.ReadRuleParts(step.Rule);
        Require(
            _rules.Contains(Rule.Create(premises, conclusion)) || IsRespelling(premises, conclusion),
            $"the model has no rule '{step.Rule}'"
        );
        Sentence[] ordinary = Array.FindAll(premises, premise => TheoryRules.IsOrdinary(premise));
        uint bound = ordinary.Aggregate(conclusion.Tokens.VariableSet, (set, premise) => set | premise.Tokens.VariableSet);
        Token[][] phrases = CheckBindings(step, reader, bound);
        Require(
            premises.Where(premise => StringSymbols.IsBuiltIn(premise)).All(premise => StringSymbols.Holds(Fill(premise))),
            "a variable is bound to text that is not of its kind, or not in the case that the rule asks for"
        );
        HashSet<Sentence> needed = [.. ordinary.Where(premise => !StringSymbols.IsBuiltIn(premise)).Select(Fill)];
        Require(needed.SetEquals(step.Premises.Select(ReadConcrete)), "the premises are not what the rule gives with these bindings");
        Require(Fill(conclusion).Equals(ReadConcrete(step.Conclusion)), "the conclusion is not what the rule gives with these bindings");
        foreach (string premise in step.Premises)
        {
            Require(known.Contains(ReadConcrete(premise)), $"'{premise}' is neither assumed nor concluded by an earlier step");
        }

        CheckBuiltIns(step, [.. premises.Where(premise => BuiltIns.IsBuiltIn(premise)).Select(Fill)]);
        Sentence[] exceptions = [.. premises.Where(premise => ExceptionPremise.IsException(premise)).Select(Fill)];
        bool areListed = exceptions.ToHashSet().SetEquals(step.Exceptions.Select(reader.ReadSentence));
        Require(areListed, "the exceptions are not what the rule gives with these bindings");
        return (Fill(conclusion), exceptions);

        Sentence Fill(Sentence pattern) => new([.. pattern.Tokens.ToArray().SelectMany(PhraseOf)]);

        Token[] PhraseOf(Token token) => token.IsVariable ? phrases[token.VariableIndex] : [token];
    }

    private void CheckBuiltIns(ProofStep step, HashSet<Sentence> builtIns)
    {
        bool areListed = builtIns.SetEquals(step.BuiltIns.Select(ReadConcrete));
        Require(areListed, "the built-in premises are not what the rule gives with these bindings");
        foreach (string builtIn in step.BuiltIns)
        {
            Require(BuiltIns.Holds(ReadConcrete(builtIn)), $"'{builtIn}' does not hold");
        }
    }

    /// <summary>Returns the phrase for each variable of the rule that the reader has read.</summary>
    /// <param name="bound">One bit for each variable that needs a binding. The others belong to exceptions.</param>
    private Token[][] CheckBindings(ProofStep step, NotationReader reader, uint bound)
    {
        string[] names = [.. reader.Variables.Where((_, variable) => (bound & (1u << variable)) != 0)];
        Require(
            step.Bindings.Count == names.Length && names.All(step.Bindings.ContainsKey),
            "the bindings are not those of the rule's variables"
        );
        Token[][] phrases = [.. reader.Variables.Select(PhraseOf)];
        Require(phrases.All(phrase => phrase.All(token => !token.IsSpecial)), "a variable is bound to a special symbol");
        if (model.Text == TextMode.Terms)
        {
            Require(phrases.All(phrase => Term.Of(phrase) is not null), "a variable is bound to what is not one term");
        }

        return phrases;

        Token[] PhraseOf(string name, int variable) =>
            step.Bindings.TryGetValue(name, out string? text) ? [.. ReadConcrete(text).Tokens] : [Tokens.Variable(variable)];
    }

    /// <summary>Whether the one premise is the conclusion with each word of its input read as the model's forms say.</summary>
    private bool IsRespelling(Sentence[] premises, Sentence conclusion)
    {
        if (_forms is null || premises.Length != 1 || !conclusion.Tokens.IsConcrete)
        {
            return false;
        }

        int split = conclusion.Tokens.SegmentLength();
        return premises[0].Tokens.Same([.. _forms.Read(conclusion.Tokens[..split], _vocabulary), .. conclusion.Tokens[split..]]);
    }

    private NotationReader NewReader() => new(_vocabulary) { ReadsTheorySymbols = _hasTheorySymbols };

    private Sentence ReadConcrete(string text) => ReadConcrete(text, NewReader());

    private static Sentence ReadConcrete(string text, NotationReader reader)
    {
        Sentence sentence = reader.ReadSentence(text);
        Require(sentence.Tokens.IsConcrete, $"'{text}' has a variable");
        return sentence;
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InputException(otherwise);
        }
    }
}
