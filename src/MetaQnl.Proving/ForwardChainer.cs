using System.Runtime.InteropServices;
using MetaQnl.Language;
using static MetaQnl.Proving.ReteNetwork;

namespace MetaQnl.Proving;

/// <summary>
/// The working memory of a <see cref="ReteNetwork"/>. Facts enter breadth first, so each is first derived at its least depth.
/// All memories live in a few arenas and one hash table, whose buckets hold both sides of a join: the matches of a premise,
/// and the partial matches of rules that wait for one. With no goals, it derives everything.
/// </summary>
internal sealed class ForwardChainer(ReteNetwork network) : IProver
{
    private readonly ProofGraph _graph = new(network.Rules);
    private readonly Arena<int> _agenda = new();
    private readonly Arena<Slice> _bindings = new();
    private readonly Arena<Bucket> _buckets = new();
    private readonly Arena<Match> _matches = new();
    private readonly Arena<Waiter> _waiters = new();
    private readonly Arena<(int Fact, int Earlier)> _trail = new();
    private readonly Arena<int> _snapshot = new();
    private readonly HashSlots _slots = new();
    private readonly Slice[] _scratchBindings = new Slice[Limits.Variables];
    private readonly int[] _scratchPremises = new int[Limits.Premises];
    private Token[] _scratch = [];
    private SearchLimits _limits = new();
    private bool _goalsAreKnown;
    private int _usefulLength;
    private int _depth;
    private long _fuel;

    public ProofGraph Prove(ReadOnlySpan<Sentence> assumptions, ReadOnlySpan<Sentence> goals, SearchLimits limits)
    {
        Reset(goals, limits);
        foreach (Sentence assumption in assumptions)
        {
            if (_graph.Assume(assumption) is >= 0 and var fact)
            {
                _agenda.Add(fact);
            }
        }

        _depth = 1;
        foreach (int axiom in network.Axioms)
        {
            Fire(axiom, [], -1);
        }

        for (int next = 0; next < _agenda.Count && _fuel >= 0; next++)
        {
            _depth = _graph.DepthOf(_agenda[next]) + 1;
            Activate(_agenda[next]);
        }

        if (_fuel < 0 && !_graph.Cutoffs.HasFlag(Cutoffs.Sentences))
        {
            _graph.Cutoffs |= Cutoffs.Work;
        }

        foreach (Sentence goal in goals)
        {
            CollectAnswers(goal);
        }

        return _graph;
    }

    private void Reset(ReadOnlySpan<Sentence> goals, SearchLimits limits)
    {
        _graph.Clear();
        _slots.Clear();
        _agenda.Count = _bindings.Count = _buckets.Count = _matches.Count = _waiters.Count = _trail.Count = 0;
        (_limits, _fuel) = (limits, limits.Work);
        _scratch = _scratch.Length == limits.SentenceLength ? _scratch : new Token[limits.SentenceLength];
        _goalsAreKnown = goals.Length > 0;
        int longest = 0;
        foreach (Sentence goal in goals)
        {
            _graph.Intern(goal);
            _goalsAreKnown &= goal.Tokens.IsConcrete;
            longest = Math.Max(longest, goal.Length);
        }

        _usefulLength = _goalsAreKnown && network.NeverShrinks ? longest : int.MaxValue;
    }

    private void CollectAnswers(Sentence goal)
    {
        if (goal.Tokens.IsConcrete)
        {
            int fact = _graph.Sentences.Find(goal);
            _graph.AddAnswers(_graph.IsProved(fact) ? [fact] : []);
        }
        else
        {
            List<int> facts = [.. _graph.Facts.Where(fact => goal.Covers(_graph.Sentences[fact]))];
            _graph.AddAnswers(CollectionsMarshal.AsSpan(facts));
        }
    }

    private void Activate(int fact)
    {
        ReadOnlySpan<Token> buffer = _graph.Sentences.Buffer;
        Slice range = _graph.Sentences.RangeOf(fact);
        ulong missing = ~range.In(buffer).Signature;
        foreach (Alpha alpha in network.Alphas)
        {
            if ((alpha.Signature & missing) == 0)
            {
                Span<Slice> bindings = _scratchBindings.AsSpan(0, alpha.VariableCount);
                var matcher = new Matcher(alpha.Pattern, buffer, range, bindings);
                while (matcher.Next(ref _fuel))
                {
                    Propagate(alpha, fact, bindings);
                }
            }
        }
    }

    private void Propagate(Alpha alpha, int fact, ReadOnlySpan<Slice> bindings)
    {
        int match = _bindings.Add(bindings);

        // Waiters made from here on find this match by themselves, so only the present ones are woken.
        _snapshot.Count = 0;
        foreach (JoinIndex index in alpha.Indexes)
        {
            ulong hash = (ulong)index.Id;
            foreach (int variable in index.Key)
            {
                hash = Hash(hash, bindings[variable]);
            }

            ref Bucket bucket = ref BucketOf(index, hash);
            bucket.LastMatch = _matches.Add(new Match(fact, match, bucket.LastMatch));
            _snapshot.Add(bucket.LastWaiter);
        }

        foreach (int last in _snapshot.All)
        {
            for (int at = last; at >= 0 && _fuel >= 0; at = _waiters[at].Earlier)
            {
                Waiter waiter = _waiters[at];
                Extend(network.Joins[waiter.Join], waiter.Bindings, waiter.Trail, fact, match);
            }
        }

        foreach (Join start in alpha.Starts)
        {
            Extend(start, -1, -1, fact, match);
        }
    }

