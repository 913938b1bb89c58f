using MetaQnl.Language;

namespace MetaQnl.Testing;

/// <summary>Sentences and rules for tests: read from their notation, or drawn from a small alphabet so that they often overlap.</summary>
internal sealed class Words(int seed = 0)
{
    public Vocabulary Vocabulary { get; } = new();

    public Random Random { get; } = new(seed);

    public Sentence Sentence(string text) => new NotationReader(Vocabulary).ReadSentence(text);

    /// <summary>Sentences that share their variables.</summary>
    public Sentence[] Sentences(params string[] texts) => [.. texts.Select(new NotationReader(Vocabulary).ReadSentence)];

    public Rule Rule(string text) => new NotationReader(Vocabulary).ReadRule(text);

    public Rule[] Rules(params string[] texts) => [.. texts.Select(Rule)];

    public string Text(Sentence sentence) => Vocabulary.Write(sentence);

    public string Text(Rule rule) => Vocabulary.Write(rule);

    public Sentence RandomSentence(int longest, int variables = 0, bool symbols = false) =>
        new([
            .. Enumerable
                .Range(0, Random.Next(1, longest + 1))
                .Select(_ =>
                    symbols && Random.Next(8) == 0 ? Token.MapsTo
                    : variables > 0 && Random.Next(2) == 0 ? Tokens.Variable(Random.Next(variables))
                    : Vocabulary.Word("abc".AsSpan(Random.Next(3), 1))
                ),
        ]);

    /// <summary>A rule whose premises give every variable of its conclusion a value.</summary>
    public Rule RandomRule(int mostPremises = 2, bool symbols = false)
    {
        while (true)
        {
            Sentence[] premises = [.. Enumerable.Range(0, Random.Next(mostPremises + 1)).Select(_ => RandomSentence(3, 3, symbols))];
            Sentence conclusion = RandomSentence(3, 3, symbols);
            if ((conclusion.Tokens.VariableSet & ~premises.Aggregate(0u, (set, premise) => set | premise.Tokens.VariableSet)) == 0)
            {
                return Language.Rule.Create(premises, conclusion);
            }
        }
    }

    public Rule RandomInstance(Rule rule, int longest = 2) =>
        Enumerable
            .Range(0, rule.VariableCount)
            .Aggregate(Substitution.Identity, (all, variable) => all.Then(Tokens.Variable(variable), RandomSentence(longest)))
            .Apply(rule);
}
