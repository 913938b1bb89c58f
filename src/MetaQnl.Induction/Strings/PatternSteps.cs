using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>A few elements that go on with a pattern, and where each ends in the seed's input.</summary>
internal sealed record PatternStep(Element[] Elements, int[] Ends, bool TakesAll);

/// <summary>
/// The ways to go on with a pattern from each place of the seed's input. A step is one element, or a free variable with the few elements
/// that say where it ends. No element crosses a <i>border</i>, which is a place where a span of the output starts or ends.
/// </summary>
internal sealed class PatternSteps
{
    /// <summary>How many elements may say where a free variable ends, if they touch a border. Elsewhere it is one.</summary>
    private const int MaxAnchorElements = 3;

    private static readonly CharacterClass[] Classes = [.. Enum.GetValues<CharacterClass>().Where(each => each > CharacterClass.Longest)];

    private readonly string _input;
    private readonly int[] _borders;
    private readonly int[] _places;
    private readonly TextPair[] _others;
    private readonly PatternMatcher _matcher = new();
    private readonly Dictionary<int, List<PatternStep>> _stepsAt = [];
    private readonly Dictionary<int, List<(Element Element, int End)>> _elementsAt = [];
    private readonly Dictionary<int, List<(Element[] Elements, int[] Ends)>> _anchorsAt = [];

    /// <param name="borders">In order.</param>
    /// <param name="others">Fixed text that none of them has is of no use.</param>
    public PatternSteps(string input, int[] borders, TextPair[] others)
    {
        _input = input;
        _borders = borders;
        _others = others;
        _places = [.. Cutting.Boundaries(input).Union(borders).Order()];
    }

    /// <summary>How many matches it has tried.</summary>
    public long Work { get; private set; }

    /// <summary>The steps whose first match, in the seed, is the one that they were made for.</summary>
    public List<PatternStep> From(int start)
    {
        if (_stepsAt.TryGetValue(start, out List<PatternStep>? steps))
        {
            return steps;
        }

        _stepsAt[start] = steps = [];
        foreach ((Element element, int end) in ElementsAt(start))
        {
            // A class that stops short of its run needs the next element to stop it.
            if (!Add([element], [end]))
            {
                foreach ((Element next, int nextEnd) in ElementsAt(end))
                {
                    Add([element, next], [end, nextEnd]);
                }
            }
        }

        foreach (int end in _places.Where(place => place >= start && place <= BorderAfter(start)))
        {
            if (end == _input.Length)
            {
                Add([Element.Variable(Kind.Any)], [end], takesAll: true);
            }

            foreach ((Element[] elements, int[] ends) in AnchorsAt(end))
            {
                Add([Element.Variable(Kind.Any), .. elements], [end, .. ends]);
                Add([Element.Variable(Kind.Longest), .. elements], [end, .. ends]);
            }
        }

        // Short steps come first, so that the best rule is soon known.
        return _stepsAt[start] = [.. steps.OrderBy(step => StringLength.Of(step.Elements, before: []))];

        bool Add(Element[] elements, int[] ends, bool takesAll = false)
        {
            Work++;
            bool fits = _matcher.Matches(elements, _input, start, takesAll) && _matcher.Bounds[1..].SequenceEqual(ends);
            if (fits)
            {
                steps.Add(new PatternStep(elements, ends, takesAll));
            }

            return (!takesAll && ends[^1] == _input.Length && Add(elements, ends, takesAll: true)) || fits;
        }
    }

    private int BorderAfter(int place) => _borders.FirstOrDefault(border => border > place, _input.Length);

    /// <summary>The elements that are not free and could start at a place.</summary>
    private List<(Element Element, int End)> ElementsAt(int start)
    {
        if (_elementsAt.TryGetValue(start, out List<(Element, int)>? elements))
        {
            return elements;
        }

        _elementsAt[start] = elements = [];
        if (start == _input.Length)
        {
            return elements;
        }

        int border = BorderAfter(start);
        string run = _input[start..Math.Min(border, Cutting.EndOfRun(_input, start))];
        foreach (string literal in run[0] == ' ' ? new[] { run, " " }.Distinct() : [run])
        {
            if (Array.Exists(_others, other => other.Input.Contains(literal, StringComparison.Ordinal)))
            {
                elements.Add((new Element(literal), start + literal.Length));
            }
        }

        foreach (CharacterClass characters in Classes)
        {
            if (Math.Min(border, Kind.EndOfRun(characters, _input, start)) is var end && end > start)
            {
                elements.Add((Element.Variable(new Kind(characters)), end));
            }
        }

        // A length may reach the next border, or describe a whole run of digits.
        if (start == 0 || _borders.Contains(start))
        {
            elements.Add((Element.Variable(new Kind(CharacterClass.Any, Kind.LengthOf(_input.AsSpan(start..border)))), border));
        }

        if (
            Cutting.ClassOf(run) is var own
            && (own == CharacterClass.Digits || (own == CharacterClass.Letters && _borders.Contains(start)))
        )
        {
            elements.Add((Element.Variable(new Kind(own, Kind.LengthOf(run))), start + run.Length));
        }

        return elements;
    }

    private List<(Element[] Elements, int[] Ends)> AnchorsAt(int start)
    {
        if (_anchorsAt.TryGetValue(start, out List<(Element[] Elements, int[] Ends)>? anchors))
        {
            return anchors;
        }

        _anchorsAt[start] = anchors = [];
        List<(Element[] Elements, int[] Ends)> shorter = [([], [])];
        for (int count = 1; count <= MaxAnchorElements; count++)
        {
            shorter =
            [
                .. shorter.SelectMany(known =>
                    ElementsAt(known.Ends.LastOrDefault(start))
                        .Select(next => (Elements: (Element[])[.. known.Elements, next.Element], Ends: (int[])[.. known.Ends, next.End]))
                ),
            ];
            anchors.AddRange(shorter.Where(anchor => count == 1 || IsUsefulAnchor(start, anchor.Elements, anchor.Ends)));
        }

        return anchors;
    }

    /// <summary>Three classes in a row say too little to be worth trying.</summary>
    private bool IsUsefulAnchor(int start, Element[] elements, int[] ends) =>
        Array.Exists(_borders, border => border >= start && border <= ends[^1])
        && (elements.Length < MaxAnchorElements || Array.Exists(elements, element => element.Literal is not null));
}
