using MetaQnl.Language;
using MetaQnl.Learning;
using MetaQnl.Proving;

namespace MetaQnl.Neural;

/// <summary>
/// Turns a teacher's proofs into demonstrations. A step of a teacher applies a rule of its model to several sentences, while a step of a
/// soft proof applies one assumption. So in each step one premise is taken for the <i>rule sentence</i>, which then means that the
/// other premises give the conclusion. It is the premise of that rule which is the least often derived, and of those the longest.
/// <para>
/// A step is left out if it has an exception, a position or too many conditions, or if its rule sentence is derived. An assumption that
/// no proof uses as a rule sentence means itself. That is wrong for most, but a demonstration reads only the sentences of its proof.
/// </para>
/// </summary>
internal sealed class TeacherProofs
{
    /// <summary>Rules that explain too little can be slow to apply, so they are first tried on so many examples.</summary>
    private const int ProbeSize = 500;

    private readonly CompiledModel _compiled;
    private readonly TeacherData _data;

    /// <summary>By rule and premise, how often that premise was no assumption.</summary>
    private readonly int[][] _timesDerived;

    private TeacherProofs(Model teacher, Vocabulary words, TextMode text)
    {
        _compiled = new RuleAnswerer(teacher).Compiled;
        _data = new TeacherData(words, text, teacher.Fork().Vocabulary, teacher.Text);
        _timesDerived = [.. _compiled.Rules.Select(rule => new int[rule.PremiseCount])];
    }

    /// <param name="examples">In random order, in these words, and in this text mode.</param>
    public static Demonstrations Of(Model teacher, Example[] examples, Vocabulary words, TextMode text)
    {
        Demonstrations probe = new TeacherProofs(teacher, words, text).Demonstrate([.. examples.Take(ProbeSize)]);
        return probe.AreUsable && examples.Length > ProbeSize ? new TeacherProofs(teacher, words, text).Demonstrate(examples) : probe;
    }

    /// <summary>A sentence's conditions are easier to learn in the order in which it names them.</summary>
    private static int PlaceOf(Sentence condition, Sentence ruleSentence, Sentence conclusion)
    {
        IEnumerable<Token> own = condition.Tokens.ToArray().Except(conclusion.Tokens.ToArray());
        return ruleSentence.Tokens.IndexOfAny([.. own]);
    }

    private static bool IsBuiltIn(Token token) => TheorySymbols.Has(token) && !TheorySymbols.IsInvented(token);

    /// <summary>The premises without the guards, which only say what a variable may not bind.</summary>
    private static Sentence[] PremisesOf(Rule rule) => [.. rule.Premises.Where(premise => !premise.Tokens.Contains(TheorySymbols.Without))];

    private static bool IsPlain(Rule rule) =>
        PremisesOf(rule) is { Length: > 0 and <= SoftRules.MaxConditions + 1 } premises
        && !premises.Append(Sentence.Of(rule.Conclusion)).Any(sentence => Array.Exists(sentence.Tokens.ToArray(), IsBuiltIn));

    private Demonstrations Demonstrate(Example[] examples)
    {
        ProvedExample?[] proved = Array.ConvertAll(examples, Prove);
        Example[] taught = [.. examples.Zip(proved, (example, proofs) => example with { Meaning = MeaningOf(proofs) })];

        int questions = examples.Sum(example => example.Questions.Length);
        int provable = examples.Sum(example => example.Questions.Count(question => question.Goals[0].Provable));
        int right = proved.Sum(example => example?.RightAnswers ?? 0);
        int demonstrated = taught.Sum(example => example.Meaning is { } meaning ? Objectives.CountDemonstrations(meaning) : 0);
        return new Demonstrations(taught, _compiled.Rules.Count, new Tally(questions, right), new Tally(provable, demonstrated));
    }

    private ProvedExample? Prove(Example original)
    {
        if (_data.Translate(original) is not { } example)
        {
            return null;
        }

        Sentence[] goals = Array.ConvertAll(example.Questions, question => question.Goals[0].Sentence);
        return _compiled.WithProver(prover => ReadGraph(example, prover.Prove(example.Assumptions, goals)));
    }

    private ProvedExample ReadGraph(Example example, ProofGraph graph)
    {
        int right = 0;
        var steps = new List<int>();
        foreach ((int index, Question question) in example.Questions.Index())
        {
            ReadOnlySpan<int> answers = graph.AnswersTo(index);
            bool isProved = !answers.IsEmpty;
            right += isProved == question.Goals[0].Provable ? 1 : 0;
            if (isProved)
            {
                steps.AddRange(graph.ShallowestProofOf(answers[0]));
            }
        }

        IEnumerable<int> usable = steps.Distinct().Where(step => IsPlain(graph.RuleOf(step)));
        return new ProvedExample(example, right, [.. usable.Select(step => ReadStep(example, graph, step))]);
    }

    private TeacherStep ReadStep(Example example, ProofGraph graph, int step)
    {
        int rule = graph.RuleNumberOf(step);
        Substitution bindings = graph.BindingsOf(step);
        Sentence[] premises = [.. PremisesOf(graph.RuleOf(step)).Select(premise => bindings.Apply(premise))];
        foreach ((int index, Sentence premise) in premises.Index())
        {
            _timesDerived[rule][index] += example.Assumptions.Contains(premise) ? 0 : 1;
        }

        return new TeacherStep(rule, premises, graph.SentenceOf(graph.ConclusionOf(step)));
    }

    /// <summary>Null unless the teacher got all of the example right.</summary>
    private Meaning? MeaningOf(ProvedExample? proved)
    {
        if (proved is not { Example: var example } || proved.RightAnswers < example.Questions.Length)
        {
            return null;
        }

        var readings = new Dictionary<Sentence, Reading>();
        foreach (TeacherStep step in proved.Steps)
        {
            int main = step.Premises.Index().MinBy(premise => (_timesDerived[step.Rule][premise.Index], -premise.Item.Length)).Index;
            IEnumerable<Sentence> conditions = step
                .Premises.Where((_, index) => index != main)
                .OrderBy(condition => PlaceOf(condition, step.Premises[main], step.Conclusion));
            readings.TryAdd(step.Premises[main], new Reading([.. conditions], step.Conclusion));
        }

        return new Meaning(
            Array.ConvertAll(example.Assumptions, sentence => readings.GetValueOrDefault(sentence) ?? new Reading([], sentence)),
            Array.ConvertAll(example.Questions, question => question.Goals[0].Sentence)
        );
    }

    /// <param name="Premises">In the order of the rule's own.</param>
    private sealed record TeacherStep(int Rule, Sentence[] Premises, Sentence Conclusion);

    /// <param name="Example">In the teacher's tokens.</param>
    private sealed record ProvedExample(Example Example, int RightAnswers, TeacherStep[] Steps);
}
