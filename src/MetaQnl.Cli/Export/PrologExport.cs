using MetaQnl.Language;

namespace MetaQnl.Cli;

/// <summary>
/// Writes a model as a tabled SWI-Prolog program. A sentence is a list of atoms, with <c>symbol(Name)</c> for a special
/// symbol. Pairs become <c>maps_to/2</c>, which works down from the input. Other models become <c>holds/1</c>, which works up
/// from <c>assumed/1</c>, so both end wherever the model's own provers do.
/// </summary>
/// <remarks>The fixed clauses are in the <c>.pl</c> files beside this one, and <see cref="PrologClause"/> translates each rule.</remarks>
internal sealed class PrologExport(Model model, TextWriter output)
{
    /// <summary>The list for a sentence without variables.</summary>
    public static string Term(ReadOnlySpan<Token> sentence, Vocabulary words) =>
        PrologText.List(sentence.ToArray().Select(token => PrologText.Term(token, words)));

    /// <summary>Writes the program, and returns the rules that it had to leave out.</summary>
    public List<Rule> Write()
    {
        if (model.HasTheorySymbols() && TheoryRules.NeedGrounding(model.Rules))
        {
            WriteTheory();
            return [];
        }

        bool isPairs = model.Weights is not null || (model.Task.HasOutputs && model.Rules.All(HasOnlyPairs));
        output.WriteLine(PrologText.Embedded(PreambleName(isPairs)));
        if (model.Weights is { } weights)
        {
            output.WriteLine(PrologText.Embedded("grammar.pl"));
            WriteForms(weights.Forms);
        }

        WriteDeclarations();
        List<Rule> leftOut = WriteRules(isPairs);
        output.WriteLine($"\n{PrologText.Embedded("phrases.pl")}");
        return leftOut;
    }

    /// <summary>Whether every sentence of the rule maps one input to one output.</summary>
    private static bool HasOnlyPairs(Rule rule) =>
        rule.Tokens.Count(Token.MapsTo) == rule.PremiseCount + 1
        && rule.Conclusion.Contains(Token.MapsTo)
        && rule.Premises.All(premise => premise.Tokens.Contains(Token.MapsTo));

    private void WriteTheory()
    {
        output.WriteLine(PrologText.Embedded("theory.pl"));
        if (TheoryRules.UsePositions(model.Rules))
        {
            output.WriteLine("\nfact(_, Fact) :- positioned(Fact).");
        }

        foreach ((int index, RulePlan plan) in RulePlan.Of(model.Rules).Index())
        {
            output.WriteLine($"\n% {model.Vocabulary.Write(plan.Rule)}");
            foreach (string clause in new TheoryClauses(model, plan, index + 1).All())
            {
                output.WriteLine(clause);
            }
        }
    }

    private string PreambleName(bool isPairs)
    {
        if (model.Task.HasSets)
        {
            return "sets.pl";
        }

        return isPairs ? "pairs.pl" : "facts.pl";
    }

    /// <param name="families">The forms of each word. The rules use only the first form of a family.</param>
    private void WriteForms(Token[][] families)
    {
        if (Array.Exists(families, family => family.Length > 1))
        {
            output.WriteLine(PrologText.Embedded("forms.pl"));
        }

        foreach (Token[] family in families)
        {
            foreach (Token form in family.Skip(1))
            {
                output.WriteLine($"form({PrologText.Term(form, model.Vocabulary)}, {PrologText.Term(family[0], model.Vocabulary)}).");
            }
        }
    }

    private void WriteDeclarations()
    {
        foreach ((int set, Sentence[] members) in model.Declarations.Exclusive.Index())
        {
            foreach (Sentence member in members)
            {
                output.WriteLine($"exclusive({set}, {MemberPattern(member)}).");
            }
        }

        foreach (Sentence atom in model.Declarations.Asked)
        {
            output.WriteLine($"asked({Term(atom, model.Vocabulary)}).");
        }
    }

    /// <summary>From its first variable on, a member of an exclusive set matches anything.</summary>
    private string MemberPattern(Sentence member)
    {
        int firstVariable = PrologClause.IndexOfVariable(member);
        return firstVariable < 0
            ? Term(member, model.Vocabulary)
            : PrologText.ListWithTail(member.Tokens[..firstVariable], tail: "_", model.Vocabulary);
    }

    private List<Rule> WriteRules(bool isPairs)
    {
        var leftOut = new List<Rule>();
        foreach (Rule rule in model.Rules)
        {
            output.WriteLine($"\n% {model.Vocabulary.Write(rule)}");
            string? clause = isPairs ? PrologClause.ForPairs(model, rule) : PrologClause.ForFacts(model, rule);
            output.WriteLine(clause ?? "% Left out: nothing gives one of its variables a value.");
            if (clause is null)
            {
                leftOut.Add(rule);
            }
        }

        return leftOut;
    }
}
