using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>A fact or rule of a theory, with the JSON property whose name proofs refer to.</summary>
internal readonly record struct NamedSentence(JsonProperty Entry, Sentence Sentence);

/// <summary>
/// Reads the steps from the proofs of one question. A step is written <c>((triple8 triple9) -> (rule3 % int2))</c>, where int2 names
/// its conclusion, and any premise may be a step in turn. The rule is one more premise, since it is a sentence of the theory like any
/// other. Sentences wait on a stack, and each <c>%</c> replaces those of its step by the conclusion.
/// </summary>
internal sealed partial class ProofWriterProofs(List<NamedSentence> theory, Tokeniser tokeniser)
{
    private const int MaxQuotedLength = 60;
    private const int MaxNameLengthOnStack = 32;
    private const int MaxUtf8BytesPerChar = 3;

    private readonly List<Rule> _steps = [];

    /// <summary>Whether a proof in a closed world has a premise that holds for lack of a proof. No step can say that.</summary>
    public static bool RestsOnFailure(string proof) => Failure().IsMatch(proof);

    /// <summary>The distinct steps of all the question's proofs, or none if one of them <see cref="RestsOnFailure"/>.</summary>
    public Rule[] StepsTo(Sentence goal, JsonElement question)
    {
        if (question.Optional("proofsWithIntermediates") is not { } proofs)
        {
            return [];
        }

        foreach (JsonElement proof in proofs.AsList("\"proofsWithIntermediates\""))
        {
            string text = proof.AsObject("a proof").Required("representation").AsText("a proof");
            if (RestsOnFailure(text))
            {
                return [];
            }

            Sentence proved = ReadProof(text, proof.Optional("intermediates"));

            // The proof of a false statement ends with its opposite, which is one step short of the goal.
            if (!proved.Equals(goal))
            {
                AddStep(Rule.Create([proved], goal));
            }
        }

        return [.. _steps];
    }

    /// <summary>The bracket, space or word that the text starts with.</summary>
    private static ReadOnlySpan<char> FirstItem(ReadOnlySpan<char> text)
    {
        int end = text.IndexOfAny("() ");
        return end < 0 ? text : text[..Math.Max(end, 1)];
    }

    private static InputException Malformed(string text)
    {
        string quoted = text.Length > MaxQuotedLength ? text[..MaxQuotedLength] + "..." : text;
        return new InputException($"the proof '{quoted}' is malformed");
    }

    /// <summary>Adds the steps of one proof, and returns what it proves.</summary>
    private Sentence ReadProof(string text, JsonElement? intermediates)
    {
        var sentences = new List<Sentence>();

        // For each open bracket, the number of sentences before it.
        var brackets = new Stack<int>();
        ReadOnlySpan<char> rest = text;
        while (!rest.IsEmpty)
        {
            ReadOnlySpan<char> item = FirstItem(rest);
            rest = rest[item.Length..];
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
                int nameLength = rest.IndexOf(')');
                if (nameLength <= 0 || brackets.Count < 2)
                {
                    throw Malformed(text);
                }

                // The innermost bracket holds only the rule. The one around it holds the whole step.
                int firstPremise = brackets.ElementAt(1);
                Conclude(sentences, firstPremise, ReadIntermediate(rest[..nameLength].Trim().ToString(), intermediates));
                rest = rest[nameLength..];
            }
            else if (item is not (" " or "->"))
            {
                sentences.Add(FindInTheory(item));
            }
        }

        if (brackets.Count > 0 || sentences.Count != 1)
        {
            throw Malformed(text);
        }

        return sentences[0];
    }

    /// <summary>Makes a step whose premises are the last sentences, and puts its conclusion in their place.</summary>
    private void Conclude(List<Sentence> sentences, int firstPremise, Sentence conclusion)
    {
        int premiseCount = sentences.Count - firstPremise;
        DataFormat.CheckPremiseCount(premiseCount);
        AddStep(Rule.Create(CollectionsMarshal.AsSpan(sentences)[firstPremise..], conclusion));
        sentences.RemoveRange(firstPremise, premiseCount);
        sentences.Add(conclusion);
    }

    private Sentence ReadIntermediate(string name, JsonElement? intermediates)
    {
        if (intermediates?.Optional(name) is not { } entry)
        {
            throw new InputException($"a proof refers to \"{name}\", which is not among its intermediates");
        }

        return tokeniser.Read(entry.Required("text"), "an intermediate", Token.True);
    }

    public Sentence FindInTheory(ReadOnlySpan<char> name)
    {
        Span<byte> buffer =
            name.Length <= MaxNameLengthOnStack
                ? stackalloc byte[MaxUtf8BytesPerChar * MaxNameLengthOnStack]
                : new byte[MaxUtf8BytesPerChar * name.Length];
        ReadOnlySpan<byte> utf8Name = buffer[..Encoding.UTF8.GetBytes(name, buffer)];
        foreach ((JsonProperty entry, Sentence sentence) in theory)
        {
            if (entry.NameEquals(utf8Name))
            {
                return sentence;
            }
        }

        throw new InputException($"a proof refers to \"{name}\", which is neither a fact nor a rule");
    }

    private void AddStep(Rule step)
    {
        if (!_steps.Contains(step))
        {
            _steps.Add(step);
        }
    }

    [GeneratedRegex(@"\b(NAF|FAIL|naf[0-9]+)\b")]
    private static partial Regex Failure();
}
