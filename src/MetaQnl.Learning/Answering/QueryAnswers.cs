using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Learning;

/// <summary>Words a question that has one answer, and that answer. It also holds such wording against the goal of a proof.</summary>
internal static class QueryAnswers
{
    /// <param name="instance">The query with an answer in it, or null if there is no answer.</param>
    public static Answer To(Model model, Sentence query, Affixes affixes, Sentence? instance)
    {
        string? text = instance is null ? null : model.Plain(Queries.AnswerIn(instance, query));
        if (text is not null && !affixes.TryRemove(ref text))
        {
            affixes = Affixes.None;
        }

        return new Answer(model.Task, QuestionText(model, query, affixes), text, IsProved: text is not null) { IsToQuery = true };
    }

    /// <summary>Why a record's question and answer are not what this proved goal says, or null if they are.</summary>
    public static string? FaultOf(JsonElement record, Sentence goal, Model model)
    {
        string question = Composition.Compose(record.Required("question").AsText("\"question\""));
        string answer = Composition.Compose(record.Optional("answer")?.AsText("\"answer\"") ?? "");
        if (answer.Length == 0 || record.Optional("proved")?.ValueKind == JsonValueKind.False)
        {
            return "the record has a proof, but says that there is no answer";
        }

        int symbol = goal.Tokens.Find(TheorySymbols.Answer);
        bool agrees =
            symbol < 0
                ? IsFilled(question, answer, model.Plain(goal))
                : question == model.Plain(goal.Tokens[..symbol]) && answer == model.Plain(goal.Tokens[(symbol + 1)..]);
        return agrees ? null : $"\"question\" and \"answer\" do not say {Spelling.Quote(model.Plain(goal))}, which is what the proof shows";
    }

    /// <summary>The spaces beside a blank are not compared, since an answer may start or end with a mark that takes them away.</summary>
    private static bool IsFilled(string question, string answer, string statement)
    {
        if (question.Split(Queries.Blank, 2) is not [var before, var after])
        {
            return false;
        }

        string[] starts = [before, before.TrimEnd(' ')];
        string[] ends = [after, after.TrimStart(' ')];
        return starts.Any(start => ends.Any(end => start + answer + end == statement));
    }

    private static string QuestionText(Model model, Sentence query, Affixes affixes)
    {
        int blank = query.Tokens.Find(Queries.Variable);
        if (!Queries.HasBlank(query))
        {
            return model.Plain(query.Tokens[..(blank - 1)]);
        }

        // The query is written whole, so that the marks beside the blank keep their spacing.
        string text = model.Plain(query);
        int end = model.Plain(query.Tokens[..(blank + 1)]).Length;
        int start = end - model.Plain([Queries.Variable]).Length;
        return text[..start] + affixes.Before + Queries.Blank + affixes.After + text[end..];
    }
}
