using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Proving;

/// <summary>A phrase of the input with one output and the best derivation found for it. Items are numbered within their chart.</summary>
internal struct ChartItem
{
    /// <summary>The production at the top of the derivation, or -1 for words that a slot copies or skips.</summary>
    public int Production;

    /// <summary>The first production from the top that does not just skip a word.</summary>
    public int Label;

    public Token Class;
    public int Start;
    public int End;

    /// <summary>The <see cref="PartialItem"/> that filled the production's last slot, or -1 if it has no slots.</summary>
    public int LastSlot;

    public int Depth;
    public float Score;
    public OutputHash Output;
    public OutputEdges Edges;

    /// <summary>The first token of the output, which may be punctuation.</summary>
    public Token FirstToken;

    public Token LastToken;
}

/// <summary>A production whose first slots are filled. The slots form a list that is linked from the last to the first.</summary>
/// <param name="Dot">How many symbols of the production's input are matched.</param>
/// <param name="Previous">The same production before its latest slot was filled, or -1.</param>
/// <param name="Child">The item in that slot, or -1 if no slot is filled yet.</param>
internal readonly record struct PartialItem(int Production, int Dot, int Previous, int Child, float Score)
{
    /// <summary>Whether both have come equally far in one production, so that the same phrases can continue them.</summary>
    [MethodImpl(Jit.Inline)]
    public bool HasStateOf(in PartialItem other) => Production == other.Production && Dot == other.Dot;
}

/// <summary>The first two and the last two words of an output, without punctuation. A missing word is <see cref="None"/>.</summary>
internal struct OutputEdges
{
    public const Token None = Token.MapsTo;

    public Token First;
    public Token Second;
    public Token NextToLast;
    public Token Last;

    public static OutputEdges Empty =>
        new()
        {
            First = None,
            Second = None,
            NextToLast = None,
            Last = None,
        };

    public static OutputEdges Of(Token word) => Empty with { First = word, Last = word };

    [MethodImpl(Jit.Inline)]
    public void Append(in OutputEdges next)
    {
        if (next.First == None)
        {
            return;
        }

        if (First == None)
        {
            this = next;
            return;
        }

        Second = Second == None ? next.First : Second;
        NextToLast = next.NextToLast == None ? Last : next.NextToLast;
        Last = next.Last;
    }
}

/// <summary>A polynomial hash of tokens. That of two outputs in a row follows from theirs, so a chart never spells outputs out.</summary>
/// <param name="Power">The base raised to the length.</param>
internal readonly record struct OutputHash(ulong Value, ulong Power, int Length)
{
    private const ulong Base = 0x9E37_79B9_7F4A_7C15;

    public static OutputHash Empty => new(0, 1, 0);

    [MethodImpl(Jit.Inline)]
    public OutputHash Then(Token token) => new((Value * Base) + Phrases.Mix(0, (ulong)token), Power * Base, Length + 1);

    [MethodImpl(Jit.Inline)]
    public OutputHash Then(in OutputHash next) => new((Value * next.Power) + next.Value, Power * next.Power, Length + next.Length);
}
