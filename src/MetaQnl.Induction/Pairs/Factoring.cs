using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Shortens a set of productions by factoring out what they share.
/// <para>
/// Each half of each <see cref="Split"/> is a candidate. Adding a candidate lets every production that has it as a half be replaced by
/// its other half, which may be there already. The candidate that saves most bits is added, until none saves any. Whatever the
/// productions derived before, they still derive afterwards, so no example has to be looked at.
/// </para>
/// <para>
/// The search is greedy and never undoes a step, so <see cref="FactoringGain"/> is wary of splits that add ambiguity.
/// </para>
/// </summary>
internal sealed class Factoring
{
    /// <summary>A round takes every candidate that saves at least this share of what the best one does.</summary>
    private const double RoundShare = 0.7;

    private readonly GivenGrammar _given;
    private readonly Links _links;
    private readonly WordShapes _shapes;
    private readonly Dictionary<ulong, SplitHalf> _halves = [];
    private readonly Dictionary<ulong, InputPattern> _inputs = [];
    private readonly List<SplitHalf> _candidates = [];
    private readonly List<SplitHalf> _fresh = [];
    private readonly List<Token> _input = [];
    private readonly List<Token> _output = [];
    private readonly FactoringGain _gain;

    /// <param name="forbidden">A production that no split may add.</param>
    public Factoring(Links links, WordShapes shapes, GivenGrammar given, FactoringStage stage, Production? forbidden = null)
    {
        _given = given;
        _links = links;
        _shapes = shapes;
        _gain = new FactoringGain(links, stage, forbidden is null ? null : HalfOf(forbidden.Input, forbidden.Output));
    }

    public Counted[] Run(Counted[] productions, CancellationToken cancellation)
    {
        foreach ((Production production, int uses) in productions.Where(counted => !counted.Production.IsCopy))
        {
            Adopt(HalfOf(production.Input, production.Output), production, uses);
        }

        Run(cancellation);
        IEnumerable<Counted> shortened = _halves
            .Values.Where(half => half.IsInGrammar)
            .Select(half => new Counted(half.Production!, half.Uses));
        return [.. shortened.Concat(productions.Where(counted => counted.Production.IsCopy)).OrderBy(counted => counted.Production)];
    }

