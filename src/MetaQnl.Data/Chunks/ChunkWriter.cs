using System.Runtime.InteropServices;
using System.Text;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// Packs up to <see cref="Chunk.Capacity"/> examples. Tokens are stored as indexes of the vocabulary that the examples were
/// read with, behind a table that maps those to the run's. So chunks are packed in parallel, most tokens take one byte, and
/// the run's vocabulary still numbers words in the order in which they first occur. <see cref="Characters"/> are numbered on from the
/// end of the table.
/// </summary>
internal static class ChunkWriter
{
    public static byte[] Pack(IReadOnlyList<Example> examples, Vocabulary words)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8);
        string[] files = [.. examples.Select(example => example.Place.File).Distinct()];
        writer.Write7BitEncodedInt(files.Length);
        Array.ForEach(files, writer.Write);
        writer.Write7BitEncodedInt(examples.Count);
        var record = new List<byte>();
        foreach (Example example in examples)
        {
            record.Clear();
            Write(record, Array.IndexOf(files, example.Place.File));
            Write(record, example, words);
            writer.Write7BitEncodedInt(record.Count);
            writer.Write(CollectionsMarshal.AsSpan(record));
        }

        return stream.ToArray();
    }

    /// <param name="tokens">The run's token for each index of the vocabulary that the examples were read with.</param>
    public static byte[] Seal(byte[] packed, Token[] tokens)
    {
        var table = new List<byte>();
        Write(table, tokens.Length);
        Array.ForEach(tokens, token => Write(table, (int)token));
        return [.. table, .. packed];
    }

    private static void Write(List<byte> bytes, Example example, Vocabulary words)
    {
        Write(bytes, example.Place.Line);
        Write(bytes, example.Assumptions.Length);
        foreach (Sentence assumption in example.Assumptions)
        {
            Write(bytes, assumption, words);
        }

        Write(bytes, example.Questions.Length);
        foreach (Question question in example.Questions)
        {
            Write(bytes, question.Depth + 1 ?? 0);
            Write(bytes, question.Goals.Length);
            foreach (Goal goal in question.Goals)
            {
                Write(bytes, goal.Provable ? 1 : 0);
                Write(bytes, goal.Sentence, words);
            }
        }

        // Steps come last, so that a pass that only scores need not read them.
        foreach (Goal goal in example.Questions.SelectMany(question => question.Goals))
        {
            Write(bytes, goal.Steps.Length);
            foreach (Rule step in goal.Steps)
            {
                Write(bytes, step.PremiseCount);
                for (int sentence = 0; sentence <= step.PremiseCount; sentence++)
                {
                    Write(bytes, step[sentence], words);
                }
            }
        }

        // Only an example with a meaning goes on beyond this.
        if (example.Meaning is { } meaning)
        {
            Array.ForEach(meaning.Assumptions, reading => Write(bytes, reading.Conditions.Length));
            meaning.Terms.ToList().ForEach(term => Write(bytes, term, words));
        }
    }

    private static void Write(List<byte> bytes, ReadOnlySpan<Token> sentence, Vocabulary words)
    {
        Write(bytes, sentence.Length);
        foreach (Token token in sentence)
        {
            Write(bytes, token.IsCharacter ? words.Count + token.CodePoint : token.VocabularyIndex);
        }
    }

    private static void Write(List<byte> bytes, int number)
    {
        for (; number >= 0x80; number >>= 7)
        {
            bytes.Add((byte)(number | 0x80));
        }

        bytes.Add((byte)number);
    }
}
