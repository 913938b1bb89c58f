using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>
/// Cuts sentences into units, and gives the units types. A unit is a word, a symbol or one of the <see cref="Names"/>. Two units have the
/// same type if they stand in the same place of otherwise equal sentences, as "Ada" and "Ben" do in "Ada sleeps" and "Ben sleeps". Once
/// units have been joined, more sentences count as equal, so this is repeated until nothing changes. No word is known beforehand.
/// </summary>
internal sealed class Lexicon
{
    /// <summary>The type of a unit for which no other can stand.</summary>
    public const int NoType = -1;

    private const ulong RareUnit = ulong.MaxValue;

    private readonly ILookup<Token, Sentence> _namesByFirstWord;
    private readonly Dictionary<Sentence, int> _numbers = [];
    private readonly List<Sentence> _units = [];

    /// <summary>A union-find forest over the units, whose roots are the types.</summary>
    private readonly int[] _parents;

    private readonly int[] _sizes;

    /// <param name="assumptions">With their repeats.</param>
    /// <param name="goals">With their repeats.</param>
    public Lexicon(Sentence[] assumptions, Sentence[] goals)
    {
        _namesByFirstWord = Names.In([.. assumptions.Distinct()], [.. goals.Distinct()]).OrderDescending().ToLookup(name => name.Tokens[0]);
        (int[] Units, int Count)[] sentences =
        [
            .. assumptions.Concat(goals).CountBy(sentence => sentence).Select(counted => (UnitsOf(counted.Key), counted.Value)),
        ];

        _parents = [.. Enumerable.Range(0, _units.Count)];
        _sizes = [.. _parents.Select(_ => 1)];
        var uses = new int[_units.Count];
        foreach ((int[] units, int count) in sentences)
        {
            foreach (int unit in units)
            {
                uses[unit] += count;
            }
        }

        int[][] distinct = [.. sentences.Select(sentence => sentence.Units)];
        bool hasJoined = true;
        while (hasJoined)
        {
            hasJoined = JoinByContext(distinct, uses);
        }

        for (int unit = 0; unit < _parents.Length; unit++)
        {
            _parents[unit] = RootOf(unit);
        }
    }

    /// <summary>Numbers any unit that is new, so it must not be called while other threads use the lexicon.</summary>
    public int[] UnitsOf(ReadOnlySpan<Token> sentence)
    {
        var units = new List<int>();
        while (!sentence.IsEmpty)
        {
            Sentence unit = FirstUnitOf(sentence);
            if (_numbers.TryAdd(unit, _units.Count))
            {
                _units.Add(unit);
            }

            units.Add(_numbers[unit]);
            sentence = sentence[unit.Length..];
        }

        return [.. units];
    }

    public Sentence TextOf(int unit) => _units[unit];

    public int TypeOf(int unit) => unit < _parents.Length && _sizes[_parents[unit]] > 1 ? _parents[unit] : NoType;

    /// <summary>How many units have the type.</summary>
    public int SizeOf(int type) => _sizes[type];

    /// <summary>Whether the phrase is one unit that has a type.</summary>
    public bool IsOneUnit(Token[] phrase) => _numbers.TryGetValue(new Sentence(phrase), out int unit) && TypeOf(unit) != NoType;

    /// <summary>How many units can stand for a word, counting the word itself.</summary>
    public int SizeOfTypeOf(Token word) =>
        _numbers.TryGetValue(new Sentence([word]), out int unit) && TypeOf(unit) != NoType ? SizeOf(TypeOf(unit)) : 1;

    private Sentence FirstUnitOf(ReadOnlySpan<Token> text)
    {
        foreach (Sentence name in _namesByFirstWord[text[0]])
        {
            if (text.AsInts().StartsWith(name.Tokens.AsInts()))
            {
                return name;
            }
        }

        return Sentence.Of(text[..1]);
    }

    /// <summary>Returns whether any two types became one.</summary>
    private bool JoinByContext(int[][] sentences, int[] uses)
    {
        // A name that only one example has, in up to three sentences, would make each of them unique. So all such count as equal.
        const int MaxRareUses = 3;
        ulong[] codes =
        [
            .. uses.Select((count, unit) => count <= MaxRareUses && _sizes[RootOf(unit)] == 1 ? RareUnit : (ulong)RootOf(unit)),
        ];

        bool hasJoined = false;
        var unitByContext = new Dictionary<ulong, int>();
        foreach (int[] sentence in sentences.Where(sentence => sentence.Length > 1))
        {
            ulong whole = (ulong)sentence.Length;
            for (int at = 0; at < sentence.Length; at++)
            {
                whole += CodeAt(sentence, at);
            }

            for (int at = 0; at < sentence.Length; at++)
            {
                ulong context = whole - CodeAt(sentence, at);
                if (_units[sentence[at]].Tokens[0].IsWord && !unitByContext.TryAdd(context, sentence[at]))
                {
                    hasJoined |= Join(unitByContext[context], sentence[at]);
                }
            }
        }

        return hasJoined;

        ulong CodeAt(int[] sentence, int at) => Phrases.Mix(Phrases.Mix(0, (ulong)at), codes[sentence[at]]);
    }

    private bool Join(int first, int second)
    {
        int kept = Math.Min(RootOf(first), RootOf(second));
        int joined = Math.Max(RootOf(first), RootOf(second));
        if (kept == joined)
        {
            return false;
        }

        _parents[joined] = kept;
        _sizes[kept] += _sizes[joined];
        return true;
    }

    private int RootOf(int unit)
    {
        while (_parents[unit] != unit)
        {
            _parents[unit] = _parents[_parents[unit]];
            unit = _parents[unit];
        }

        return unit;
    }
}
