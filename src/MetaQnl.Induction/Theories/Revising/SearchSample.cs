using System.Collections.Concurrent;
using MetaQnl.Language;
using MetaQnl.Learning;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>
/// The working set and the model that an epoch of revision starts from, with all that follows from them. Each part is worked out when it
/// is first needed, so every silo has the same, and threads may share it.
/// </summary>
internal sealed class SearchSample
{
    private readonly InductionSettings _settings;
    private readonly int _maxLength;
    private readonly Lazy<ScoredRules> _start;
    private readonly Lazy<Stories> _stories;
    private readonly Lazy<List<ClauseTarget>> _targets;
    private readonly ConcurrentDictionary<int, Lazy<Skeleton[]>> _skeletons = [];
    private readonly ConcurrentDictionary<Sentence, int[]> _examplesByPremise = [];

    /// <param name="given">The rules that the user gave, which are never changed.</param>
    public SearchSample(Example[] examples, Rule[] rules, Rule[] given, InductionSettings settings, InductionLimits limits)
    {
        _settings = settings;
        Examples = examples;
        Given = given.ToHashSet();
        Limits = limits;
        Frame = new FrameWords(FrameWords.In(examples));
        GoalCount = examples.Sum(example => example.Questions.Sum(question => question.Goals.Length));
        Question[] questions = [.. examples.SelectMany(example => example.Questions)];
        Steps = new GivenSteps(questions.Where(each => each.Query is null).SelectMany(each => each.Goals).SelectMany(goal => goal.Steps));
        IEnumerable<Sentence> goals = questions.SelectMany(question => question.Goals).Select(goal => goal.Sentence);
        Sentences = examples.SelectMany(example => example.Assumptions).Concat(goals).ToHashSet();
        FixedWords = Blanking.WordsInNearlyAll(examples);
        WideFrame = new FrameWords([.. FrameWords.In(examples).Tokens, .. FixedWords]);
        Guards = new Guards(examples, Frame);
        _maxLength = Sentences.Select(sentence => sentence.Length).DefaultIfEmpty().Max();
        _start = new Lazy<ScoredRules>(() => ScoredRules.Of(rules, this));
        _stories = new Lazy<Stories>(ReadStories);
        _targets = new Lazy<List<ClauseTarget>>(() => ClauseTarget.AllIn(Stories));
    }

    public Example[] Examples { get; }

    public IReadOnlySet<Rule> Given { get; }

    public InductionLimits Limits { get; }

    public FrameWords Frame { get; }

    /// <summary>The words that nearly every example has.</summary>
    public IReadOnlySet<Token> FixedWords { get; }

    /// <summary>The frame words and the fixed words.</summary>
    public FrameWords WideFrame { get; }

    public Guards Guards { get; }

    /// <summary>All that any example assumes or asks.</summary>
    public IReadOnlySet<Sentence> Sentences { get; }

    public GivenSteps Steps { get; }

    public int GoalCount { get; }

    public ScoredRules Start => _start.Value;

    public Stories Stories => _stories.Value;

    /// <summary>Whether a step may have any number of conditions, which it may unless the user has set a limit.</summary>
    public bool TakesAnyConditions => _settings.ChosenLimits?.ContainsKey(Limits.Conditions.Option.Name) != true;

    public CompiledModel Compile(Rule[] rules) => _settings.Compile(new RuleSet(rules, Precedence.None), Limits);

    /// <summary>The skeletons with so many literals, of all targets.</summary>
    public Skeleton[] SkeletonsOf(int size) => _skeletons.GetOrAdd(size, _ => new Lazy<Skeleton[]>(() => BuildSkeletons(size))).Value;

    public int NumberOf(ClauseTarget target) => _targets.Value.IndexOf(target);

    /// <summary>
    /// The examples that any of some rules may apply to. A premise with frame words states a rule of the example's own theory, which is
    /// assumed and never derived, so only examples with such an assumption count.
    /// </summary>
    public int[] ExamplesFor(Rule[] rules)
    {
        var found = new SortedSet<int>();
        foreach (Rule rule in rules)
        {
            if (Things.MainPremiseOf(rule, Frame) is not { } main)
            {
                return [.. Enumerable.Range(0, Examples.Length)];
            }

            found.UnionWith(_examplesByPremise.GetOrAdd(new Sentence(main.Tokens.Renumbered()), ExamplesAssuming));
        }

        return [.. found];
    }

    /// <summary>What the model derives in the words of the data and no longer than its sentences, from the shallowest.</summary>
    public IEnumerable<Sentence> DerivedIn(ProofGraph closure) =>
        Limits.DerivedFacts.Take(
            closure
                .Facts.Where(fact => closure.DepthOf(fact) > 0)
                .OrderBy(closure.DepthOf)
                .Select(closure.SentenceOf)
                .Where(fact => fact.Length <= _maxLength && !TheorySymbols.AreIn(fact))
        );

    private int[] ExamplesAssuming(Sentence premise)
    {
        ulong words = premise.Tokens.Signature;
        return [.. Enumerable.Range(0, Examples.Length).Where(index => Array.Exists(Examples[index].Assumptions, Matches))];

        bool Matches(Sentence assumption) => (words & ~assumption.Tokens.Signature) == 0 && premise.Covers(assumption);
    }

    private Stories ReadStories()
    {
        CompiledModel model = Compile(Start.Rules);
        var prover = new ModelProver(model);
        Sentence[][] derived = Array.ConvertAll(Examples, each =>
            DerivedIn(prover.Forward.Prove(each.Assumptions, [], model.Limits)).ToArray()
        );

        // The sentences that the model reads as rules are explained, and clauses are about the facts.
        IEnumerable<Rule> readers = Start.Rules.Where(rule => Things.ReadsStatedRule(rule, Frame));
        Sentence[] mains = [.. readers.Select(rule => Things.MainPremiseOf(rule, Frame)!)];
        return new Stories(Examples, derived, isHidden: sentence => Array.Exists(mains, main => main.Covers(sentence)));
    }

    private Skeleton[] BuildSkeletons(int size)
    {
        IEnumerable<(int Index, Skeleton Item)> all = _targets
            .Value.OrderByDescending(target => target.Cases.Length)
            .SelectMany(target => new SkeletonBuilder(target, Stories, size).Build().Index());

        // If there are too many, each target keeps its simplest.
        return [.. Limits.Skeletons.Take(all.OrderBy(entry => entry.Index).Select(entry => entry.Item))];
    }
}
