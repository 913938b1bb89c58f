using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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

    /// <summary>An item that is this far behind the best of its class and span is not worth building.</summary>
    private const float MaxLag = 12;

    /// <summary>How much the features of context are expected to add, at most, to an item that is not built yet.</summary>
    private const float MaxContextGain = 2;

    private readonly Arena<ChartItem> _items = new();
    private readonly Arena<PartialItem> _partials = new();
    private readonly List<int> _candidates = [];
    private readonly List<int> _startWithPhrase = [];
    private readonly List<int> _unary = [];
    private readonly List<int> _scratch = [];
    private readonly List<List<int>> _cells = [];
    private readonly List<List<int>> _partialsByEnd = [];
    private Token[] _input = [];

    /// <summary>The input as features see it, with <see cref="Feature.NewWord"/> in place of each new word.</summary>
    private Token[] _featureWords = [];
    private bool[] _maySkip = [];
    private bool[] _mayCopy = [];
    private int[] _copies = [];
    private int _maxCopyLength;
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

    public ref ChartItem this[int item] => ref _items[item];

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
    public int[] ChildrenOf(int item)
    {
        int production = _items[item].Production;
        var children = new int[production < 0 ? 0 : grammar.Productions[production].Slots.Length];
        FindChildren(_items[item].LastSlot, children);
        return children;
    }

    public ReadOnlySpan<Token> InputOf(int item) => _input.AsSpan(_items[item].Start.._items[item].End);

    public Token[] OutputOf(int item)
    {
        if (_items[item].Production < 0)
        {
            return [.. InputOf(item)];
        }

        int[] children = ChildrenOf(item);
        var output = new List<Token>(_items[item].Output.Length);
        foreach (Token token in grammar.Productions[_items[item].Production].Output)
        {
            if (token.IsVariable)
            {
                output.AddRange(OutputOf(children[token.VariableIndex]));
            }
            else
            {
                output.Add(token);
            }
        }

        return [.. output];
    }

    /// <summary>The features of an answer's derivation, each as often as it occurs.</summary>
    public List<Feature> FeaturesOf(int answer)
    {
        var features = new StepFeatures(grammar, AllFeatures.Instance, _featureWords) { Listed = [] };
        features.OfAnswer(_items[answer] with { Edges = Visit(answer) });
        return features.Listed;

        // The edges are worked out again, because a context-free search does not keep them.
        OutputEdges Visit(int id)
        {
            ChartItem item = _items[id];
            if (item.Production < 0)
            {
                features.OfWords(item.Class, item.Start, item.End);
                return item.Edges;
            }

            int[] children = ChildrenOf(id);
            for (int slot = 0; slot < children.Length; slot++)
            {
                _items[children[slot]].Edges = Visit(children[slot]);
                features.OfSlot(item.Production, slot, _items[children[slot]]);
            }

            features.OfProduction(item.Production, item.Start, item.End, children, _items, out OutputEdges edges);
            return edges;
        }
    }

    private static void ClearLists(List<List<int>> lists, int count)
    {
        for (int index = 0; index < count; index++)
        {
            if (index == lists.Count)
            {
                lists.Add([]);
            }

            lists[index].Clear();
        }
    }

    [MethodImpl(Jit.Inline)]
    private int SpanIndex(int start, int end) => (start * _input.Length) + end - 1;

    private void Reset()
    {
        int length = _input.Length;
        _beam = Math.Clamp(DefaultBeam * FullBeamWords * FullBeamWords / (length * length), MinBeam, DefaultBeam);
        _items.Count = 0;
        ClearLists(_cells, length * length);
        _partials.Count = 0;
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
            FindOpenWords();
        }
    }

    private void FindOpenWords()
    {
        _maySkip = new bool[_input.Length];
        _mayCopy = new bool[_input.Length];
        _copies = new int[_input.Length * _input.Length];
        for (int at = 0; at < _input.Length; at++)
        {
            bool wasSkipped = _scorer.Has(new Feature(FeatureKind.Skip, (int)_input[at]));
            bool wasCopied = _scorer.Has(new Feature(FeatureKind.Copy, (int)_input[at]));
            bool isOpen = _isLenient || _scorer.IsNew(_input[at], grammar);
            _maySkip[at] = isOpen || wasSkipped;
            _mayCopy[at] = isOpen || wasCopied;
        }

        _maxCopyLength = 1;
        if (_scorer.Has(new Feature(FeatureKind.CopyLength, StepFeatures.MaxCopyLength)))
        {
            _maxCopyLength = MaxWords;
        }
        else if (_scorer.Has(new Feature(FeatureKind.CopyLength, 2)))
        {
            _maxCopyLength = 2;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FillSpansFrom(int start)
    {
        ClearLists(_partialsByEnd, _input.Length + 1);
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
                if (_partialsByEnd[middle].Count > 0)
                {
                    FillNextSlots(start, middle, end);
                }
            }

            List<int> cell = _cells[SpanIndex(start, end)];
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
        List<int> cell = _cells[SpanIndex(middle, end)];
        List<int> waiting = _partialsByEnd[middle];
        int rank = 0;
        for (int index = 0; index < waiting.Count; index++)
        {
            PartialItem partial = _partials[waiting[index]];
            rank = index > 0 && IsSameState(_partials[waiting[index - 1]], partial) ? rank + 1 : 0;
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
            else if (Words(kind, partial.Production, middle, end) is >= 0 and var words)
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
        if (cell.Count == 0 || !CanContinue(production.Input, partial.Dot + 1, _items[cell[0]].End))
        {
            return;
        }

        float floor = float.NegativeInfinity;
        if (_target is null && production.Input[partial.Dot].VariableIndex == production.Slots.Length - 1)
        {
            int end = _items[cell[0]].End + production.Input.Length - partial.Dot - 1;
            floor =
                FloorOf(_cells[SpanIndex(start, end)], production.Class)
                - MaxContextGain
                - _features.OfRule(partial.Production)
                - partial.Score;
        }

        for (int index = 0; index < cell.Count && maxPhrases > 0; index++)
        {
            ref ChartItem item = ref _items[cell[index]];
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

    /// <summary>The score below which an item of a class is not worth keeping in a cell.</summary>
    [MethodImpl(Jit.Hot)]
    private float FloorOf(List<int> cell, Token @class)
    {
        float floor = float.NegativeInfinity;
        int count = 0;
        foreach (int id in CollectionsMarshal.AsSpan(cell))
        {
            ref ChartItem item = ref _items[id];
            if (item.Class == @class)
            {
                count++;
                floor = Math.Max(floor, count == _beam ? item.Score : item.Score - MaxLag);
            }
        }

        return floor;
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

            firstNew = _items.Count;
            foreach (int production in _unary)
            {
                FillSlot(new PartialItem(production, Dot: 0, Previous: -1, Child: -1, Score: 0), -1, _scratch, _beam, start);
            }
        }
    }

    /// <summary>The item for words that a slot copies or skips, or -1 if it may not.</summary>
    [MethodImpl(Jit.Hot)]
    private int Words(Token kind, int production, int start, int end)
    {
        bool copies = kind == Production.Copied;
        int maxSkipLength = grammar.IsSkip[production] ? 1 : MaxWords;
        int maxLength = copies ? _maxCopyLength : maxSkipLength;
        if (end - start > maxLength || (copies ? _mayCopy : _maySkip).AsSpan(start..end).Contains(false))
        {
            return -1;
        }

        // Copied words are kept as their item's number plus one.
        if (copies && _copies[SpanIndex(start, end)] > 0)
        {
            return _copies[SpanIndex(start, end)] - 1;
        }

        var item = new ChartItem
        {
            Production = -1,
            Class = kind,
            Start = start,
            End = end,
            LastSlot = -1,
            Score = _features.OfWords(kind, start, end),
            Output = OutputHash.Empty,
            Edges = OutputEdges.Empty,
            FirstToken = _featureWords[start],
            LastToken = _featureWords[end - 1],
        };
        for (int at = start; copies && at < end; at++)
        {
            item.Output = item.Output.Then(_input[at]);
            item.Edges.Append(grammar.IsMark(_input[at]) ? OutputEdges.Empty : OutputEdges.Of(_featureWords[at]));
        }

        int id = _items.Add(item);
        if (copies)
        {
            _copies[SpanIndex(start, end)] = id + 1;
        }

        return id;
    }

    [MethodImpl(Jit.Hot)]
    private void Extend(in PartialItem partial, int partialId, int child, int start)
    {
        _work--;
        Production production = grammar.Productions[partial.Production];
        Token slot = production.Input[partial.Dot];
        ref ChartItem item = ref _items[child];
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
            Keep(partial with { Dot = dot }, _partialsByEnd[position]);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static bool IsSameState(in PartialItem left, in PartialItem right) =>
        left.Production == right.Production && left.Dot == right.Dot;

    /// <summary>Partial items of one production and dot stand together in their list, best first.</summary>
    [MethodImpl(Jit.Hot)]
    private void Keep(in PartialItem partial, List<int> waiting)
    {
        int groupEnd = waiting.Count;
        while (groupEnd > 0 && !IsSameState(_partials[waiting[groupEnd - 1]], partial))
        {
            groupEnd--;
        }

        int size = 0;
        int worse = 0;
        for (; size < groupEnd && IsSameState(_partials[waiting[groupEnd - 1 - size]], partial); size++)
        {
            worse += _partials[waiting[groupEnd - 1 - size]].Score < partial.Score ? 1 : 0;
        }

        int beam = _target is null ? _beam : 4 * _beam;
        if (size == beam && worse == 0)
        {
            return;
        }

        waiting.Insert(size == 0 ? waiting.Count : groupEnd - worse, _partials.Add(partial));
        if (size == beam)
        {
            waiting.RemoveAt(groupEnd);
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
            FindChildren(partial.Previous, children[..^1]);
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
            FirstToken = first.IsVariable ? _items[children[first.VariableIndex]].FirstToken : first,
            LastToken = last.IsVariable ? _items[children[last.VariableIndex]].LastToken : last,
        };
        foreach (Token token in production.Output)
        {
            item.Output = token.IsVariable ? item.Output.Then(_items[children[token.VariableIndex]].Output) : item.Output.Then(token);
        }

        foreach (int child in children)
        {
            item.Depth = Math.Max(item.Depth, _items[child].Depth + 1);
            if (grammar.IsSkip[partial.Production] && _items[child].Production >= 0)
            {
                item.Label = _items[child].Label;
            }
        }

        if (IsAdmissible(item))
        {
            item.Score = partial.Score + _features.OfProduction(partial.Production, start, end, children, _items, out item.Edges);
            Keep(item, partial, _cells[SpanIndex(start, end)]);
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

    /// <summary>A cell is kept best first. Of two items that no later feature can tell apart, it keeps the better.</summary>
    [MethodImpl(Jit.Hot)]
    private void Keep(ChartItem item, in PartialItem lastSlot, List<int> cell)
    {
        int position = 0;
        int ofClass = 0;
        int replaced = -1;
        ReadOnlySpan<int> ids = CollectionsMarshal.AsSpan(cell);
        for (int index = 0; index < ids.Length; index++)
        {
            ref ChartItem other = ref _items[ids[index]];
            position += other.Score >= item.Score ? 1 : 0;
            if (other.Class != item.Class || replaced >= 0)
            {
                continue;
            }

            bool isSame = other.Output == item.Output && other.Label == item.Label;
            if (isSame || ++ofClass == (_target is null ? _beam : 2 * _beam))
            {
                if (other.Score >= item.Score)
                {
                    return;
                }

                replaced = index;
            }
        }

        if (replaced >= 0)
        {
            cell.RemoveAt(replaced);
        }

        item.LastSlot = lastSlot.Child < 0 ? -1 : _partials.Add(lastSlot);
        cell.Insert(position, _items.Add(item));
    }

    [MethodImpl(Jit.Inline)]
    private void FindChildren(int lastSlot, Span<int> children)
    {
        for (int slot = children.Length - 1; slot >= 0; slot--)
        {
            children[slot] = _partials[lastSlot].Child;
            lastSlot = _partials[lastSlot].Previous;
        }
    }

    private List<int> Answers(Token @class)
    {
        var answers = new List<int>();
        foreach (int id in _cells[SpanIndex(0, _input.Length)])
        {
            ChartItem item = _items[id];
            if (item.Class == @class && (_target is null || item.Output == _target.Whole))
            {
                // A copy, as the item itself may also be a child of another answer.
                item.Score += _features.OfAnswer(item);
                answers.Add(_items.Add(item));
            }
        }

        answers.Sort((left, right) => (-_items[left].Score, left).CompareTo((-_items[right].Score, right)));
        return answers;
    }

    /// <summary>Stands in for the weights while features are only listed.</summary>
    private sealed class AllFeatures : IScorer
    {
        public static AllFeatures Instance { get; } = new();

        public float WeightOf(Feature feature) => 0;

        public bool Has(Feature feature) => true;
    }
}
