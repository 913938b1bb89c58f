using MetaQnl.Language;

namespace MetaQnl.Data.Tests;

public class ChunkTests
{
    [Fact]
    public void Examples_come_back_whole_in_the_vocabulary_of_the_run()
    {
        var words = new Words(1);
        Sentence Any() => words.Random.Next(2) == 0 ? words.RandomSentence(5, symbols: true) : words.Sentence($"w{words.Random.Next(500)}");
        Example[] examples =
        [
            .. Enumerable
                .Range(0, Chunk.Capacity)
                .Select(index => new Example(
                    [.. Enumerable.Range(0, index % 4).Select(_ => Any())],
                    [
                        new([new(Any(), true, [Rule.Create([Any()], Any())]), new(Any(), false, [])], index % 3 == 0 ? null : index),
                        new([new(Any(), true, [])], 0),
                    ],
                    new Place($"fïle{index % 2}", 1000 * index)
                )),
        ];
        var run = new Vocabulary();
        run.Word("already here");
        var chunk = new Chunk(ChunkWriter.Seal(ChunkWriter.Pack(examples, words.Vocabulary), run.Absorb(words.Vocabulary)));
        Assert.Equal(
            examples.Select(example => (example.Place, Reading.Describe(example, words.Vocabulary))),
            Enumerable
                .Range(0, chunk.Count)
                .Select(index => chunk.Read(index, withSteps: true))
                .Select(example => (example.Place, Reading.Describe(example, run)))
        );
    }

    [Fact]
    public void The_shortlist_keeps_the_shortest_distinct_examples_in_order()
    {
        var words = new Words(2);
        Sentence[] inputs = [.. Enumerable.Range(0, 500).Select(_ => words.RandomSentence(5))];
        var list = new Shortlist(30);
        foreach ((int id, Sentence input) in inputs.Index())
        {
            var example = new Example([], [new([new(Pairs.Join(input, input), true, [])])], default);
            list.Offer(id, (Shortlist.SizeOf(example), (ulong)id), () => example);
        }

        Assert.Equal(inputs.Distinct().OrderBy(input => input.Length).Take(30), list.Best.Select(entry => inputs[entry.Id]));
    }
}