    /// <summary>Adds a match of the join's premise to a partial match of its rule.</summary>
    private void Extend(Join join, int partial, int trail, int fact, int match)
    {
        _fuel--;
        if (join.Index is not null && !Agree(join, partial, match))
        {
            return;
        }

        int extended = _bindings.Reserve(join.RuleVariableCount);
        Span<Slice> bindings = _bindings.Range(extended, join.RuleVariableCount);
        if (partial >= 0)
        {
            _bindings.Range(partial, bindings.Length).CopyTo(bindings);
        }

        for (int local = 0; local < join.Variables.Length; local++)
        {
            bindings[join.Variables[local]] = _bindings[match + local];
        }

        trail = _trail.Add((fact, trail));
        if (join.Next is not { Index: { } index } next)
        {
            Fire(join.Rule, bindings, trail);
            (_bindings.Count, _trail.Count) = (extended, trail);
            return;
        }

        ulong hash = (ulong)index.Id;
        foreach (int local in index.Key)
        {
            hash = Hash(hash, bindings[next.Variables[local]]);
        }

        ref Bucket bucket = ref BucketOf(index, hash);
        bucket.LastWaiter = _waiters.Add(new Waiter(next.Id, extended, trail, bucket.LastWaiter));
        for (int at = bucket.LastMatch; at >= 0 && _fuel >= 0; at = _matches[at].Earlier)
        {
            Extend(next, extended, trail, _matches[at].Fact, _matches[at].Bindings);
        }
    }

    private bool Agree(Join join, int partial, int match)
    {
        ReadOnlySpan<Token> buffer = _graph.Sentences.Buffer;
        foreach (int local in join.Index!.Key)
        {
            if (!_bindings[partial + join.Variables[local]].In(buffer).Same(_bindings[match + local].In(buffer)))
            {
                return false;
            }
        }

        return true;
    }

    private void Fire(int rule, ReadOnlySpan<Slice> bindings, int trail)
    {
        if (network.HasUnboundVariable[rule])
        {
            _graph.Cutoffs |= Cutoffs.UnboundVariable;
            return;
        }

        int length = _graph.Sentences.Instantiate(network.Rules[rule].Conclusion, bindings, _scratch);
        if (length < 0 || length > _usefulLength)
        {
            _graph.Cutoffs |= _usefulLength > _scratch.Length ? Cutoffs.SentenceLength : Cutoffs.None;
            return;
        }

        ReadOnlySpan<Token> sentence = _scratch.AsSpan(0, length);
        bool isLeaf = network.FeedsNoRule[rule];
        int conclusion = (isLeaf && _goalsAreKnown) || _depth > _limits.Depth ? _graph.Sentences.Find(sentence) : _graph.Intern(sentence);
        if (conclusion < 0 && isLeaf && _goalsAreKnown)
        {
            return;
        }

        bool isNew = !_graph.IsProved(conclusion);
        if (_depth > _limits.Depth)
        {
            _graph.Cutoffs |= isNew ? Cutoffs.Depth : Cutoffs.None;
            return;
        }

        int count = 0;
        for (; trail >= 0; trail = _trail[trail].Earlier)
        {
            _scratchPremises[^++count] = _trail[trail].Fact;
        }

        _graph.Reach(_graph.AddStep(rule, _scratchPremises.AsSpan(^count), conclusion), _depth);
        if (isNew && !isLeaf)
        {
            _agenda.Add(conclusion);
        }

        _fuel -= length;
        if (_graph.Sentences.Count > _limits.Sentences)
        {
            _graph.Cutoffs |= Cutoffs.Sentences;
            _fuel = -1;
        }
    }

    private ulong Hash(ulong hash, Slice phrase)
    {
        foreach (Token token in phrase.In(_graph.Sentences.Buffer))
        {
            hash = (hash + (uint)token) * 0x9E37_79B9_7F4A_7C15;
        }

        return Phrases.Mix(hash, (ulong)phrase.Length);
    }

    /// <summary>Keys that collide share a bucket. <see cref="Agree"/> tells them apart.</summary>
    private ref Bucket BucketOf(JoinIndex index, ulong keyHash)
    {
        int hash = (int)keyHash;
        int cursor = hash;
        int id;
        while ((id = _slots.Probe(hash, ref cursor)) >= 0 && _buckets[id].Index != index.Id)
        {
        }

        if (id < 0)
        {
            _slots.Insert(hash, cursor, id = _buckets.Add(new Bucket { Index = index.Id, LastMatch = -1, LastWaiter = -1 }));
        }

        return ref _buckets[id];
    }

    private struct Bucket
    {
        public int Index;
        public int LastMatch;
        public int LastWaiter;
    }

    private readonly record struct Match(int Fact, int Bindings, int Earlier);

    private readonly record struct Waiter(int Join, int Bindings, int Trail, int Earlier);
}
