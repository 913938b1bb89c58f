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
/// The search is greedy and never undoes a step, so it is careful in two ways. A split also pays for the ambiguity that it adds, as the
/// bits that the examples then need to choose their derivations. And a <see cref="FactoringStage"/> bars the riskier kinds of split
/// until the safer ones are exhausted.
/// </para>
/// </summary>
internal sealed class Factoring
{
    /// <summary>A round takes every candidate that saves at least this share of what the best one does.</summary>
    private const double RoundShare = 0.7;

    // What each use of a production costs in ambiguity, if its input is a single slot or only slots. Such a production fits anywhere.
    private const double UnaryBits = 2;
    private const double WordlessBits = 1;

    /// <summary>What each use costs for the further step that a split adds to its derivation.</summary>
    private const double StepBits = 0.25;

    /// <summary>Uses are scaled down to this many examples, so that a large file is factored as readily as a small one.</summary>
    private const double NominalExamples = 1024;

    private readonly GivenGrammar _given;
    private readonly Links _links;
    private readonly WordShapes _shapes;
    private readonly Dictionary<ulong, Half> _halves = [];
    private readonly Dictionary<ulong, InputPattern> _inputs = [];
    private readonly List<Half> _candidates = [];
    private readonly List<Half> _fresh = [];
    private readonly List<Token> _input = [];
    private readonly List<Token> _output = [];
    private readonly double _useScale;
    private readonly FactoringStage _stage;
    private readonly Half? _forbidden;

    /// <param name="forbidden">A production that no split may add.</param>
    public Factoring(Links links, WordShapes shapes, GivenGrammar given, FactoringStage stage, Production? forbidden = null)
    {
        _given = given;
        _stage = stage;
        _links = links;
        _shapes = shapes;
        _useScale = UseScaleOf(links);
        _forbidden = forbidden is null ? null : HalfOf(forbidden.Input, forbidden.Output);
    }

    /// <summary>What the bits that examples need to choose their derivations are multiplied by.</summary>
    public static double UseScaleOf(Links links) => Math.Min(1, NominalExamples / links.Examples);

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
            foreach (Half half in _fresh.Where(half => half.IsInGrammar))
            {
                ListSplits(half);
            }

            _fresh.Clear();
            List<(double Gain, Half Half)> ranked = Rank();
            if (ranked.Count == 0)
            {
                return;
            }

            // Taking out a word whose meaning is known is always safe, and lays bare what the productions share.
            List<(double Gain, Half Half)> lexicon = ranked.FindAll(entry => entry.Half is { IsInGrammar: true, IsLexical: true });
            if (lexicon.Count > 0)
            {
                lexicon.ForEach(entry => Accept(entry.Half));
                continue;
            }

