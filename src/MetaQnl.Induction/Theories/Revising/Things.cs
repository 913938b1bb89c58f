using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Says what the subject of a rule ranges over. In the rule for "if something is not red then it is big", nothing binds the something
/// but a condition that holds by default, and a default must be asked for in full. So each such rule gets the premise that its subject is a
/// thing, and a thing is whatever some plain statement is about.
/// </summary>
internal static class Things
{
    /// <summary>
    /// The premise that states a rule of the example's own theory, which has the most frame words. Null if there is none.
    /// </summary>
    public static Sentence? MainPremiseOf(Rule rule, FrameWords frame) =>
        rule.Premises.Where(premise => !TheorySymbols.AreIn(premise) && frame.CountIn(premise) > 0).MaxBy(frame.CountIn);

    /// <summary>The variables that the conditions of a rule have, and its main premise lacks.</summary>
    public static Token[] SubjectsOf(Rule rule, FrameWords frame)
    {
        IEnumerable<Token> variables = rule.Premises.Where(premise => !TheorySymbols.AreIn(premise)).SelectMany(VariablesOf);
        return MainPremiseOf(rule, frame) is { } main ? [.. variables.Except(VariablesOf(main))] : [];

        static IEnumerable<Token> VariablesOf(Sentence premise) => premise.Tokens.ToArray().Where(token => token.IsVariable);
    }

    /// <summary>Whether the rule has a subject, and its main premise says what to conclude of that.</summary>
    public static bool ReadsStatedRule(Rule rule, FrameWords frame) =>
        SubjectsOf(rule, frame).Intersect(rule.Conclusion.ToArray()).Any()
        && (MainPremiseOf(rule, frame)!.Tokens.VariableSet & rule.Conclusion.VariableSet) != 0
        && !TheorySymbols.AreIn(rule.Conclusion);

    /// <summary>If the rules define things, the same with the premise that each subject is one.</summary>
    public static Rule[] Ranged(Rule[] rules, SearchSample sample)
    {
        return AreDefinedIn(rules) ? [.. rules.Select(WithRange).Distinct()] : rules;

        Rule WithRange(Rule rule)
        {
            Token[] subjects = SubjectsOf(rule, sample.Frame);
            Sentence[] ranges = Array.ConvertAll(subjects, subject => new Sentence([subject, Inventions.Thing]));

            // A thing needs no guard.
            IEnumerable<Sentence> kept = rule.Premises.Where(each =>
                each.Tokens is not [var first, TheorySymbols.Without, ..] || !subjects.Contains(first)
            );
            bool mayChange = !sample.Given.Contains(rule) && rule.PremiseCount + ranges.Length <= InputLimits.MaxPremises;
            return mayChange ? Rule.Create([.. kept, .. ranges], Sentence.Of(rule.Conclusion)) : rule;
        }
    }

    /// <summary>The rule that makes a thing of what statements like this one are about, if they start or end with it.</summary>
    public static Rule? DefinitionFrom(Sentence statement, Sentence subject, FrameWords frame)
    {
        Token thing = Tokens.Variable(0);
        Token rest = Tokens.Variable(1);
        int start = statement.Tokens[0].IsSpecial ? 1 : 0;
        ReadOnlySpan<int> words = statement.Tokens[start..].AsInts();
        int others = words.Length - subject.Length;
        List<Token> pattern = [.. statement.Tokens[..start]];
        if (others > 0 && words.StartsWith(subject.Tokens.AsInts()))
        {
            pattern.AddRange(new[] { thing, (Token)words[subject.Length], rest }.Take(others + 1));
        }
        else if (others > 0 && words.EndsWith(subject.Tokens.AsInts()))
        {
            pattern.AddRange(new[] { rest, (Token)words[others - 1], thing }.TakeLast(others + 1));
        }
        else
        {
            return null;
        }

        return Rule.Create([new Sentence([.. pattern]), frame.GuardOn(thing)], new Sentence([thing, Inventions.Thing]));
    }

    /// <summary>The first definition of things alone would rule most subjects out, so all of them are also tried together.</summary>
    public static IEnumerable<Revision> Bundled(Revision[] suggested)
    {
        Rule[] definitions = [.. suggested.Where(revision => AreDefinedIn(revision.Added)).SelectMany(revision => revision.Added)];
        return definitions.Length > 1 ? suggested.Prepend(Revision.Adding(definitions)) : suggested;
    }

    private static bool AreDefinedIn(Rule[] rules) => Array.Exists(rules, rule => Inventions.DefinedBy(rule) == Inventions.Thing);
}
