using System.Collections.Concurrent;
using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Keeps the variables of a rule from binding pieces of a stated rule. Without a guard, the subject of "[X] is big" also matches "if
/// someone is red then it", and what follows from that is at best a waste. A guard names as few frame words as rule all such pieces out.
/// </summary>
internal sealed class Guards(Example[] examples, FrameWords frame)
{
    /// <summary>Guards are worked out on so many distinct sentences.</summary>
    private const int MaxSentences = 4096;

    private readonly Sentence[] _statedRules =
    [
        .. examples.SelectMany(example => example.Assumptions).Where(each => frame.CountIn(each) > 0).Distinct().Take(MaxSentences),
    ];

    private readonly ConcurrentDictionary<Rule, Rule> _guarded = [];

    /// <summary>The rule with guards on its subjects, and on the variables that pass from its main premise to its conclusion.</summary>
    public Rule Guarded(Rule rule) => _guarded.GetOrAdd(rule, AddGuards);

    private Rule AddGuards(Rule rule)
    {
        if (Things.MainPremiseOf(rule, frame) is not { } main)
        {
            return rule;
        }

        List<Sentence> guards = [.. Things.SubjectsOf(rule, frame).SelectMany(subject => GuardOn(subject, PiecesFor(subject, rule)))];
        foreach (Token variable in rule.Conclusion.ToArray().Intersect(main.Tokens.ToArray()).Where(token => token.IsVariable))
        {
            guards.AddRange(GuardOn(variable, _statedRules.SelectMany(sentence => BindingsOf(variable, main, sentence))));
        }

        bool fits = rule.PremiseCount + guards.Count <= InputLimits.MaxPremises;
        return fits ? Rule.Create([.. rule.Premises, .. guards], Sentence.Of(rule.Conclusion)) : rule;
    }

    /// <summary>The shortest pieces of stated rules that a subject could bind: their starts or their ends, up to a frame word.</summary>
    private IEnumerable<Sentence> PiecesFor(Token subject, Rule rule)
    {
        bool standsLast = rule.Premises.Any(premise => premise.Tokens[^1] == subject);
        IEnumerable<Token[]> frameWords = _statedRules.Select(sentence => Array.FindAll(sentence.Tokens.ToArray(), frame.Contains));
        return frameWords.Select(words => new Sentence([standsLast ? words[^1] : words[0]]));
    }

    private static List<Sentence> BindingsOf(Token variable, Sentence pattern, Sentence sentence)
    {
        var phrases = new List<Sentence>();
        var bindings = new Slice[pattern.Tokens.VariableCount];
        var matcher = new Matcher(pattern, sentence, new Slice(0, sentence.Length), bindings);
        long fuel = Matcher.DefaultFuel;
        while (matcher.Next(ref fuel))
        {
            phrases.Add(Sentence.Of(bindings[variable.VariableIndex].In(sentence)));
        }

        return phrases;
    }

    /// <summary>
    /// A guard that each phrase with a frame word fails, if there is such a phrase. Of equally common words, the first is taken.
    /// </summary>
    private IEnumerable<Sentence> GuardOn(Token variable, IEnumerable<Sentence> phrases)
    {
        List<Token[]> left = [.. phrases.Select(phrase => phrase.Tokens.ToArray().Where(frame.Contains).Distinct().ToArray())];
        left.RemoveAll(words => words.Length == 0);
        var chosen = new List<Token>();
        while (left.Count > 0)
        {
            chosen.Add(left.SelectMany(words => words).CountBy(word => word).MaxBy(count => count.Value).Key);
            left.RemoveAll(words => words.Contains(chosen[^1]));
        }

        return chosen.Count == 0 ? [] : [new Sentence([variable, TheorySymbols.Without, .. chosen])];
    }
}