            double enough = ranked[0].Gain * RoundShare;
            foreach ((double gain, Half half) in ranked)
            {
                if (gain >= enough && GainOf(half) >= enough)
                {
                    Accept(half);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private List<(double Gain, Half Half)> Rank()
    {
        var ranked = new List<(double Gain, Half Half)>();
        int kept = 0;
        foreach (Half half in _candidates)
        {
            half.Sites.RemoveAll(static site => site.Whole.IsReplaced);
        }

        for (int index = 0; index < _candidates.Count; index++)
        {
            Half half = _candidates[index];
            double gain = GainOf(half);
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
    private void ListSplits(Half whole)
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
            Half inner = HalfOf(CollectionsMarshal.AsSpan(_input), CollectionsMarshal.AsSpan(_output));
            inner.IsGuess = split.IsGuess;
            split.WriteOuter(production, _input, _output);
            Half outer = HalfOf(CollectionsMarshal.AsSpan(_input), CollectionsMarshal.AsSpan(_output));
            if (inner != whole && outer != whole)
            {
                AddSite(inner, new Site(whole, split, inner, outer));
                AddSite(outer, new Site(whole, split, inner, outer));
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void AddSite(Half half, Site site)
    {
        half.Sites.Add(site);

        // A new production with one site only moves bits from one production to another.
        if (half.IsInGrammar || half.Sites.Count > 1 || site.Inner == site.Outer)
        {
            Nominate(half);
        }
    }

    private void Nominate(Half half)
    {
        if (!half.IsCandidate)
        {
            half.IsCandidate = true;
            _candidates.Add(half);
        }
    }

    [MethodImpl(Jit.Hot)]
    private Half HalfOf(ReadOnlySpan<Token> input, ReadOnlySpan<Token> output)
    {
        ulong inputKey = input.StableHash();
        ref Half? half = ref CollectionsMarshal.GetValueRefOrAddDefault(_halves, Phrases.Mix(inputKey, output.StableHash()), out _);
        if (half is null)
        {
            ref InputPattern? pattern = ref CollectionsMarshal.GetValueRefOrAddDefault(_inputs, inputKey, out _);
            pattern ??= new InputPattern();
            half = new Half(_halves.Count, DescriptionLength.Of(input, output), input is [{ IsVariable: true }], pattern)
            {
                IsLexical = input.IsConcrete,
                IsIdentity = output is [{ IsVariable: true }],
                IsWordless = input.VariableCount == input.Length,
            };
        }

        return half;
    }

    /// <summary>The bits that the grammar saves if the candidate is factored out of every production where that helps.</summary>
    [MethodImpl(Jit.Hot)]
    private double GainOf(Half candidate)
    {
        if (candidate.IsReplaced || IsBarred(candidate))
        {
            return 0;
        }

        double gain = candidate.IsInGrammar ? 0 : -candidate.Bits;
        for (int next = 0; next < candidate.Sites.Count;)
        {
            gain += Math.Max(0, BestSite(candidate, ref next).Gain);
        }

        return gain;
    }

    /// <summary>The best of the sites of one production, which stand together from <paramref name="next"/> on.</summary>
    [MethodImpl(Jit.Hot)]
    private (Site Site, double Gain) BestSite(Half candidate, ref int next)
    {
        List<Site> sites = candidate.Sites;
        Site best = sites[next];
        double bestGain = 0;
        bool isTied = false;
        for (Half whole = best.Whole; next < sites.Count && sites[next].Whole == whole; next++)
        {
            double gain = GainOf(candidate, sites[next]);
            if (gain > bestGain)
            {
                best = sites[next];
                bestGain = gain;
                isTied = false;
            }
            else if (gain == bestGain && sites[next].Split.Input == best.Split.Input && sites[next].Outer != best.Outer)
            {
                isTied = true;
            }
        }

        // The same words could stand for either of two parts of the output, and nothing says which.
        return (best, isTied && !best.Outer.IsKnown ? 0 : bestGain);
    }

    [MethodImpl(Jit.Inline)]
    private double GainOf(Half candidate, in Site site)
    {
        Half other = site.Inner == candidate ? site.Outer : site.Inner;
        bool isFree = other.IsKnown || other == candidate;
        if (!site.Whole.IsInGrammar || IsBarred(other))
        {
            return 0;
        }

        if (!isFree && !other.IsShared && NeedsSharedPartner(candidate))
        {
            return 0;
        }

        if (site.Inner.IsGuess && !site.Inner.IsKnown && !site.Outer.IsKnown)
        {
            return 0;
        }

        int uses = site.Whole.Uses;
        double ambiguity = site.Inner.AmbiguityOf(uses) + site.Outer.AmbiguityOf(uses) - site.Whole.AmbiguityOf(uses);

        // Rivals of the outer half could read these words already, so setting a known word apart only brings that ambiguity to light.
        bool freesKnownWord = site.Whole.IsLexical && site.Split.Input.Length == 1 && site.Inner.IsInGrammar;
        if (freesKnownWord && !site.Outer.IsWordless)
        {
            ambiguity = 0;
        }

        double steps = site.Inner.IsLexical ? 0 : StepBits * uses;
        return site.Whole.Bits - (isFree ? 0 : other.Bits) - (_useScale * (ambiguity + steps));
    }

    /// <summary>Whether a candidate is too weak a reason to split off a remainder that no other production has.</summary>
    private bool NeedsSharedPartner(Half candidate)
    {
        if (!candidate.IsInGrammar || candidate.IsWordless || candidate.IsIdentity)
        {
            return true;
        }

        return _stage == FactoringStage.Shared && !candidate.IsLexical;
    }

    private bool IsBarred(Half half)
    {
        if (half == _forbidden)
        {
            return true;
        }

        if (half.IsKnown || !half.IsWordless)
        {
            return false;
        }

        return _stage < (half.IsUnary ? FactoringStage.Unary : FactoringStage.Wordless);
    }

    private void Accept(Half candidate)
    {
        for (int next = 0; next < candidate.Sites.Count;)
        {
            (Site site, double gain) = BestSite(candidate, ref next);
            if (gain <= 0)
            {
                continue;
            }

            Half whole = site.Whole;
            int uses = whole.Uses;
            whole.Pattern.Uses -= uses;
            whole.Uses = 0;
            whole.ReplacedBy = site;
            Adopt(site.Inner, site.Inner.Production ?? site.Split.InnerOf(whole.Production!), uses);
            Adopt(site.Outer, site.Outer.Production ?? site.Split.OuterOf(whole.Production!), uses);
        }
    }

    /// <summary>Adds uses to a production, or to the halves that have replaced it.</summary>
    private void Adopt(Half half, Production production, int uses)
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

    /// <summary>A place where a production can be split.</summary>
    private readonly record struct Site(Half Whole, Split Split, Half Inner, Half Outer);

    /// <summary>The uses of all productions that have one input.</summary>
    private sealed class InputPattern
    {
        public int Uses { get; set; }
    }

    /// <summary>A production that is only a candidate at first, may then be in the grammar, and may at last be replaced.</summary>
    private sealed class Half(int number, int bits, bool isUnary, InputPattern pattern)
    {
        public int Number => number;

        public int Bits => bits;

        public bool IsUnary => isUnary;

        /// <summary>Whether it has no slot.</summary>
        public bool IsLexical { get; init; }

        /// <summary>Whether its output is just one slot.</summary>
        public bool IsIdentity { get; init; }

        /// <summary>Whether its input has only slots.</summary>
        public bool IsWordless { get; init; }

        public InputPattern Pattern => pattern;

        /// <summary>Null until it joins the grammar.</summary>
        public Production? Production { get; set; }

        public Site? ReplacedBy { get; set; }

        public int Uses { get; set; }

        public List<Site> Sites { get; } = new(1);

        /// <summary>Whether it is a half of more than one production.</summary>
        public bool IsShared => Sites.Count > 1 && Sites[0].Whole != Sites[^1].Whole;

        /// <summary>See <see cref="Split.IsGuess"/>.</summary>
        public bool IsGuess { get; set; }

        public bool IsCandidate { get; set; }

        public bool HasSplits { get; set; }

        /// <summary>Whether the grammar derives it.</summary>
        public bool IsKnown => Production is not null;

        public bool IsReplaced => ReplacedBy is not null;

        public bool IsInGrammar => IsKnown && !IsReplaced;

        /// <summary>The bits that some uses need to choose this production over others for the same words.</summary>
        public double AmbiguityOf(int uses)
        {
            if (IsReplaced)
            {
                return 0;
            }

            int rivals = pattern.Uses - Uses;
            double bits = rivals == 0 ? 0 : Math.Log2(1 + ((double)rivals / Math.Max(Uses, uses)));
            if (IsWordless)
            {
                bits += isUnary ? UnaryBits : WordlessBits;
            }

            return uses * bits;
        }
    }
}
