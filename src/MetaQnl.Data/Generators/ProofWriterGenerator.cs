using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// Open-world theories with questions and proofs, in ProofWriter's layout but with other names, verbs and attributes. A
/// third of the answers each are true, false and unknown, and the proofs' depths are spread evenly up to the greatest.
/// </summary>
/// <param name="Size">The sentences of a theory, unless its depth needs more.</param>
internal sealed record ProofWriterGenerator(int Depth = 5, int Size = 20, int QuestionsPerTheory = 2)
{
    private const int TheoriesPerBatch = 128;

    /// <summary>Each batch has a seed of its own, so the file is the same for any number of threads.</summary>
    public void Write(long count, int seed, int threads, TextWriter output)
    {
        long perBatch = (long)TheoriesPerBatch * QuestionsPerTheory;
        Pipeline.Run(
            Enumerable.Range(0, (int)((count + perBatch - 1) / perBatch)),
            threads,
            batch =>
            {
                var random = new Random((int)Phrases.Mix(Phrases.Mix((ulong)seed << 32, (ulong)batch), 0) & int.MaxValue);
                var bytes = new ArrayBufferWriter<byte>();
                for (long first = batch * perBatch; first < Math.Min(count, (batch + 1) * perBatch); first += QuestionsPerTheory)
                {
                    WriteTheory(bytes, random, first, (int)Math.Min(QuestionsPerTheory, count - first));
                    bytes.Write("\n"u8);
                }

                return Encoding.UTF8.GetString(bytes.WrittenSpan);
            },
            text =>
            {
                output.Write(text);
                return true;
            }
        );
    }

    private static void WriteTexts(Utf8JsonWriter json, string section, string prefix, IEnumerable<string> texts)
    {
        json.WriteStartObject(section);
        foreach ((int index, string text) in texts.Index())
        {
            json.WriteStartObject($"{prefix}{index + 1}");
            json.WriteString("text", text);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteProof(Utf8JsonWriter json, Derivation derivation)
    {
        var intermediates = new OrderedDictionary<Literal, bool>();
        var text = new StringBuilder();
        Append(derivation);
        json.WriteStartArray("proofsWithIntermediates");
        json.WriteStartObject();
        json.WriteString("representation", text.ToString());
        WriteTexts(json, "intermediates", "int", intermediates.Keys.Select(TheoryEnglish.Say));
        json.WriteEndObject();
        json.WriteEndArray();

        void Append(Derivation step)
        {
            if (step.Depth == 0)
            {
                text.Append("triple").Append(step.Source + 1);
                return;
            }

            text.Append("((");
            foreach (Derivation premise in step.From)
            {
                Append(premise);
                text.Append(' ');
            }

            intermediates.TryAdd(step.Literal, true, out int number);
            text.Length--;
            text.Append(") -> (rule").Append(step.Source + 1).Append(" % int").Append(number + 1).Append("))");
        }
    }

    private void WriteTheory(ArrayBufferWriter<byte> bytes, Random random, long firstQuestion, int questions)
    {
        TheoryDraft draft;
        Dictionary<Literal, Derivation> known;
        Literal[] unknown;
        do
        {
            draft = new TheoryDraft(random, Depth, Size);
            known = draft.Theory.Close();
            unknown =
            [
                .. Enumerable
                    .Range(0, 4 * questions)
                    .Select(_ => draft.AnyStatement())
                    .Where(statement => !known.ContainsKey(statement) && !known.ContainsKey(statement.Opposite)),
            ];
        } while (unknown.Length == 0 || known.Values.All(derived => derived.Depth < Depth));

        bool isAboutPeople = random.Next(2) == 0;
        string[] facts = [.. draft.Theory.Facts.Select(TheoryEnglish.Say)];
        string[] rules = [.. draft.Theory.Rules.Select(rule => TheoryEnglish.Say(rule, isAboutPeople, random))];
        using var json = new Utf8JsonWriter(bytes, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        json.WriteString(
            "id",
            $"{(draft.HasRelations ? "Rel" : "Att")}{(draft.HasNegation ? "Neg" : "Noneg")}-OWA-D{Depth}-{(firstQuestion / QuestionsPerTheory) + 1}"
        );
        json.WriteNumber("NFact", facts.Length);
        json.WriteNumber("NRule", rules.Length);
        json.WriteString("theory", string.Join(' ', [.. facts, .. rules]));
        WriteTexts(json, "triples", "triple", facts);
        WriteTexts(json, "rules", "rule", rules);
        json.WriteStartObject("questions");
        for (int question = 0; question < questions; question++)
        {
            json.WriteStartObject($"Q{question + 1}");
            long number = firstQuestion + question;
            if (number % 3 == 2)
            {
                Literal statement = unknown[question % unknown.Length];
                json.WriteString("question", TheoryEnglish.Say(random.Next(2) == 0 ? statement : statement.Opposite));
                json.WriteString("answer", "Unknown");
            }
            else
            {
                int depth = Depth - (int)(number / 3 % (Depth + 1));
                Derivation derived = random.GetItems([.. known.Values.Where(derived => derived.Depth == depth)], 1)[0];
                json.WriteString("question", TheoryEnglish.Say(number % 3 == 0 ? derived.Literal : derived.Literal.Opposite));
                json.WriteBoolean("answer", number % 3 == 0);
                json.WriteNumber("QDep", depth);
                WriteProof(json, derived);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }
}
