using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using MetaQnl.Grains;
using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Hosting;

/// <summary>
/// A hash of what a run was given, by which the same command finds its run again. It covers what the examples say, but not the files and
/// lines that they come from. Runs store it, so what goes into it, and in which order, must never change.
/// </summary>
internal sealed class Fingerprint(Wire wire)
{
    private readonly XxHash128 _hash = new();

    public static ulong ContentOf(Example[] examples)
    {
        ulong hash = 0;
        foreach (Example example in examples)
        {
            hash = Phrases.Mix(hash, Shortlist.KeyOf(example));
            foreach (Question question in example.Questions)
            {
                hash = Phrases.Mix(hash, (ulong)((question.Depth + 1) ?? 0) + HashOfSteps(question));
                if (question.Query is { } query)
                {
                    hash = question.Support.Aggregate(Phrases.Mix(hash, query.Key), (sum, index) => Phrases.Mix(sum, (ulong)index));
                }
            }

            hash = Phrases.Mix(hash, HashOfMeaning(example));
        }

        return hash;
    }

    public void Begin(RuleSet? background, FingerprintSalt? salt)
    {
        if (background is not null)
        {
            _hash.Append(wire.ToBytes(background));
        }

        _hash.Append(Encoding.UTF8.GetBytes(salt?.BeforeData ?? ""));
    }

    public void AddPart(Part part) => _hash.Append([(byte)part]);

    /// <param name="tokens">The run's token for each of the batch's own.</param>
    public void AddBatch(Token[] tokens, ulong contentHash)
    {
        _hash.Append(MemoryMarshal.AsBytes<Token>(tokens));
        _hash.Append(BitConverter.GetBytes(contentHash));
    }

    public string Finish(Vocabulary vocabulary, RunRequest request, FingerprintSalt? salt)
    {
        string[] words = [.. Enumerable.Range(0, vocabulary.Count).Select(index => vocabulary.NameOf(vocabulary[index]))];
        _hash.Append(wire.ToBytes(words));
        _hash.Append(Encoding.UTF8.GetBytes(salt?.AfterData ?? ""));
        _hash.Append(wire.ToBytes(request.Budget));
        if (request.Folds > 0)
        {
            _hash.Append(BitConverter.GetBytes(request.Folds));
        }

        return Convert.ToHexStringLower(_hash.GetCurrentHash());
    }

    private static ulong HashOfSteps(Question question)
    {
        ulong hash = 0;
        foreach (Goal goal in question.Goals)
        {
            foreach (Rule step in goal.Steps)
            {
                hash = Phrases.Mix(hash, step.Key);
            }
        }

        return hash;
    }

    private static ulong HashOfMeaning(Example example)
    {
        ulong hash = (ulong)example.Assumptions.Length;
        foreach (Sentence term in example.Meaning?.Terms ?? [])
        {
            hash = Phrases.Mix(hash, Rule.Create([], term).Key);
        }

        return hash;
    }
}
