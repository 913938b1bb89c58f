using System.Runtime.InteropServices;
using System.Text;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// Packs up to <see cref="Chunk.Capacity"/> examples. Tokens are stored as indexes of the vocabulary that the examples were
/// read with, behind a table that maps those to the run's. So chunks are packed in parallel, most tokens take one byte, and
/// the run's vocabulary still numbers words in the order in which they first occur. <see cref="Characters"/> are numbered on from the
/// end of the table, and after them a query's variable and the other fixed tokens.
/// <para>
/// A chunk is the table of tokens, the names of the files, and the examples, each behind its length in bytes. An example is its place,
/// assumptions, questions, steps and any meaning. Every number is a <see cref="VarInt"/>.
/// </para>
/// </summary>
internal static class ChunkWriter
{
    /// <summary>Packs all but the table of tokens, which <see cref="Seal"/> adds.</summary>
    public static byte[] Pack(IReadOnlyList<Example> examples, Vocabulary words)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8);
        string[] files = [.. examples.Select(example => example.Place.File).Distinct()];
        writer.Write7BitEncodedInt(files.Length);
        foreach (string file in files)
        {
            writer.Write(file);
        }

        writer.Write7BitEncodedInt(examples.Count);
        var record = new List<byte>();
        foreach (Example example in examples)
        {
            record.Clear();
            VarInt.Write(record, Array.IndexOf(files, example.Place.File));
            VarInt.Write(record, example.Place.Line);
            WriteExample(record, example, words);
            writer.Write7BitEncodedInt(record.Count);
            writer.Write(CollectionsMarshal.AsSpan(record));
        }

        return stream.ToArray();
    }

    /// <summary>Completes a chunk by putting the table of tokens before it.</summary>
    /// <param name="tokens">The run's token for each index of the vocabulary that the examples were read with.</param>
    public static byte[] Seal(byte[] packed, Token[] tokens)
    {
        var table = new List<byte>();
        VarInt.Write(table, tokens.Length);
        foreach (Token token in tokens)
        {
            VarInt.Write(table, (int)token);
        }

        return [.. table, .. packed];
    }

    /// <summary>The number of a token that no vocabulary holds, counted from the end of the table.</summary>
    public static int NumberBeyondTable(Token token)
    {
        if (token.IsCharacter)
        {
            return token.CodePoint;
        }

        return token == Queries.Variable ? Chunk.CodePoints : Chunk.CodePoints + (token - Characters.Of(0));
    }

    private static void WriteExample(List<byte> bytes, Example example, Vocabulary words)
    {
        VarInt.Write(bytes, example.Assumptions.Length);
        foreach (Sentence assumption in example.Assumptions)
        {
            WriteSentence(bytes, assumption, words);
        }

        VarInt.Write(bytes, example.Questions.Length);
        foreach (Question question in example.Questions)
        {
            WriteQuestion(bytes, question, words);
        }

        // Steps come after all the questions, so that a pass that only grades need not read them.
        foreach (Question question in example.Questions)
        {
            foreach (Goal goal in question.Goals)
            {
                WriteSteps(bytes, goal.Steps, words);
            }
        }

        // The reader knows that there is a meaning because bytes are left.
        if (example.Meaning is { } meaning)
        {
            WriteMeaning(bytes, meaning, words);
        }
    }

    private static void WriteQuestion(List<byte> bytes, Question question, Vocabulary words)
    {
        VarInt.Write(bytes, question.Depth is { } depth ? depth + 1 : 0);
        VarInt.Write(bytes, question.Goals.Length);
        foreach (Goal goal in question.Goals)
        {
            VarInt.Write(bytes, (goal.Provable ? 1 : 0) + (question.Query is null ? 0 : Chunk.QueryFlag));
            WriteSentence(bytes, goal.Sentence, words);
        }

        if (question.Query is { } query)
        {
            WriteSentence(bytes, query, words);
            VarInt.Write(bytes, question.Support.Length);
            foreach (int assumption in question.Support)
            {
                VarInt.Write(bytes, assumption);
            }
        }
    }

    private static void WriteSteps(List<byte> bytes, Rule[] steps, Vocabulary words)
    {
        VarInt.Write(bytes, steps.Length);
        foreach (Rule step in steps)
        {
            VarInt.Write(bytes, step.PremiseCount);
            for (int sentence = 0; sentence <= step.PremiseCount; sentence++)
            {
                WriteSentence(bytes, step[sentence], words);
            }
        }
    }

    private static void WriteMeaning(List<byte> bytes, Meaning meaning, Vocabulary words)
    {
        foreach (Reading reading in meaning.Assumptions)
        {
            VarInt.Write(bytes, reading.Conditions.Length);
        }

        foreach (Sentence term in meaning.Terms)
        {
            WriteSentence(bytes, term, words);
        }
    }

    private static void WriteSentence(List<byte> bytes, ReadOnlySpan<Token> sentence, Vocabulary words)
    {
        VarInt.Write(bytes, sentence.Length);
        foreach (Token token in sentence)
        {
            VarInt.Write(bytes, token.IsFixed || token.IsVariable ? words.Count + NumberBeyondTable(token) : token.VocabularyIndex);
        }
    }
}
