using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>JSON objects with assumptions, and one question or several that each have one answer.</summary>
internal sealed class QuestionsFormat(Head head) : JsonFormat
{
    private static readonly string[] QuestionKeys = ["question", "answer", "support", "steps", "depth", "id"];
    private static readonly string[] RecordKeys = ["assumptions", "questions", .. QuestionKeys];

    protected override bool RefusesRepeatedKeys => true;

    /// <summary>Without assumptions, a question and its answer are a pair, unless a model of questions is to read them.</summary>
    public override bool Recognises(JsonElement record)
    {
        bool asks = (record.Optional("question") ?? record.Optional("questions") ?? record.Optional("answer")) is not null;
        bool isOther = (record.Optional("goal") ?? record.Optional("goals") ?? record.Optional("input")) is not null;
        bool isMeant = record.Optional("assumptions") is not null || head.Options.Wanted is { HasQueries: true };
        bool isTheory = (record.Optional("context") ?? record.Optional("triples")) is not null && record.Optional("assumptions") is null;
        return asks && isMeant && !isOther && !isTheory && head.Options.InputColumn is null;
    }

    protected override Example Parse(JsonElement record, Place place, Tokeniser tokeniser, Purpose purpose)
    {
        head.NoticeOtherKeys(record, RecordKeys, place);
        Sentence[] assumptions = record.Optional("assumptions") is { } list
            ? [.. list.AsList("\"assumptions\"").Select(item => tokeniser.Read(item, "an assumption"))]
            : [];

        var questions = new List<Question>();
        JsonElement[] items = record.Optional("questions") is { } several ? [.. several.AsList("\"questions\"")] : [];
        if (record.Optional("question") is not null || items.Length == 0)
        {
            questions.Add(ReadQuestion(record, assumptions, tokeniser, purpose));
        }

        foreach (JsonElement item in items)
        {
            if (item.ValueKind == JsonValueKind.String && purpose == Purpose.Answering)
            {
                questions.Add(QuestionReader.Read(item.AsText("a question"), answer: null, tokeniser));
                continue;
            }

            head.NoticeOtherKeys(item.AsObject("an item of \"questions\""), QuestionKeys, place);
            Question question = ReadQuestion(item, assumptions, tokeniser, purpose);
            questions.Add(question with { Depth = question.Depth ?? DepthOf(record) });
        }

        return new Example(assumptions, [.. questions], place);
    }

    private static Question ReadQuestion(JsonElement item, Sentence[] assumptions, Tokeniser tokeniser, Purpose purpose)
    {
        string text = item.Required("question").AsText("\"question\"");
        string? answer = purpose == Purpose.Answering ? null : AnswerOf(item.Required("answer"));
        Question question = QuestionReader.Read(text, answer, tokeniser) with { Depth = DepthOf(item) };
        if (purpose != Purpose.Training || answer is null)
        {
            return question;
        }

        Goal goal = question.Goals[0];
        if (item.Optional("steps") is { } proof)
        {
            Rule[] steps = JsonSteps.Read(proof, tokeniser);
            steps = LeadToGoal(steps, goal.Sentence, tokeniser.Read(answer, "the answer"), QuestionReader.HasBlank(text));
            JsonSteps.Check(steps, assumptions, goal.Sentence, tokeniser.Vocabulary);
            goal = goal with { Steps = steps };
        }

        return question with
        {
            Goals = [goal],
            Support = item.Optional("support") is { } support ? ReadSupport(support, assumptions.Length) : [],
        };
    }

    private static int? DepthOf(JsonElement item) => item.Optional("depth")?.AsCount("\"depth\"");

    private static string AnswerOf(JsonElement answer) =>
        answer.ValueKind is JsonValueKind.True or JsonValueKind.False ? answer.GetRawText() : answer.AsText("\"answer\"");

    /// <summary>
    /// Data cannot spell the goal of a question without a blank. So a step that concludes the bare answer concludes the goal, unless
    /// another builds on it. If no step does, one more leads from the last conclusion to the goal.
    /// </summary>
    private static Rule[] LeadToGoal(Rule[] steps, Sentence goal, Sentence answer, bool hasBlank)
    {
        if (steps.Length == 0 || steps.Any(step => step.Conclusion.Same(goal)))
        {
            return steps;
        }

        bool isBuiltOn = steps.Any(step => step.Premises.Contains(answer));
        if (!isBuiltOn && steps.Any(step => step.Conclusion.Same(answer)))
        {
            return Array.ConvertAll(steps, step => step.Conclusion.Same(answer) ? Rule.Create([.. step.Premises], goal) : step);
        }

        return hasBlank ? steps : [.. steps, Rule.Create([Sentence.Of(steps[^1].Conclusion)], goal)];
    }

    private static int[] ReadSupport(JsonElement support, int assumptions)
    {
        JsonElement[] items = support.ValueKind == JsonValueKind.Number ? [support] : [.. support.AsList("\"support\"")];
        int[] numbers = Array.ConvertAll(items, item => item.AsCount("an item of \"support\""));
        foreach (int number in numbers)
        {
            if (number < 1 || number > assumptions)
            {
                throw new InputException($"\"support\" has {number}, but assumptions are counted from 1 and there are {assumptions}");
            }
        }

        return [.. numbers.Distinct().Select(number => number - 1)];
    }
}
