using MetaQnl.Language;

namespace MetaQnl.Induction.Tests;

public class LexiconTests
{
    private readonly Vocabulary _words = new();

    [Fact]
    public void Words_that_stand_in_the_same_place_have_one_type()
    {
        Lexicon lexicon = Of(["ana zog pil", "bo zog pil", "bo zog mur", "ana kef pil", "ana vi tam lo", "ana vi sut lo"], ["wer ana"]);

        Assert.Equal(
            [
                ["ana", "bo"],
                ["zog", "kef"],
                ["pil", "mur"],
                ["tam", "sut"],
            ],
            TypesIn(lexicon, "ana bo zog kef pil mur vi tam sut lo")
        );
    }

    [Fact]
    public void Names_that_no_two_examples_share_have_one_type()
    {
        string[] assumptions = [.. Enumerable.Range(0, 8).Select(number => $"a{number} zog b{number}")];
        Lexicon lexicon = Of(assumptions, [], repeats: 1);

        Assert.Equal(
            [
                ["a0", "a7"],
                ["b0", "b7"],
            ],
            TypesIn(lexicon, "a0 a7 zog b0 b7")
        );
    }

    [Fact]
    public void A_name_of_several_words_is_one_unit_and_a_construction_is_not()
    {
        string[] things = ["pil", "mur", "tam", "gros kef", "gros sut", "nem pil", "nem mur", "nem tam"];
        string[] assumptions = [.. things.SelectMany(thing => new[] { $"ana zog {thing}", $"bo zog {thing}" })];
        string[] goals = [.. things.SelectMany(thing => new[] { $"wer {thing} ana ?", $"wer {thing} bo ?" })];
        Lexicon lexicon = Of(assumptions, goals);

        string[] units = [.. lexicon.UnitsOf(Read("gros kef nem pil")).Select(unit => _words.Write(lexicon.TextOf(unit)))];
        Assert.Equal(["gros kef", "nem", "pil"], units);
    }

    private Sentence Read(string text) => new NotationReader(_words).ReadSentence(text);

    private Lexicon Of(string[] assumptions, string[] goals, int repeats = 4) =>
        new([.. Enumerable.Repeat(assumptions, repeats).SelectMany(all => all).Select(Read)], [.. goals.Select(Read)]);

    private string[][] TypesIn(Lexicon lexicon, string words) =>
        [
            .. words
                .Split(' ')
                .GroupBy(word => lexicon.TypeOf(lexicon.UnitsOf(Read(word))[0]))
                .Where(type => type.Key != Lexicon.NoType)
                .Select(type => type.ToArray()),
        ];
}
