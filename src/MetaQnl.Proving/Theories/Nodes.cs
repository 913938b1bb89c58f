namespace MetaQnl.Proving;

/// <summary>
/// A <i>node</i> is a sentence in one of two senses. Its <i>plain</i> node holds if the sentence is assumed, or concluded by a rule that
/// is not open. Its <i>demanded</i> node holds if the plain one does, or if an open rule concludes it. Keeping them apart is what stops a
/// fact that one goal has asked for from feeding premises that are not fixed.
/// </summary>
internal static class Nodes
{
    public static int Plain(int sentence) => sentence << 1;

    public static int Demanded(int sentence) => (sentence << 1) | 1;

    public static int SentenceOf(int node) => node >> 1;

    public static bool IsDemanded(int node) => (node & 1) != 0;
}
