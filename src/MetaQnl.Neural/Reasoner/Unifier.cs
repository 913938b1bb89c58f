namespace MetaQnl.Neural;

/// <summary>
/// Soft unification. Every predicate and every place in a rule has an embedding, and a place unifies with the predicates by the
/// softmax of their inner products. The predicates start apart, on axes of their own, and may learn to lie together.
/// </summary>
internal sealed class Unifier
{
    private readonly Tape _tape;
    private readonly Tensor _places;
    private readonly Tensor _predicates;

    /// <param name="length">That of a predicate's embedding. The longer, the less it moves beside the places.</param>
    public Unifier(Tape tape, int places, int predicates, Random random, float length = 1)
    {
        (_tape, _places, _predicates) = (
            tape,
            tape.Parameter(places, predicates, random, spread: 1 / length),
            tape.Parameter(predicates, predicates, random, 0)
        );
        for (int predicate = 0; predicate < predicates; predicate++)
        {
            tape[_predicates][(predicate * predicates) + predicate] = length;
        }
    }

    /// <summary>A row for each of some places, with a column for each predicate.</summary>
    public Tensor Scores(int first, int count) => _tape.Softmax(_tape.Multiply(_places.RowRange(first, count), _predicates));
}
