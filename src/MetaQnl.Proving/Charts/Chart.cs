using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>
/// Finds the best derivations of an input under a weighted grammar.
/// <para>
/// The chart has a cell for each span of the input, which holds the best few <see cref="ChartItem"/>s of each class. Spans are
/// filled from the last start to the first, and from short to long, so a production finds all its smaller phrases finished.
/// Slots are filled one at a time through <see cref="PartialItem"/>s, of which only the best few are kept too. The work is
/// therefore cubic in the length of the input, however many slots a production has.
/// </para>
/// <para>
/// The price is that the search is a beam search: a derivation is lost if one of its phrases is not among the best of its cell.
/// One thread uses a chart, and its items last until the next search.
/// </para>
/// </summary>
internal sealed class Chart(Grammar grammar)
{
    public const int MaxWords = 128;

    /// <summary>How many times one search may put a phrase into a slot.</summary>
    public const int MaxWork = 500_000;

    public const int DefaultBeam = 8;

    public const int MinBeam = 2;

    /// <summary>The beam narrows for inputs with more words than this.</summary>
    public const int FullBeamWords = 16;

    /// <summary>How many productions in a row may apply to the same words.</summary>
    public const int MaxUnaryChain = 3;

    /// <summary>How much the features of context are expected to add, at most, to an item that is not built yet.</summary>
    private const float MaxContextGain = 2;

    private readonly ChartCells _cells = new();
    private readonly List<int> _candidates = [];
    private readonly List<int> _startWithPhrase = [];
    private readonly List<int> _unary = [];
    private readonly List<int> _scratch = [];
    private Token[] _input = [];

    /// <summary>The input as features see it, with <see cref="Feature.NewWord"/> in place of each new word.</summary>
    private Token[] _featureWords = [];

    /// <summary>Null if the grammar neither copies nor skips words.</summary>
    private OpenWords? _openWords;
    private IScorer _scorer = null!;
    private StepFeatures _features = null!;
    private SearchLimits _limits = null!;
    private Target? _target;
    private bool _isLenient;

    /// <summary>How many items of one class a cell keeps.</summary>
    private int _beam;
    private long _work;

    public Grammar Grammar => grammar;

    /// <summary>The limits that the last search met.</summary>
    public Cutoffs Cutoffs { get; private set; }

    private DerivationReader Reader => new(grammar, _cells, _input);

    public ref ChartItem this[int item]
    {
        [MethodImpl(Jit.Inline)]
        get => ref _cells.Items[item];
    }

    /// <summary>A strict search, and then a lenient one if that found nothing.</summary>
    public List<int> ParseWithFallback(ChartQuery query, IScorer scorer, SearchLimits limits)
    {
        List<int> answers = Parse(query, scorer, limits);
        bool mayHelp = answers.Count == 0 && (grammar.HasOpenSlots || grammar.Marks.Length > 0) && !Cutoffs.HasFlag(Cutoffs.Work);
        return mayHelp ? Parse(query with { IsLenient = true }, scorer, limits) : answers;
    }

    /// <summary>The items that cover the whole input, best first.</summary>
    public List<int> Parse(ChartQuery query, IScorer scorer, SearchLimits limits)
    {
        Token[] input = query.Input;
        Cutoffs = Cutoffs.None;
        if (input.Length > MaxWords)
        {
            Cutoffs = Cutoffs.InputLength;
            return [];
        }

        _input = input;
        _scorer = scorer;
        _featureWords = scorer.IsContextFree
            ? input
            : Array.ConvertAll(input, word => scorer.IsNew(word, grammar) ? Feature.NewWord : word);
        _features = new StepFeatures(grammar, scorer, _featureWords);
        _limits = limits;
        _target = query.Target;
        _isLenient = query.IsLenient;
        _work = limits.Work;
        Reset();
        for (int start = input.Length - 1; start >= 0 && _work >= 0; start--)
        {
            FillSpansFrom(start);
        }

        if (_work < 0)
        {
            Cutoffs |= Cutoffs.Work;
            return [];
        }

        return Answers(query.Class);
    }

    /// <summary>The items in the slots of an item's production, from the left.</summary>
    public int[] ChildrenOf(int item) => Reader.ChildrenOf(item);

    public ReadOnlySpan<Token> InputOf(int item) => Reader.InputOf(item);

    public Token[] OutputOf(int item) => Reader.OutputOf(item);

    /// <summary>The features of an answer's derivation, each as often as it occurs.</summary>
    public List<Feature> FeaturesOf(int answer) => Reader.FeaturesOf(answer, _featureWords);

