using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Data;

/// <summary>
/// Reads rules that are known before a run into the run's vocabulary, and refuses those that do not suit it. A file with <c>@text</c> has
/// its words as a model has them. In any other, words are read as the data's are.
/// </summary>
internal sealed class BackgroundReader(DataSettings data, Vocabulary vocabulary)
{
    private readonly Tokeniser _tokeniser = new(vocabulary, data.Text);

    public RuleSet Read(string path)
    {
        using InputFile file = ModelSource.Open(path);
        var reader = new ModelReader(file.Name) { AllowsBareRules = true, TaskOfRun = data.Task };
        bool NamesText() => reader.HasSetting("@text");

        // Rules over terms may be written as formulas, unless an earlier line has shown that this is a model file.
        Model known = reader.Read(
            file.Lines().Select(line => data.Text == TextMode.Terms && !NamesText() ? InNotation(line, file.Name) : line.Text)
        );
        if (MisfitOf(known, NamesText()) is { } misfit)
        {
            throw new InputException(misfit, new Place(file.Name));
        }

        if (known.Strings is { } strings)
        {
            return new RuleSet([.. known.Rules], Precedence.None) { Strings = strings, Declarations = known.Declarations };
        }

        if (known.Weights is { } weights)
        {
            Rule[] rules = [.. known.Rules.Select(rule => Convert(rule, sentence => Import(sentence, known)))];
            return new RuleSet(rules, Precedence.None) { Weights = weights.Reworded(token => vocabulary.Import(token, known.Vocabulary)) };
        }

        foreach ((Rule rule, Place place) in known.Rules.Zip(reader.Places))
        {
            RequireSuitable(rule, place);
        }

        return ReadPlain(known, NamesText());
    }

    private static string InNotation(Line line, string file)
    {
        try
        {
            return TermRules.ToNotation(line.Text);
        }
        catch (InputException fault)
        {
            throw fault.At(new Place(file, line.Number));
        }
    }

    private static Rule Convert(Rule rule, Func<Sentence, Sentence> convert) =>
        Rule.Create([.. rule.Premises.Select(convert)], convert(Sentence.Of(rule.Conclusion)));

    private RuleSet ReadPlain(Model known, bool namesText)
    {
        Rule[] rules = [.. known.Rules.Select(rule => Convert(rule, ReadSentence)).Distinct()];
        var precedence = new Precedence([
            .. known.Precedence.Levels.Select(level => level with { Forms = [.. level.Forms.Select(ReadSentence)] }),
        ]);
        return new RuleSet(rules, precedence);

        Sentence ReadSentence(Sentence sentence)
        {
            // Atoms and tags are whole words already, where a form or a lemma is still to be cut into characters.
            Token first = sentence.Tokens[0];
            bool isTag = data.Task.HasTags && first.IsSpecial && known.Vocabulary.NameOf(first) != "LEMMA";
            return namesText || data.Task.HasStates || isTag ? Import(sentence, known) : _tokeniser.Reword(sentence, known.Vocabulary);
        }
    }

    private Sentence Import(Sentence sentence, Model known) =>
        new(Array.ConvertAll(sentence.Tokens.ToArray(), token => vocabulary.Import(token, known.Vocabulary)));

    private void RequireSuitable(Rule rule, Place place)
    {
        foreach (Sentence sentence in rule.Premises.Where(premise => !BuiltIns.IsBuiltIn(premise)).Append(Sentence.Of(rule.Conclusion)))
        {
            if (TaskDefinition.Of(data.Task).FaultOfKnown(sentence) is { } fault)
            {
                throw new InputException(fault, place);
            }
        }
    }

    /// <summary>Why the run cannot take a model as its known rules, or null if it can.</summary>
    private string? MisfitOf(Model known, bool namesText)
    {
        bool learnsStrings = data.KnownRules == RuleForm.Strings;
        if (known.Strings is not null && (!learnsStrings || known.Task != data.Task))
        {
            return "string rules need --loss length, and data of the kind that they were learned from";
        }

        if (namesText && known.Text != data.Text)
        {
            string name = data.Text.IsEnglish ? known.Text.Spell() : known.Text.FamilyName;
            return $"these rules were made for --text {name}, but the run uses {data.Text.Spell()}";
        }

        if (namesText && (known.Tokenisation with { IsExact = learnsStrings }) != data.Tokenisation)
        {
            return "these rules were made for another --output-text, or another number of columns";
        }

        return data.KnownRules switch
        {
            RuleForm.Strings when known.Strings is null => "this run learns string rules, so its known rules must be a model of those",
            RuleForm.Grammar when known.Weights is null => "rules without weights need --loss rules",
            RuleForm.Plain when known.Weights is not null => "a model with weights needs --loss length and data of pairs",
            _ => null,
        };
    }
}
