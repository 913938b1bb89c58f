using System.Text;

namespace MetaQnl.Language.Tests;

public class CompositionTests
{
    [NeedsFact(Need.Icu)]
    public void Every_character_and_random_runs_of_marks_are_composed_as_Icu_does()
    {
        // Later versions of Unicode add characters, and never change these.
        string[] characters =
        [
            .. Enumerable
                .Range(0x20, 0x2FE0)
                .Concat(Enumerable.Range(0xAC00, 600))
                .Concat(Enumerable.Range(0xF900, 0x250))
                .Select(char.ConvertFromUtf32),
        ];
        Assert.All(characters, text => Assert.Equal(text.Normalize(), Composition.Compose(text)));
        Assert.All(characters, text => Assert.Equal(text.Normalize(), Composition.Compose(text.Normalize(NormalizationForm.FormD))));
        var random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++)
        {
            string text = new(
                random.GetItems(
                    "aeoAαéệ\u0300\u0301\u0302\u0308\u0316\u0323\u0327\u0344\u0345\u093C\u0915\u09C7\u09BE\u0F73\u1112\u1161\u11AB가\u304B\u3099".AsSpan(),
                    6
                )
            );
            Assert.Equal(text.Normalize(), Composition.Compose(text));
        }
    }

    [Fact]
    public void A_stored_vocabulary_keeps_its_numbers_where_two_spellings_become_one()
    {
        var words = new Vocabulary();
        Array.ForEach(["e\u0301", "é", "next"], word => words.Restore(word, isSpecial: false));
        Assert.Equal((3, 5), (words.Word("é").VocabularyIndex, words.Word("next").VocabularyIndex));
    }
}
