using MetaQnl.Data;
using MetaQnl.Language;

namespace MetaQnl.Hosting;

/// <summary>
/// Refuses two outputs for one input. Both could be proved, but only one can be the answer, so a hard weight cannot be met.
/// </summary>
internal sealed class PairConflicts(Vocabulary vocabulary)
{
    private readonly Dictionary<ulong, (ulong Pair, Place Place)> _byInput = [];

    public void Check(Chunk chunk)
    {
        for (int index = 0; index < chunk.Count; index++)
        {
            Example example = chunk.Read(index, withSteps: false);
            Sentence pair = example.Questions[0].Goals[0].Sentence;
            ulong input = Pairs.Input(pair).StableHash();
            if (!_byInput.TryAdd(input, (pair.Key, example.Place)) && _byInput[input].Pair != pair.Key)
            {
                throw new InputException(
                    "the examples contradict each other: "
                        + $"'{vocabulary.Write(Pairs.Input(pair))}' has another output at {_byInput[input].Place}. "
                        + "Correct one of them, or give --lambda-provable a finite weight",
                    example.Place
                );
            }
        }
    }
}
