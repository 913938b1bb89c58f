using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// Reads the steps from proofs such as <c>((((triple8 triple9) -> (rule3 % int2)) triple7) -> (rule1 % int1))</c>. The rule
/// is one more premise, since it is a sentence of the theory like any other.
/// </summary>
internal sealed class ProofWriterProofs(List<(JsonProperty Entry, Sentence Sentence)> theory, Tokeniser tokeniser)
{
    private readonly List<Rule> _steps = [];

    public Rule[] StepsTo(Sentence goal, JsonElement question)
    {
        if (question.Optional("proofsWithIntermediates") is { } proofs)
        {
            foreach (JsonElement proof in proofs.AsList("\"proofsWithIntermediates\""))
            {
                // The proof of a false statement ends with its opposite, which is one step short of the goal.
                Sentence last = Read(
                    proof.AsObject("a proof").Required("representation").AsText("a proof"),
                    proof.Optional("intermediates")
                );
                if (!last.Equals(goal))
                {
                    Add(Rule.Create([last], goal));
                }
            }
        }

        return [.. _steps];
    }

    private Sentence Read(string text, JsonElement? intermediates)
    {
        // The sentences that stand in the open brackets, and where each bracket's own begin.
        var sentences = new List<Sentence>();
        var brackets = new Stack<int>();
        for (int at = 0; at < text.Length;)
        {
            int length = text.AsSpan(at).IndexOfAny("() ") is >= 0 and var end ? Math.Max(end, 1) : text.Length - at;
            ReadOnlySpan<char> item = text.AsSpan(at, length);
            at += length;
            if (item is "(")
            {
                brackets.Push(sentences.Count);
            }
            else if (item is ")")
            {
                if (!brackets.TryPop(out _))
                {
                    throw Malformed(text);
                }
            }
            else if (item is "%")
            {
                length = text.AsSpan(at).IndexOf(')');
                int first = length > 0 && brackets.Count > 1 ? brackets.ElementAt(1) : throw Malformed(text);
                string name = text.AsSpan(at, length).Trim().ToString();
                JsonElement entry = intermediates?.Optional(name)
                    ?? throw new InputException($"a proof refers to \"{name}\", which is not among its intermediates");
                Sentence conclusion = tokeniser.Read(entry.Required("text"), "an intermediate", Token.True);
                Add(
                    sentences.Count - first <= Limits.Premises
                        ? Rule.Create(CollectionsMarshal.AsSpan(sentences)[first..], conclusion)
                        : throw new InputException($"a step has at most {Limits.Premises} premises")
                );
                sentences.RemoveRange(first, sentences.Count - first);
                sentences.Add(conclusion);
                at += length;
            }
            else if (item is not (" " or "->"))
            {
                sentences.Add(Named(item));
            }
        }

        return brackets.Count == 0 && sentences is [var last] ? last : throw Malformed(text);
    }

    private static InputException Malformed(string text) =>
        new($"the proof '{(text.Length > 60 ? text[..60] + "..." : text)}' is malformed");

    private Sentence Named(ReadOnlySpan<char> name)
    {
        Span<byte> bytes = name.Length <= 32 ? stackalloc byte[96] : new byte[3 * name.Length];
        bytes = bytes[..Encoding.UTF8.GetBytes(name, bytes)];
        foreach ((JsonProperty entry, Sentence sentence) in theory)
        {
            if (entry.NameEquals(bytes))
            {
                return sentence;
            }
        }

        throw new InputException($"a proof refers to \"{name}\", which is neither a fact nor a rule");
    }

    private void Add(Rule step)
    {
        if (!_steps.Contains(step))
        {
            _steps.Add(step);
        }
    }
}
