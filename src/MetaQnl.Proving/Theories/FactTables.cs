using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>One way in which a fact matches the pattern of a table.</summary>
/// <param name="Bindings">Where the phrases of the pattern's variables start.</param>
/// <param name="Position">The number after the fact's last <c>$AT$</c>, or 0 if it does not end in that way.</param>
/// <param name="Earlier">The match before it in the same table, or <see cref="FactTables.EndOfList"/>.</param>
internal readonly record struct TableMatch(int Node, int Bindings, int Position, int Earlier);

/// <summary>
/// The facts of one search, in a <i>table</i> for each pattern that was asked for. A table is known by the node of its pattern, and holds
/// every match of every fact that has been added, before or after it was opened. The table of a concrete sentence has at most itself.
/// <para>
/// Facts are listed under the hashes of all their tokens, and a table under that of its rarest one. So a new fact meets only the tables
/// that it might match, and the other way round. Lists are linked from the last entry, and a walk never meets entries added meanwhile.
/// </para>
/// </summary>
internal sealed class FactTables(SentenceTable sentences)
{
    public const int EndOfList = -1;

    /// <summary>A power of two.</summary>
    private const int TokenBuckets = 1024;

    /// <summary>The bucket that lists every fact, for patterns that consist of variables.</summary>
    private const int BucketOfAll = TokenBuckets;

    private readonly Bucket[] _buckets = new Bucket[TokenBuckets + 1];
    private readonly Arena<Entry> _entries = new();
    private readonly Arena<Table> _tables = new();
    private readonly Slice[] _scratchBindings = new Slice[InputLimits.MaxVariables];

    public Arena<TableMatch> Matches { get; } = new();

    public Arena<Slice> Bindings { get; } = new();

    /// <summary>The tables that the last <see cref="Add"/> gave a match, each with that match.</summary>
    public Arena<(int Table, int Match)> NewMatches { get; } = new();

    public void Clear()
    {
        Array.Fill(_buckets, new Bucket { LastFact = EndOfList, LastTable = EndOfList });
        _entries.Clear();
        _tables.Clear();
        Matches.Clear();
        Bindings.Clear();
    }

    public int LastMatchOf(int table) => TableOf(table).LastMatch;

    /// <summary>Makes the table of a pattern, whose variables are numbered from the left, unless that has been done.</summary>
    [MethodImpl(Jit.Hot)]
    public void Open(int table, ref long fuel)
    {
        if (TableOf(table).IsOpen)
        {
            return;
        }

        TableOf(table).IsOpen = true;
        ReadOnlySpan<Token> pattern = sentences[Nodes.SentenceOf(table)];
        if (pattern.IsConcrete)
        {
            return;
        }

        ulong signature = pattern.Signature;
        ref Bucket bucket = ref _buckets[RarestBucket(pattern)];
        bucket.LastTable = _entries.Add(new Entry(table, signature, bucket.LastTable));
        for (int at = bucket.LastFact; at != EndOfList && fuel >= 0; at = _entries[at].Earlier)
        {
            fuel--;
            if ((signature & ~_entries[at].Signature) == 0)
            {
                Match(table, _entries[at].Node, ref fuel);
            }
        }
    }

    /// <summary>Adds a fact, which must be new. A demanded node enters only its own table.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(int node, ref long fuel)
    {
        NewMatches.Clear();
        AddMatch(node, node, bindings: []);
        if (Nodes.IsDemanded(node))
        {
            return;
        }

        ReadOnlySpan<Token> fact = sentences[Nodes.SentenceOf(node)];
        ulong signature = fact.Signature;
        AddToBucket(BucketOfAll, node, signature, ref fuel);
        foreach (Token token in fact)
        {
            AddToBucket(BucketOf(token), node, signature, ref fuel);
        }
    }

    private static int BucketOf(Token token) => (int)(((uint)token * HashConstants.GoldenRatio) >> 40) & (TokenBuckets - 1);

    private int RarestBucket(ReadOnlySpan<Token> pattern)
    {
        int rarest = BucketOfAll;
        foreach (Token token in pattern)
        {
            if (!token.IsVariable && _buckets[BucketOf(token)].FactCount <= _buckets[rarest].FactCount)
            {
                rarest = BucketOf(token);
            }
        }

        return rarest;
    }

    [MethodImpl(Jit.Hot)]
    private void AddToBucket(int index, int node, ulong signature, ref long fuel)
    {
        ref Bucket bucket = ref _buckets[index];
        if (bucket.LastFact != EndOfList && _entries[bucket.LastFact].Node == node)
        {
            return;
        }

        bucket.LastFact = _entries.Add(new Entry(node, signature, bucket.LastFact));
        bucket.FactCount++;
        for (int at = bucket.LastTable; at != EndOfList && fuel >= 0; at = _entries[at].Earlier)
        {
            fuel--;
            if ((_entries[at].Signature & ~signature) == 0)
            {
                Match(_entries[at].Node, node, ref fuel);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Match(int table, int node, ref long fuel)
    {
        ReadOnlySpan<Token> pattern = sentences[Nodes.SentenceOf(table)];
        Span<Slice> bindings = _scratchBindings.AsSpan(0, pattern.VariableCount);
        var matcher = new Matcher(pattern, sentences.Buffer, sentences.RangeOf(Nodes.SentenceOf(node)), bindings);
        while (matcher.Next(ref fuel))
        {
            fuel -= bindings.Length;
            AddMatch(table, node, bindings);
        }
    }

    private void AddMatch(int table, int node, ReadOnlySpan<Slice> bindings)
    {
        ReadOnlySpan<Token> fact = sentences[Nodes.SentenceOf(node)];
        int position = fact is [.., TheorySymbols.At, var last] ? TheorySymbols.NumberOfPosition(last) ?? 0 : 0;
        ref Table state = ref TableOf(table);
        state.LastMatch = Matches.Add(new TableMatch(node, Bindings.Add(bindings), position, state.LastMatch));
        NewMatches.Add((table, state.LastMatch));
    }

    [MethodImpl(Jit.Inline)]
    private ref Table TableOf(int node) => ref _tables.GrowTo(node, new Table { LastMatch = EndOfList });

    private struct Table
    {
        public bool IsOpen;
        public int LastMatch;
    }

    private struct Bucket
    {
        public int LastFact;
        public int LastTable;
        public int FactCount;
    }

    /// <summary>A fact or a table in the list of a bucket.</summary>
    private readonly record struct Entry(int Node, ulong Signature, int Earlier);
}
