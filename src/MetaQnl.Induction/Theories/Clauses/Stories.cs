using System.Collections.Concurrent;
using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>A sentence that holds in an example.</summary>
/// <param name="Sentence">Its number among the distinct sentences of the <see cref="Stories"/>.</param>
/// <param name="Position">Its place among the assumptions, from 1, or 0 if it is derived.</param>
internal readonly record struct StoryFact(int Sentence, int Position);

/// <summary>One goal, or one question with its answer, in the units of a <see cref="Lexicon"/>.</summary>
/// <param name="Head">The goal or, for a question, its query.</param>
/// <param name="Answer">Null for a goal that is only provable or not.</param>
internal sealed record Case(int Example, Goal Goal, Question Question, int[] Head, int[]? Answer)
{
    public bool HasBlank => Question.Query is { } query && !query.Tokens.Contains(TheorySymbols.Answer);
}

/// <summary>Some examples in the form in which clauses are searched for. It never changes, and threads may share it.</summary>
internal sealed class Stories
{
    private readonly ConcurrentDictionary<int[], Lazy<Wordings>> _wordings = new(UnitsComparer.Instance);

    /// <param name="derived">By example, the sentences that the model derives.</param>
    /// <param name="isHidden">Whether clauses are to pass an assumption over. It keeps its position, and has no units.</param>
    public Stories(Example[] examples, Sentence[][] derived, Func<Sentence, bool> isHidden)
    {
        IEnumerable<Sentence> heads = examples
            .SelectMany(example => example.Questions)
            .SelectMany(question => question.Goals.Select(goal => question.Query ?? goal.Sentence));
        Sentence[] assumptions = [.. examples.SelectMany(example => example.Assumptions)];
        HashSet<Sentence> hidden = [.. assumptions.Distinct().Where(isHidden)];
        Lexicon = new Lexicon(Array.FindAll(assumptions, each => !hidden.Contains(each)), [.. heads]);

        var numbers = new OrderedDictionary<Sentence, int>();
        Facts = new StoryFact[examples.Length][];
        foreach ((int index, Example example) in examples.Index())
        {
            Facts[index] =
            [
                .. example.Assumptions.Select((assumption, at) => new StoryFact(NumberOf(assumption), at + 1)),
                .. derived[index].Select(fact => new StoryFact(NumberOf(fact), Position: 0)),
            ];
        }

        Texts = [.. numbers.Keys];
        Sentences = Array.ConvertAll(Texts, text => hidden.Contains(text) ? [] : Lexicon.UnitsOf(text));
        Uses = new int[Texts.Length];
        foreach (StoryFact fact in Facts.SelectMany(facts => facts))
        {
            Uses[fact.Sentence]++;
        }

        Cases = [.. examples.SelectMany(CasesOf)];

        int NumberOf(Sentence sentence)
        {
            numbers.TryAdd(sentence, numbers.Count);
            return numbers[sentence];
        }
    }

    public Lexicon Lexicon { get; }

    /// <summary>The distinct sentences that hold in any example.</summary>
    public Sentence[] Texts { get; }

    /// <summary>The same, as units.</summary>
    public int[][] Sentences { get; }

    /// <summary>By sentence, how often it holds.</summary>
    public int[] Uses { get; }

    /// <summary>By example, its assumptions in order, and then what is derived.</summary>
    public StoryFact[][] Facts { get; }

    /// <summary>One for each goal of the examples, in their order.</summary>
    public Case[] Cases { get; }

    /// <param name="roles">The type of each role.</param>
    /// <param name="variableTypes">The types whose units no wording spells out.</param>
    public Wordings WordingsOf(int[] roles, int[] variableTypes)
    {
        int[] key = [.. roles, Lexicon.NoType, .. variableTypes.Distinct().Order()];
        return _wordings.GetOrAdd(key, _ => new Lazy<Wordings>(() => new Wordings(this, roles, variableTypes))).Value;
    }

    /// <summary>Whether some sentence of the example has the unit.</summary>
    public bool Mentions(int example, int unit) => Array.Exists(Facts[example], fact => Sentences[fact.Sentence].Contains(unit));

    private IEnumerable<Case> CasesOf(Example example, int index)
    {
        foreach (Question question in example.Questions)
        {
            foreach (Goal goal in question.Goals)
            {
                int[] head = Lexicon.UnitsOf(question.Query ?? goal.Sentence);
                yield return new Case(index, goal, question, head, question.Query is { } query ? AnswerIn(goal.Sentence, query) : null);
            }
        }
    }

    private int[] AnswerIn(Sentence goal, Sentence query)
    {
        int blank = query.Tokens.Find(Tokens.Variable(0));
        return Lexicon.UnitsOf(goal.Tokens.Slice(blank, goal.Length - query.Length + 1));
    }
}