    private void Run(CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (SplitHalf half in _fresh.Where(half => half.IsInGrammar))
            {
                ListSplits(half);
            }

            _fresh.Clear();
            List<(double Gain, SplitHalf Half)> ranked = Rank();
            if (ranked.Count == 0)
            {
                return;
            }

            // Taking out a word whose meaning is known is always safe, and lays bare what the productions share.
            List<(double Gain, SplitHalf Half)> lexicon = ranked.FindAll(entry => entry.Half is { IsInGrammar: true, IsLexical: true });
            if (lexicon.Count > 0)
            {
                lexicon.ForEach(entry => Accept(entry.Half));
                continue;
            }

            double enough = ranked[0].Gain * RoundShare;
            foreach ((double gain, SplitHalf half) in ranked)
            {
                if (gain >= enough && _gain.Of(half) >= enough)
                {
                    Accept(half);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private List<(double Gain, SplitHalf Half)> Rank()
    {
        var ranked = new List<(double Gain, SplitHalf Half)>();
        int kept = 0;
        foreach (SplitHalf half in _candidates)
        {
            half.Sites.RemoveAll(static site => site.Whole.IsReplaced);
        }

        for (int index = 0; index < _candidates.Count; index++)
        {
            SplitHalf half = _candidates[index];
            double gain = _gain.Of(half);
            if (gain > 0)
            {
                ranked.Add((gain, half));
            }

            half.IsCandidate = half.Sites.Count > 0;
            if (half.IsCandidate)
            {
                _candidates[kept++] = half;
            }
        }

        CollectionsMarshal.SetCount(_candidates, kept);
        ranked.Sort((left, right) => left.Gain != right.Gain ? right.Gain.CompareTo(left.Gain) : left.Half.Number - right.Half.Number);
        return ranked;
    }

    [MethodImpl(Jit.Hot)]
    private void ListSplits(SplitHalf whole)
    {
        // As in proposing, a word that is met once and alone keeps its whole output.
        bool isLoneWord = whole.Production!.Input is [var word] && _links.OccursOnce(word);
        if (whole.HasSplits || isLoneWord || _given.Contains(whole.Production))
        {
            return;
        }

        whole.HasSplits = true;
        Production production = whole.Production;
        foreach (Split split in SplitFinder.SplitsOf(production, _links, _shapes))
        {
            split.WriteInner(production, _input, _output);
            SplitHalf inner = HalfOf(CollectionsMarshal.AsSpan(_input), CollectionsMarshal.AsSpan(_output));
            inner.IsGuess = split.IsGuess;
            split.WriteOuter(production, _input, _output);
            SplitHalf outer = HalfOf(CollectionsMarshal.AsSpan(_input), CollectionsMarshal.AsSpan(_output));
            if (inner != whole && outer != whole)
            {
                AddSite(inner, new Site(whole, split, inner, outer));
                AddSite(outer, new Site(whole, split, inner, outer));
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void AddSite(SplitHalf half, Site site)
    {
        half.Sites.Add(site);

        // A new production with one site only moves bits from one production to another.
        if (half.IsInGrammar || half.Sites.Count > 1 || site.Inner == site.Outer)
        {
            Nominate(half);
        }
    }

    private void Nominate(SplitHalf half)
    {
        if (!half.IsCandidate)
        {
            half.IsCandidate = true;
            _candidates.Add(half);
        }
    }

    [MethodImpl(Jit.Hot)]
    private SplitHalf HalfOf(ReadOnlySpan<Token> input, ReadOnlySpan<Token> output)
    {
        ulong inputKey = input.StableHash();
        ref SplitHalf? half = ref CollectionsMarshal.GetValueRefOrAddDefault(_halves, Phrases.Mix(inputKey, output.StableHash()), out _);
        if (half is null)
        {
            ref InputPattern? pattern = ref CollectionsMarshal.GetValueRefOrAddDefault(_inputs, inputKey, out _);
            pattern ??= new InputPattern();
            half = new SplitHalf(_halves.Count, DescriptionLength.Of(input, output), input is [{ IsVariable: true }], pattern)
            {
                IsLexical = input.IsConcrete,
                IsIdentity = output is [{ IsVariable: true }],
                IsWordless = input.VariableCount == input.Length,
            };
        }

        return half;
    }

    private void Accept(SplitHalf candidate)
    {
        for (int next = 0; next < candidate.Sites.Count;)
        {
            (Site site, double gain) = _gain.BestSite(candidate, ref next);
            if (gain <= 0)
            {
                continue;
            }

            SplitHalf whole = site.Whole;
            int uses = whole.Uses;
            whole.Pattern.Uses -= uses;
            whole.Uses = 0;
            whole.ReplacedBy = site;
            Adopt(site.Inner, site.Inner.Production ?? site.Split.InnerOf(whole.Production!), uses);
            Adopt(site.Outer, site.Outer.Production ?? site.Split.OuterOf(whole.Production!), uses);
        }
    }

    /// <summary>Adds uses to a production, or to the halves that have replaced it.</summary>
    private void Adopt(SplitHalf half, Production production, int uses)
    {
        if (half.ReplacedBy is { } site)
        {
            Adopt(site.Inner, site.Inner.Production!, uses);
            Adopt(site.Outer, site.Outer.Production!, uses);
            return;
        }

        if (half.Production is null)
        {
            half.Production = production;
            _fresh.Add(half);
            Nominate(half);
        }

        half.Uses += uses;
        half.Pattern.Uses += uses;
    }
}
