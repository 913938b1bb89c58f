using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>A production, and how many times the examples use it.</summary>
internal readonly record struct Counted(Production Production, int Uses);

/// <summary>
/// Turns an example into a template and a lexicon. The template is the example with a slot in place of each rare word that is copied
/// or surely linked. Examples that differ only in such words give one template, so a large file gives few. Common words stay, because
/// they are better found together with the structure around them.
/// </summary>
internal sealed class TemplateProposer(Links links, WordShapes shapes)
{
    /// <summary>A word is rare if at most this share of the examples holds it.</summary>
    private const double RareShare = 0.02;

    private const int MinRareExamples = 2;

    /// <summary>The lexicon entries, and last the template.</summary>
    public List<Production> Propose(Pair example)
    {
        var proposed = new List<Production>();
        var input = new List<Token>();
        Token[] output = example.Output;
        for (int at = 0; at < example.Input.Length;)
        {
            Token[] words = example.Input[at..(at + CopiedLength(example, at))];
            Production? entry = words.Length > 0 ? Production.Copy(Token.MapsTo) : LexiconEntry(example, at);
            Token[] part = entry is { IsCopy: false } ? entry.Output : words;
            if (entry is null || proposed.Count == Production.MaxSlots || output.Find(part) < 0)
            {
                input.Add(example.Input[at++]);
                continue;
            }

            Token slot = Tokens.Variable(proposed.Count);
            input.Add(slot);
            output = Replaced(output, part, slot);
            proposed.Add(entry);
            at += Math.Max(words.Length, 1);
        }

        if (input is not [{ IsVariable: true }] || output.Length > 1)
        {
            proposed.Add(Production.Unclassed([.. input], output));
        }

        return proposed;
    }

    private static Token[] Replaced(ReadOnlySpan<Token> tokens, Token[] part, Token slot)
    {
        var replaced = new List<Token>();
        for (int at = tokens.Find(part); at >= 0; at = tokens.Find(part))
        {
            replaced.AddRange(tokens[..at]);
            replaced.Add(slot);
            tokens = tokens[(at + part.Length)..];
        }

        replaced.AddRange(tokens);
        return [.. replaced];
    }

    private bool IsRare(Token word) => links.ExamplesWith(word) <= Math.Max(MinRareExamples, RareShare * links.Examples);

    /// <summary>The longest run of input words from a position that the output repeats, if one of them is rare.</summary>
    private int CopiedLength(Pair example, int start)
    {
        ReadOnlySpan<Token> rest = example.Input.AsSpan(start);
        int length = 0;
        int times = example.Output.AsSpan().Count(rest[0]);
        while (
            length < rest.Length
            && !shapes.IsMark(rest[length])
            && times > 0
            && example.Input.AsSpan().Count(rest[..(length + 1)]) == 1
            && example.Output.AsSpan().Count(rest[..(length + 1)]) == times
        )
        {
            length++;
        }

        return rest[..length].ToArray().Any(IsRare) ? length : 0;
    }

    /// <summary>The entry for a rare word that occurs once and has a link to one output word, which no other word has.</summary>
    private Production? LexiconEntry(Pair example, int at)
    {
        Token word = example.Input[at];

        // Nothing can show which part of the output belongs to a word that is met once, and alone.
        bool isLoneWord = example.Input.Length == 1 && links.OccursOnce(word);
        if (isLoneWord || !IsRare(word) || !links.IsLinked(word))
        {
            return null;
        }

        Token[] linked = [.. example.Output.Where(output => links.AreLinked(word, output)).Distinct()];
        bool isOneToOne = linked is [var only] && example.Input.Count(other => links.AreLinked(other, only)) == 1;
        return isOneToOne ? Production.Unclassed([word], linked) : null;
    }
}
