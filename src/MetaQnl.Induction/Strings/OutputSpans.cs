using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>One explanation of the seed's output, as a test of the spans that a pattern takes from other examples.</summary>
internal sealed class OutputSpans(Source[] sources)
{
    /// <summary>The places of the seed's input where a span starts or ends, in order.</summary>
    public int[] Borders { get; } =
    [.. sources.Where(source => source.Literal is null).SelectMany(span => new[] { span.Start, span.End }).Distinct().Order()];

    /// <summary>The rule with this pattern, or null if a key is more than one variable or the rule is too large.</summary>
    /// <param name="ends">Where each element ends in the seed's input.</param>
    public StringRule? RuleFor(List<Element> elements, List<int> ends)
    {
        var parts = new List<OutputPart>();
        int tables = 0;
        foreach (Source source in sources)
        {
            if (source.Literal is not null)
            {
                parts.Add(new OutputPart(source.Literal));
                continue;
            }

            // A free variable that is empty in the seed belongs to a span only if it lies inside it.
            int[] inside =
            [
                .. Enumerable
                    .Range(0, elements.Count)
                    .Where(index => ends[index] > source.Start && (index == 0 ? 0 : ends[index - 1]) < source.End),
            ];
            if (source.IsLookup && (inside.Length > 1 || elements[inside[0]].Literal is not null))
            {
                return null;
            }

            Token? relation = source.IsLookup ? StringSymbols.Table(tables++) : source.Relation;
            parts.AddRange(inside.Select(element => OutputPart.Of(element, relation)));
        }

        StringRule rule = PatternEditing.Join(elements, parts);
        return rule.FitsLimits ? rule : null;
    }

    /// <summary>
    /// Whether the spans that end at a border, and the first characters of those that start there, fit the example's output.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public bool FitAt(int border, TextPair example, ReadOnlySpan<int> places)
    {
        for (int index = 0; index < sources.Length; index++)
        {
            Source source = sources[index];
            bool ends = source.End == Borders[border];
            if (source.Literal is not null || (!ends && source.Start != Borders[border]))
            {
                continue;
            }

            int start = places[Array.IndexOf(Borders, source.Start)];
            int end = ends || start == example.Input.Length ? places[border] : start + Characters.WidthAt(example.Input, start);
            if (
                !(
                    source.IsLookup
                        ? !ends || IsKey(example.Input, start, end)
                        : Fits(index, example.Input.AsSpan(start..end), example.Output, ends)
                )
            )
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsKey(string input, int start, int end)
    {
        List<int> boundaries = Cutting.Boundaries(input);
        return start < end && boundaries.IndexOf(start) is >= 0 and var first && boundaries[first + 1] == end;
    }

    /// <summary>Whether the output has a span's text, with the fixed text and the edges that the seed's has beside it.</summary>
    [MethodImpl(Jit.Hot)]
    private bool Fits(int index, ReadOnlySpan<char> span, string output, bool isWhole)
    {
        string? before = index > 0 ? sources[index - 1].Literal : null;
        string? after = isWhole && index + 1 < sources.Length ? sources[index + 1].Literal : null;
        bool isFirst = index == (before is null ? 0 : 1);
        bool isLast = isWhole && index == sources.Length - (after is null ? 1 : 2);
        ReadOnlySpan<char> text = sources[index].Relation is { } relation ? StringSymbols.CaseOf(relation)!.Value.Apply(span) : span;
        text = before is null && after is null ? text : string.Concat(before, text, after);
        return (isFirst, isLast) switch
        {
            (true, true) => text.SequenceEqual(output),
            (true, false) => output.AsSpan().StartsWith(text),
            (false, true) => output.AsSpan().EndsWith(text),
            _ => output.AsSpan().Contains(text, StringComparison.Ordinal),
        };
    }
}