    private void Reset()
    {
        int length = _input.Length;
        _beam = Math.Clamp(DefaultBeam * FullBeamWords * FullBeamWords / (length * length), MinBeam, DefaultBeam);
        _cells.Clear(length, _beam, hasTarget: _target is not null);
        _candidates.Clear();
        _startWithPhrase.Clear();
        _unary.Clear();
        _scratch.Clear();
        grammar.FindCandidates(_input, _scratch);
        foreach (int index in _scratch)
        {
            Production production = grammar.Productions[index];
            if (!_scorer.Allows(index) || _target?.CouldMatch(production.Output) == false)
            {
                continue;
            }

            if (production.IsUnary)
            {
                _unary.Add(index);
            }
            else if (production.Input[0].IsVariable && production.Slots[0].IsSpecial)
            {
                _startWithPhrase.Add(index);
            }
            else
            {
                _candidates.Add(index);
            }
        }

        if (grammar.HasOpenSlots)
        {
            _openWords = new OpenWords(grammar, _scorer, _features, _input, _featureWords, _isLenient, _cells.Items);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FillSpansFrom(int start)
    {
        _cells.ClearWaiting();
        foreach (int production in _candidates)
        {
            Token first = grammar.Productions[production].Input[0];
            if (first.IsVariable || first == _input[start])
            {
                MatchWords(new PartialItem(production, Dot: 0, Previous: -1, Child: -1, Score: 0), start, start);
            }
        }

        for (int end = start + 1; end <= _input.Length && _work >= 0; end++)
        {
            for (int middle = start; middle < end; middle++)
            {
                if (_cells.WaitingAt(middle).Count > 0)
                {
                    FillNextSlots(start, middle, end);
                }
            }

            List<int> cell = _cells.At(start, end);
            if (cell.Count > 0)
            {
                ApplyUnary(cell, start);
                foreach (int production in _startWithPhrase)
                {
                    FillSlot(new PartialItem(production, Dot: 0, Previous: -1, Child: -1, Score: 0), -1, cell, _beam, start);
                }
            }
        }
    }

    /// <summary>Puts the phrases of one span into the productions that wait for a slot there.</summary>
    [MethodImpl(Jit.Hot)]
    private void FillNextSlots(int start, int middle, int end)
    {
        List<int> cell = _cells.At(middle, end);
        List<int> waiting = _cells.WaitingAt(middle);
        int rank = 0;
        for (int index = 0; index < waiting.Count; index++)
        {
            PartialItem partial = _cells.Partials[waiting[index]];
            rank = index > 0 && partial.HasStateOf(_cells.Partials[waiting[index - 1]]) ? rank + 1 : 0;
            Production production = grammar.Productions[partial.Production];
            if (!CanContinue(production.Input, partial.Dot + 1, end))
            {
                continue;
            }

            Token kind = production.Slots[production.Input[partial.Dot].VariableIndex];
            if (kind.IsSpecial)
            {
                // Like cube pruning: the worse the partial item, the fewer phrases it is tried with.
                FillSlot(partial, waiting[index], cell, _target is null ? Math.Max(1, 2 * _beam / (rank + 1)) : _beam, start);
            }
            else if (_openWords!.ItemFor(kind, partial.Production, middle, end) is >= 0 and var words)
            {
                Extend(partial, waiting[index], words, start);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FillSlot(in PartialItem partial, int partialId, List<int> cell, int maxPhrases, int start)
    {
        Production production = grammar.Productions[partial.Production];
        Token @class = production.Slots[production.Input[partial.Dot].VariableIndex];
        if (cell.Count == 0 || !CanContinue(production.Input, partial.Dot + 1, this[cell[0]].End))
        {
            return;
        }

        float floor = float.NegativeInfinity;
        if (_target is null && production.Input[partial.Dot].VariableIndex == production.Slots.Length - 1)
        {
            int end = this[cell[0]].End + production.Input.Length - partial.Dot - 1;
            floor =
                _cells.FloorOf(start, end, production.Class)
                - MaxContextGain
                - _features.OfRule(partial.Production)
                - partial.Score;
        }

        for (int index = 0; index < cell.Count && maxPhrases > 0; index++)
        {
            ref ChartItem item = ref this[cell[index]];
            if (item.Score < floor)
            {
                return;
            }

            if (item.Class == @class)
            {
                Extend(partial, partialId, cell[index], start);
                maxPhrases--;
            }
        }
    }

    /// <summary>A quick look ahead at whether the rest of a pattern can start at a position.</summary>
    [MethodImpl(Jit.Inline)]
    private bool CanContinue(Token[] pattern, int dot, int position) =>
        position + pattern.Length - dot <= _input.Length
        && (dot == pattern.Length || pattern[dot].IsVariable || pattern[dot] == _input[position]);

    [MethodImpl(Jit.Hot)]
    private void ApplyUnary(List<int> cell, int start)
    {
        int firstNew = 0;
        for (int round = 0; round < MaxUnaryChain && _unary.Count > 0; round++)
        {
            _scratch.Clear();
            foreach (int item in cell)
            {
                if (item >= firstNew)
                {
                    _scratch.Add(item);
                }
            }

            firstNew = _cells.Items.Count;
            foreach (int production in _unary)
            {
                FillSlot(new PartialItem(production, Dot: 0, Previous: -1, Child: -1, Score: 0), -1, _scratch, _beam, start);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Extend(in PartialItem partial, int partialId, int child, int start)
    {
        _work--;
        Production production = grammar.Productions[partial.Production];
        Token slot = production.Input[partial.Dot];
        ref ChartItem item = ref this[child];
        bool fits = _target is null
            ? _isLenient || _features.IsWellFormed(partial.Production, slot.VariableIndex, item)
            : _target.Fits(production.Output, slot, item.Output);
        if (fits)
        {
            float score = partial.Score + item.Score + _features.OfSlot(partial.Production, slot.VariableIndex, item);
            MatchWords(new PartialItem(partial.Production, partial.Dot + 1, partialId, child, score), start, item.End);
        }
    }

    /// <summary>Moves on to the production's next slot, or to its end, if the words in between are there.</summary>
    [MethodImpl(Jit.Hot)]
    private void MatchWords(PartialItem partial, int start, int position)
    {
        Token[] pattern = grammar.Productions[partial.Production].Input;
        int dot = partial.Dot;
        if (position + pattern.Length - dot > _input.Length)
        {
            return;
        }

        for (; dot < pattern.Length && !pattern[dot].IsVariable; dot++)
        {
            if (pattern[dot] != _input[position++])
            {
                return;
            }
        }

        if (dot == pattern.Length)
        {
            Complete(partial, start, position);
        }
        else
        {
            _cells.KeepWaiting(partial with { Dot = dot }, position);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Complete(in PartialItem partial, int start, int end)
    {
        Production production = grammar.Productions[partial.Production];
        Span<int> children = stackalloc int[production.Slots.Length];
        if (!children.IsEmpty)
        {
            children[^1] = partial.Child;
            _cells.FindChildren(partial.Previous, children[..^1]);
        }

        Token first = production.Output[0];
        Token last = production.Output[^1];
        var item = new ChartItem
        {
            Production = partial.Production,
            Label = partial.Production,
            Class = production.Class,
            Start = start,
            End = end,
            Depth = 1,
            Output = OutputHash.Empty,
            FirstToken = first.IsVariable ? this[children[first.VariableIndex]].FirstToken : first,
            LastToken = last.IsVariable ? this[children[last.VariableIndex]].LastToken : last,
        };
        foreach (Token token in production.Output)
        {
            item.Output = token.IsVariable ? item.Output.Then(this[children[token.VariableIndex]].Output) : item.Output.Then(token);
        }

        foreach (int child in children)
        {
            item.Depth = Math.Max(item.Depth, this[child].Depth + 1);
            if (grammar.IsSkip[partial.Production] && this[child].Production >= 0)
            {
                item.Label = this[child].Label;
            }
        }

        if (IsAdmissible(item))
        {
            item.Score = partial.Score + _features.OfProduction(partial.Production, start, end, children, _cells.Items, out item.Edges);
            _cells.Keep(item, partial);
        }
    }

    [MethodImpl(Jit.Inline)]
    private bool IsAdmissible(in ChartItem item)
    {
        if (_target?.Contains(item.Output) == false)
        {
            return false;
        }

        if (item.Depth > _limits.Depth)
        {
            Cutoffs |= Cutoffs.Depth;
            return false;
        }

        if (item.Output.Length > _limits.SentenceLength)
        {
            Cutoffs |= Cutoffs.SentenceLength;
            return false;
        }

        return true;
    }

    private List<int> Answers(Token @class)
    {
        var answers = new List<int>();
        foreach (int id in _cells.At(0, _input.Length))
        {
            ChartItem item = this[id];
            if (item.Class == @class && (_target is null || item.Output == _target.Whole))
            {
                // A copy, as the item itself may also be a child of another answer.
                item.Score += _features.OfAnswer(item);
                answers.Add(_cells.Items.Add(item));
            }
        }

        answers.Sort((left, right) => (-this[left].Score, left).CompareTo((-this[right].Score, right)));
        return answers;
    }
}
