using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Learning;

/// <summary>The stored names of the values that all learners share.</summary>
internal static class LearningFormat
{
    public static StoredFormat Declared =>
        new(LearningJson.Default)
        {
            Converters = { new SentenceConverter(), new RuleConverter(), new PackedConverter<Feature>() },
            Tags = { ["subproblems"] = typeof(SubproblemProgress) },
            Shapes =
            {
                [typeof(Associativity)] = [("Left", nameof(Associativity.Left)), ("Right", nameof(Associativity.Right))],
                [typeof(ContextWeights)] =
                [
                    ("Probes", nameof(ContextWeights.Probes)),
                    ("Values", nameof(ContextWeights.Values)),
                    ("Weights", nameof(ContextWeights.Weights)),
                ],
                [typeof(Declarations)] = [("Exclusive", nameof(Declarations.Exclusive)), ("Asked", nameof(Declarations.Asked))],
                [typeof(FormDirection)] = [("Analyse", nameof(FormDirection.Analyse)), ("Inflect", nameof(FormDirection.Inflect))],
                [typeof(Move)] = [("Kind", nameof(Move.Kind)), ("Text", nameof(Move.Text))],
                [typeof(MoveKind)] =
                [
                    ("Write", nameof(MoveKind.Write)),
                    ("Insert", nameof(MoveKind.Insert)),
                    ("Copy", nameof(MoveKind.Copy)),
                    ("Upper", nameof(MoveKind.Upper)),
                    ("Lower", nameof(MoveKind.Lower)),
                    ("Title", nameof(MoveKind.Title)),
                    ("End", nameof(MoveKind.End)),
                    ("WriteShape", nameof(MoveKind.WriteShape)),
                    ("InsertShape", nameof(MoveKind.InsertShape)),
                ],
                [typeof(MoveWeight)] = [("Move", nameof(MoveWeight.Move)), ("Weight", nameof(MoveWeight.Weight))],
                [typeof(Precedence)] = [("Levels", nameof(Precedence.Levels))],
                [typeof(PrecedenceLevel)] =
                [
                    ("Associativity", nameof(PrecedenceLevel.Associativity)),
                    ("Forms", nameof(PrecedenceLevel.Forms)),
                ],
                [typeof(Quoting)] =
                [
                    ("None", nameof(Quoting.None)),
                    ("Inputs", nameof(Quoting.Inputs)),
                    ("Outputs", nameof(Quoting.Outputs)),
                    ("Exact", nameof(Quoting.Exact)),
                ],
                [typeof(Rival)] = [("Of", nameof(Rival.Of)), ("Rule", nameof(Rival.Rule))],
                [typeof(StringRanking)] =
                [
                    ("Vowels", nameof(StringRanking.Vowels)),
                    ("Contexts", nameof(StringRanking.Contexts)),
                    ("TagWeights", nameof(StringRanking.TagWeights)),
                    ("Rivals", nameof(StringRanking.Rivals)),
                ],
                [typeof(TaskKind)] =
                [
                    ("Pairs", nameof(TaskKind.Pairs)),
                    ("Entailment", nameof(TaskKind.Entailment)),
                    ("Truth", nameof(TaskKind.Truth)),
                    ("Analysis", nameof(TaskKind.Analysis)),
                    ("Transitions", nameof(TaskKind.Transitions)),
                    ("Relations", nameof(TaskKind.Relations)),
                    ("Questions", nameof(TaskKind.Questions)),
                ],
                [typeof(TeacherResult)] =
                [
                    ("Learner", nameof(TeacherResult.Learner)),
                    ("Model", nameof(TeacherResult.Model)),
                    ("HasConverged", nameof(TeacherResult.HasConverged)),
                ],
                [typeof(TextMode)] =
                [
                    ("Verbatim", nameof(TextMode.Verbatim)),
                    ("English", nameof(TextMode.LegacyEnglish)),
                    ("Characters", nameof(TextMode.Characters)),
                    ("Terms", nameof(TextMode.Terms)),
                    ("Punctuation", nameof(TextMode.Punctuation)),
                    ("Runs", nameof(TextMode.Runs)),
                    ("CasedSentences", nameof(TextMode.CasedSentences)),
                    ("Sentences", nameof(TextMode.Sentences)),
                    ("English5", nameof(TextMode.English)),
                ],
                [typeof(Token)] = [("MapsTo", nameof(Token.MapsTo)), ("True", nameof(Token.True)), ("False", nameof(Token.False))],
                [typeof(Tokenisation)] =
                [
                    ("Input", nameof(Tokenisation.Input)),
                    ("Output", nameof(Tokenisation.Output)),
                    ("IsExact", nameof(Tokenisation.IsExact)),
                    ("Columns", nameof(Tokenisation.Columns)),
                ],
                [typeof(Weights)] =
                [
                    ("Features", nameof(Weights.Features)),
                    ("Values", nameof(Weights.Values)),
                    ("Marks", nameof(Weights.Marks)),
                    ("Forms", nameof(Weights.Forms)),
                ],
                [typeof(Claim)] =
                [
                    ("Finding", nameof(Claim.Finding)),
                    ("Topic", nameof(Claim.Topic)),
                    ("Goal", nameof(Claim.Goal)),
                    ("Provable", nameof(Claim.Provable)),
                    ("Assumptions", nameof(Claim.Assumptions)),
                ],
                [typeof(Dataset)] =
                [
                    ("IdLimit", nameof(Dataset.IdLimit)),
                    ("Examples", nameof(Dataset.Examples)),
                    ("Questions", nameof(Dataset.Questions)),
                    ("Unguided", nameof(Dataset.Unguided)),
                ],
                [typeof(Finding)] =
                [
                    ("Example", nameof(Finding.Example)),
                    ("Question", nameof(Finding.Question)),
                    ("Kind", nameof(Finding.Kind)),
                    ("Support", nameof(Finding.Support)),
                    ("IsTooLarge", nameof(Finding.IsTooLarge)),
                    ("Rival", nameof(Finding.Rival)),
                ],
                [typeof(FindingKind)] =
                [
                    ("Contradicted", nameof(FindingKind.Contradicted)),
                    ("Unexplained", nameof(FindingKind.Unexplained)),
                    ("Memorised", nameof(FindingKind.Memorised)),
                    ("CutOff", nameof(FindingKind.CutOff)),
                ],
                [typeof(FingerprintSalt)] =
                [
                    ("BeforeData", nameof(FingerprintSalt.BeforeData)),
                    ("AfterData", nameof(FingerprintSalt.AfterData)),
                ],
                [typeof(Overlap)] =
                [
                    ("Shared", nameof(Overlap.Shared)),
                    ("Given", nameof(Overlap.Given)),
                    ("Expected", nameof(Overlap.Expected)),
                ],
                [typeof(Phase)] =
                [
                    ("Propose", nameof(Phase.Propose)),
                    ("Abstract", nameof(Phase.Abstract)),
                    ("Prune", nameof(Phase.Prune)),
                    ("Rank", nameof(Phase.Rank)),
                    ("Learn", nameof(Phase.Learn)),
                    ("Check", nameof(Phase.Check)),
                    ("Validate", nameof(Phase.Validate)),
                    ("Finish", nameof(Phase.Finish)),
                ],
                [typeof(Review)] = [("Counts", nameof(Review.Counts)), ("Findings", nameof(Review.Findings))],
                [typeof(Rivalries)] = [("All", nameof(Rivalries.All))],
                [typeof(Rivalry)] = [("Finding", nameof(Rivalry.Finding)), ("Example", nameof(Rivalry.Example))],
                [typeof(RuleSet)] =
                [
                    ("Rules", nameof(RuleSet.Rules)),
                    ("Precedence", nameof(RuleSet.Precedence)),
                    ("Declarations", nameof(RuleSet.Declarations)),
                    ("Weights", nameof(RuleSet.Weights)),
                    ("Strings", nameof(RuleSet.Strings)),
                ],
                [typeof(RunSpec)] =
                [
                    ("Name", nameof(RunSpec.Name)),
                    ("Learner", nameof(RunSpec.Learner)),
                    ("Settings", nameof(RunSpec.Settings)),
                    ("Training", nameof(RunSpec.Training)),
                    ("Validation", nameof(RunSpec.Validation)),
                    ("Fingerprint", nameof(RunSpec.Fingerprint)),
                    ("SubmittedAt", nameof(RunSpec.SubmittedAt)),
                    ("SecondsReading", nameof(RunSpec.SecondsReading)),
                    ("Background", nameof(RunSpec.Background)),
                    ("Folds", nameof(RunSpec.Folds)),
                    ("HeldOut", nameof(RunSpec.HeldOut)),
                    ("Quoting", nameof(RunSpec.Quoting)),
                    ("Salt", nameof(RunSpec.Salt)),
                ],
                [typeof(Score)] =
                [
                    ("ByDepth", nameof(Score.ByDepth)),
                    ("CutOff", nameof(Score.CutOff)),
                    ("Cutoffs", nameof(Score.Cutoffs)),
                    ("Overlap", nameof(Score.Overlap)),
                    ("Measures", nameof(Score.Measures)),
                ],
                [typeof(ScoringPass)] = [("BlocksDone", nameof(ScoringPass.BlocksDone)), ("Verdict", nameof(ScoringPass.Verdict))],
                [typeof(StopReason)] =
                [
                    ("FixedPoint", nameof(StopReason.FixedPoint)),
                    ("Stalled", nameof(StopReason.Stalled)),
                    ("EpochLimit", nameof(StopReason.EpochLimit)),
                    ("TimeLimit", nameof(StopReason.TimeLimit)),
                    ("Succeeded", nameof(StopReason.Succeeded)),
                    ("TrialLimit", nameof(StopReason.TrialLimit)),
                ],
                [typeof(SubproblemOutcome)] =
                [
                    ("Rules", nameof(SubproblemOutcome.Rules)),
                    ("Symbols", nameof(SubproblemOutcome.Symbols)),
                    ("Training", nameof(SubproblemOutcome.Training)),
                    ("Share", nameof(SubproblemOutcome.Share)),
                    ("Validation", nameof(SubproblemOutcome.Validation)),
                ],
                [typeof(SubproblemProgress)] =
                [
                    ("Sample", nameof(SubproblemProgress.Sample)),
                    ("TrainingPass", nameof(SubproblemProgress.TrainingPass)),
                    ("Candidates", nameof(SubproblemProgress.Candidates)),
                    ("ValidationPass", nameof(SubproblemProgress.ValidationPass)),
                    ("Outcome", nameof(SubproblemProgress.Outcome)),
                    ("Epoch", nameof(SubproblemProgress.Epoch)),
                    ("Phase", nameof(SubproblemProgress.Phase)),
                    ("Converged", nameof(SubproblemProgress.Converged)),
                    ("IsFinished", nameof(SubproblemProgress.IsFinished)),
                ],
                [typeof(SubproblemResult)] =
                [
                    ("Rules", nameof(SubproblemResult.Rules)),
                    ("Declarations", nameof(SubproblemResult.Declarations)),
                    ("Candidates", nameof(SubproblemResult.Candidates)),
                    ("Notes", nameof(SubproblemResult.Notes)),
                ],
                [typeof(Tally)] = [("Total", nameof(Tally.Total)), ("Correct", nameof(Tally.Correct))],
                [typeof(Verdict)] =
                [
                    ("Score", nameof(Verdict.Score)),
                    ("Examples", nameof(Verdict.Examples)),
                    ("Unproved", nameof(Verdict.Unproved)),
                    ("WronglyProved", nameof(Verdict.WronglyProved)),
                    ("Disputed", nameof(Verdict.Disputed)),
                    ("WrongBits", nameof(Verdict.WrongBits)),
                    ("Uses", nameof(Verdict.Uses)),
                ],
                [typeof(Cutoffs)] =
                [
                    ("None", nameof(Cutoffs.None)),
                    ("Depth", nameof(Cutoffs.Depth)),
                    ("Sentences", nameof(Cutoffs.Sentences)),
                    ("SentenceLength", nameof(Cutoffs.SentenceLength)),
                    ("Work", nameof(Cutoffs.Work)),
                    ("UnboundVariable", nameof(Cutoffs.UnboundVariable)),
                    ("InputLength", nameof(Cutoffs.InputLength)),
                    ("ExceptionCycle", nameof(Cutoffs.ExceptionCycle)),
                ],
                [typeof(ProverKind)] = [("Forward", nameof(ProverKind.Forward)), ("Backward", nameof(ProverKind.Backward))],
            },
        };
}
