using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Says what the subject of a rule ranges over. In the rule for "if something is not red then it is big", nothing binds the something
/// but a condition that holds by default, and a default must be asked for in full. So each such rule gets the premise that its subject is a
/// thing, and a thing is whatever some plain statement is about.
/// </summary>
internal static class Things
{
    /// <summary>The variables that the rule's longest premise lacks, but its conditions have.</summary>
    public static Token[] SubjectsOf(Rule rule)
    {
        Sentence[] premises = [.. rule.Premises.Where(premise => !premise.Tokens.ToArray().Any(TheorySymbols.Has))];
        if (premises.Length < 2)
        {
            return [];
        }

        return [.. premises.Skip(1).SelectMany(VariablesOf).Except(VariablesOf(premises[0]))];

        static IEnumerable<Token> VariablesOf(Sentence premise) => premise.Tokens.ToArray().Where(token => token.IsVariable);
    }

    public static bool AreDefinedIn(IEnumerable<Rule> model) => model.Any(rule => Inventions.DefinedBy(rule) == Inventions.Thing);

    public static Rule WithRange(Rule rule)
    {
        IEnumerable<Sentence> ranges = SubjectsOf(rule).Select(subject => new Sentence([subject, Inventions.Thing]));
        return Rule.Create([.. rule.Premises, .. ranges], Sentence.Of(rule.Conclusion));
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

    /// <summary>Until a model has things, their definitions are of use only all together, and with the premises that ask for them.</summary>
    public static IEnumerable<Revision> Bundled(Revision[] suggested, Rule[] model, IReadOnlySet<Rule> given)
    {
        ILookup<bool, Revision> definesThings = suggested.ToLookup(revision => AreDefinedIn(revision.Added));
        if (AreDefinedIn(model) || !definesThings[true].Any())
        {
            return suggested;
        }

        Rule[] ranging = Array.FindAll(model, rule => !given.Contains(rule) && SubjectsOf(rule).Length > 0);
        Rule[] added = [.. ranging.Select(WithRange), .. definesThings[true].SelectMany(revision => revision.Added)];
        return definesThings[false].Prepend(new Revision(ranging, added));
    }
}
