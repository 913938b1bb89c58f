using MetaQnl.Language;

namespace MetaQnl.Data.Tests;

/// <summary>The text modes for sentences, and the choice among them.</summary>
public class SentenceTextTests
{
    [Theory]
    [InlineData("octopus octopuses bonus bonuses plus pluses glorpus glorpuses nucleus nucleuses")]
    [InlineData("cause causes use uses house houses excuse excuses fuse fuses menu menus")]
    [InlineData("gas gases atlas atlases base bases banana bananas iris irises rise rises crisis crises ski skis lens lenses")]
    [InlineData("glass glasses mousse mousses pie pies zombie zombies pony ponies volcano volcanoes shoe shoes go goes do does")]
    [InlineData("niche niches torch torches waltz waltzes axe axes fox foxes goose geese knife knives half-bus half-buses")]
    public void Both_forms_of_an_English_word_are_read_as_the_first(string forms)
    {
        IEnumerable<string> expected = forms.Split(' ').Chunk(2).SelectMany(pair => new[] { pair[0], pair[0] });
        Assert.Equal(string.Join(' ', expected), Tokens(forms, TextMode.English));
    }

    [Fact]
    public void An_unknown_word_in_use_meets_its_other_form() =>
        Assert.Equal(Tokens("splause flerpuse", TextMode.English), Tokens("splauses flerpuses", TextMode.English));

    [Fact]
    public void Legacy_English_keeps_its_endings_and_marks() =>
        Assert.Equal("\" octopuse \" see not geese,mice", Tokens("\"Octopuses\" don't see geese,mice.", TextMode.LegacyEnglish));

    [Theory]
    [InlineData("Ivo, my son-in-law (aged 3.5), left.", "Ivo , my son-in-law ( aged 3.5 ) , left", "Ivo, my son-in-law (aged 3.5), left")]
    [InlineData("fig,plum", "fig ‿,‿ plum", "fig,plum")]
    [InlineData("¿Dónde está Ivo?", "¿ Dónde está Ivo ?", "¿Dónde está Ivo?")]
    [InlineData("राम घर गया।", "राम घर गया", "राम घर गया")]
    [InlineData("猫，狗。", "猫 ‿，‿ 狗", "猫，狗")]
    public void Marks_are_split_off_and_written_back(string text, string tokens, string written)
    {
        Assert.Equal(tokens, Tokens(text, TextMode.CasedSentences));
        Assert.Equal(tokens.ToLowerInvariant(), Tokens(text, TextMode.Sentences));
        Assert.Equal(written, SentenceMarks.Join(tokens.Split(' ')));
    }

    [Theory]
    [InlineData("verbatim", "Ivo is the son-in-law of Una", "Una is the aunt of Pia", "Ivo is the cousin of Pia")]
    [InlineData("verbatim", "A implies a", "a is true", "A is true")]
    [InlineData("cased-sentences", "Ivo ran to the mill.", "Una ran to the pier.", "Ivo is tired.")]
    [InlineData("cased-sentences", "Ivo is at the mill", "Where is Ivo?", "mill")]
    [InlineData("cased-sentences", "All are here.", "Ivo is here.", "Una is here.")]
    [InlineData("sentences", "Ivo is a newt.", "Una is a toad.", "What is ivo?")]
    [InlineData("sentences", "Gatos comen.", "Mia es un gato.", "Los gatos duermen.")]
    [InlineData("english", "Ivo is a newt.", "Newts are damp.", "Ivo is damp.")]
    public void The_mildest_mode_that_links_the_sentences_is_chosen(string mode, string first, string second, string goal) =>
        Assert.Equal(mode, Choose([first, second], goal, isProvable: true));

    [Fact]
    public void A_mode_that_makes_an_unprovable_goal_an_assumption_is_ruled_out() =>
        Assert.Equal("cased-sentences", Choose(["Ivo has the keys.", "Una is here."], "Ivo has the key.", isProvable: false));

    private static string Tokens(string text, TextMode mode)
    {
        var words = new Vocabulary();
        return string.Join(' ', new Tokeniser(words, mode).Read(text, "text").Tokens.ToArray().Select(words.NameOf));
    }

    private static string Choose(string[] assumptions, string goal, bool isProvable)
    {
        var tokeniser = new Tokeniser(new Vocabulary(), TextMode.Verbatim);
        var question = new Question([new Goal(tokeniser.Read(goal, "text"), isProvable, Steps: [])]);
        var example = new Example(Array.ConvertAll(assumptions, text => tokeniser.Read(text, "text")), [question], Place: default);
        return SentenceTextChoice.Choose([example], tokeniser.Vocabulary).Mode.Spell();
    }
}
