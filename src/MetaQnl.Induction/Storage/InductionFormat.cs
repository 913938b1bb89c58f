using MetaQnl.Learning;
using MetaQnl.MaxSat;

namespace MetaQnl.Induction;

/// <summary>The stored names of MetaInduce's values.</summary>
internal static class InductionFormat
{
    public static StoredFormat Declared =>
        new(InductionJson.Default)
        {
            Converters =
            {
                new ProductionConverter(),
                new PackedConverter<FeatureCount>(),
                new PackedConverter<FillerCount>(),
                new PackedConverter<Link>(),
                new PackedConverter<LinkChance>(),
                new PackedConverter<LinkCount>(),
                new PackedConverter<ParameterChange>(),
                new PackedConverter<WordCount>(),
            },
            Tags =
            {
                ["induction-request"] = typeof(InductionRequest),
                ["induction-settings"] = typeof(InductionSettings),
                ["induction"] = typeof(InductionProgress),
            },
            Shapes =
            {
                [typeof(AbstractionKind)] =
                [
                    ("Frontier", nameof(AbstractionKind.Frontier)),
                    ("Exhaustive", nameof(AbstractionKind.Exhaustive)),
                ],
                [typeof(AlignmentPass)] =
                [
                    ("Reading", nameof(AlignmentPass.Reading)),
                    ("Chances", nameof(AlignmentPass.Chances)),
                    ("Forms", nameof(AlignmentPass.Forms)),
                ],
                [typeof(ClauseCandidate)] =
                [
                    ("Rules", nameof(ClauseCandidate.Rules)),
                    ("Right", nameof(ClauseCandidate.Right)),
                    ("Wrong", nameof(ClauseCandidate.Wrong)),
                    ("Conditions", nameof(ClauseCandidate.Conditions)),
                ],
                [typeof(ClauseCandidates)] = [("All", nameof(ClauseCandidates.All))],
                [typeof(Contest)] = [("Outer", nameof(Contest.Outer)), ("Inner", nameof(Contest.Inner)), ("Kind", nameof(Contest.Kind))],
                [typeof(ContestKind)] =
                [
                    ("WonFromTheLeft", nameof(ContestKind.WonFromTheLeft)),
                    ("WonFromTheRight", nameof(ContestKind.WonFromTheRight)),
                    ("Won", nameof(ContestKind.Won)),
                    ("Nested", nameof(ContestKind.Nested)),
                ],
                [typeof(Contests)] = [("All", nameof(Contests.All))],
                [typeof(ProductionCount)] = [("Production", nameof(ProductionCount.Production)), ("Uses", nameof(ProductionCount.Uses))],
                [typeof(CountedGrammar)] =
                [
                    ("Productions", nameof(CountedGrammar.Productions)),
                    ("Skipped", nameof(CountedGrammar.Skipped)),
                    ("Nested", nameof(CountedGrammar.Nested)),
                    ("IsLoose", nameof(CountedGrammar.IsLoose)),
                    ("Examples", nameof(CountedGrammar.Examples)),
                ],
                [typeof(Coverage)] =
                [
                    ("Right", nameof(Coverage.Right)),
                    ("Wrong", nameof(Coverage.Wrong)),
                    ("Examples", nameof(Coverage.Examples)),
                    ("Bits", nameof(Coverage.Bits)),
                ],
                [typeof(CoveragePass)] = [("Pool", nameof(CoveragePass.Pool)), ("Forms", nameof(CoveragePass.Forms))],
                [typeof(Edge)] =
                [
                    ("Step", nameof(Edge.Step)),
                    ("Conclusion", nameof(Edge.Conclusion)),
                    ("Premises", nameof(Edge.Premises)),
                ],
                [typeof(Edit)] = [("Read", nameof(Edit.Read)), ("Written", nameof(Edit.Written))],
                [typeof(EditCount)] = [("Edit", nameof(EditCount.Edit)), ("Count", nameof(EditCount.Count))],
                [typeof(EditPass)] =
                [
                    ("Reading", nameof(EditPass.Reading)),
                    ("Chances", nameof(EditPass.Chances)),
                    ("Forms", nameof(EditPass.Forms)),
                ],
                [typeof(EpochRecord)] =
                [
                    ("Epoch", nameof(EpochRecord.Epoch)),
                    ("Rules", nameof(EpochRecord.Rules)),
                    ("Symbols", nameof(EpochRecord.Symbols)),
                    ("WorkingSet", nameof(EpochRecord.WorkingSet)),
                    ("Steps", nameof(EpochRecord.Steps)),
                    ("Solve", nameof(EpochRecord.Solve)),
                    ("Training", nameof(EpochRecord.Training)),
                    ("Share", nameof(EpochRecord.Share)),
                    ("Validation", nameof(EpochRecord.Validation)),
                    ("IsRevised", nameof(EpochRecord.IsRevised)),
                ],
                [typeof(EpochSample)] =
                [
                    ("Chosen", nameof(EpochSample.Chosen)),
                    ("Chunks", nameof(EpochSample.Chunks)),
                    ("AllChunks", nameof(EpochSample.AllChunks)),
                    ("Slices", nameof(EpochSample.Slices)),
                    ("Seed", nameof(EpochSample.Seed)),
                    ("Pieces", nameof(EpochSample.Pieces)),
                    ("TakesFirstOnly", nameof(EpochSample.TakesFirstOnly)),
                ],
                [typeof(EvidencePass)] =
                [
                    ("Grammar", nameof(EvidencePass.Grammar)),
                    ("Weights", nameof(EvidencePass.Weights)),
                    ("Forms", nameof(EvidencePass.Forms)),
                ],
                [typeof(FeaturePass)] =
                [
                    ("Links", nameof(FeaturePass.Links)),
                    ("Grammar", nameof(FeaturePass.Grammar)),
                    ("Forms", nameof(FeaturePass.Forms)),
                ],
                [typeof(GoalId)] = [("Example", nameof(GoalId.Example)), ("Index", nameof(GoalId.Index))],
                [typeof(GoalProofs)] =
                [
                    ("Id", nameof(GoalProofs.Id)),
                    ("Provable", nameof(GoalProofs.Provable)),
                    ("Goal", nameof(GoalProofs.Goal)),
                    ("IsAssumed", nameof(GoalProofs.IsAssumed)),
                    ("Edges", nameof(GoalProofs.Edges)),
                ],
                [typeof(InductionProgress)] =
                [
                    ("WorkingSet", nameof(InductionProgress.WorkingSet)),
                    ("Sweep", nameof(InductionProgress.Sweep)),
                    ("History", nameof(InductionProgress.History)),
                    ("Steps", nameof(InductionProgress.Steps)),
                    ("Unchanged", nameof(InductionProgress.Unchanged)),
                    ("LooseSince", nameof(InductionProgress.LooseSince)),
                    ("RevisesFrom", nameof(InductionProgress.RevisesFrom)),
                    ("IsUnlimited", nameof(InductionProgress.IsUnlimited)),
                    ("Solve", nameof(InductionProgress.Solve)),
                    ("Scoring", nameof(InductionProgress.Scoring)),
                    ("Result", nameof(InductionProgress.Result)),
                    ("Epoch", nameof(InductionProgress.Epoch)),
                    ("Phase", nameof(InductionProgress.Phase)),
                    ("Converged", nameof(InductionProgress.Converged)),
                    ("IsFinished", nameof(InductionProgress.IsFinished)),
                ],
                [typeof(InductionRequest)] =
                [
                    ("Settings", nameof(InductionRequest.Settings)),
                    ("FormerSettings", nameof(InductionRequest.FormerSettings)),
                    ("OpenText", nameof(InductionRequest.OpenText)),
                    ("HasOpenSentences", nameof(InductionRequest.HasOpenSentences)),
                ],
                [typeof(InductionSettings)] =
                [
                    ("Task", nameof(InductionSettings.Task)),
                    ("Text", nameof(InductionSettings.Text)),
                    ("Proposer", nameof(InductionSettings.Proposer)),
                    ("Solver", nameof(InductionSettings.Solver)),
                    ("LambdaProvable", nameof(InductionSettings.LambdaProvable)),
                    ("LambdaUnprovable", nameof(InductionSettings.LambdaUnprovable)),
                    ("MaxDepth", nameof(InductionSettings.MaxDepth)),
                    ("MaxFreeVariables", nameof(InductionSettings.MaxFreeVariables)),
                    ("Prover", nameof(InductionSettings.Prover)),
                    ("Abstraction", nameof(InductionSettings.Abstraction)),
                    ("SolverBudget", nameof(InductionSettings.SolverBudget)),
                    ("Seed", nameof(InductionSettings.Seed)),
                    ("TunesWeights", nameof(InductionSettings.TunesWeights)),
                    ("IgnoresProofs", nameof(InductionSettings.IgnoresProofs)),
                    ("Loss", nameof(InductionSettings.Loss)),
                    ("LearnsStrings", nameof(InductionSettings.LearnsStrings)),
                    ("OutputText", nameof(InductionSettings.OutputText)),
                    ("Columns", nameof(InductionSettings.Columns)),
                    ("Direction", nameof(InductionSettings.Direction)),
                    ("ChosenLimits", nameof(InductionSettings.ChosenLimits)),
                ],
                [typeof(LinkPass)] = [("Chances", nameof(LinkPass.Chances)), ("Forms", nameof(LinkPass.Forms))],
                [typeof(Links)] =
                [
                    ("Sure", nameof(Links.Sure)),
                    ("Words", nameof(Links.Words)),
                    ("Examples", nameof(Links.Examples)),
                    ("Forms", nameof(Links.Forms)),
                ],
                [typeof(LossKind)] = [("Rules", nameof(LossKind.Rules)), ("Length", nameof(LossKind.Length))],
                [typeof(NestingPass)] =
                [
                    ("Links", nameof(NestingPass.Links)),
                    ("Grammar", nameof(NestingPass.Grammar)),
                    ("Forms", nameof(NestingPass.Forms)),
                ],
                [typeof(Observation)] = [("Goals", nameof(Observation.Goals)), ("Steps", nameof(Observation.Steps))],
                [typeof(Parameters)] = [("Values", nameof(Parameters.Values)), ("Squares", nameof(Parameters.Squares))],
                [typeof(Pass)] = [("Forms", nameof(Pass.Forms))],
                [typeof(PassOrder)] =
                [
                    ("Pass", nameof(PassOrder.Pass)),
                    ("Phase", nameof(PassOrder.Phase)),
                    ("Sample", nameof(PassOrder.Sample)),
                ],
                [typeof(PassResult)] =
                [
                    ("Links", nameof(PassResult.Links)),
                    ("Proposals", nameof(PassResult.Proposals)),
                    ("Fillers", nameof(PassResult.Fillers)),
                    ("Features", nameof(PassResult.Features)),
                    ("Changes", nameof(PassResult.Changes)),
                    ("Mistakes", nameof(PassResult.Mistakes)),
                    ("Evidence", nameof(PassResult.Evidence)),
                    ("Strings", nameof(PassResult.Strings)),
                ],
                [typeof(PatternPool)] =
                [
                    ("Rules", nameof(PatternPool.Rules)),
                    ("Rivals", nameof(PatternPool.Rivals)),
                    ("Given", nameof(PatternPool.Given)),
                ],
                [typeof(PieceReading)] = [("Text", nameof(PieceReading.Text)), ("Column", nameof(PieceReading.Column))],
                [typeof(PieceWeightPass)] =
                [
                    ("Reading", nameof(PieceWeightPass.Reading)),
                    ("Chances", nameof(PieceWeightPass.Chances)),
                    ("Pieces", nameof(PieceWeightPass.Pieces)),
                    ("Vowels", nameof(PieceWeightPass.Vowels)),
                    ("Forms", nameof(PieceWeightPass.Forms)),
                ],
                [typeof(ProposePass)] =
                [
                    ("Links", nameof(ProposePass.Links)),
                    ("Grammar", nameof(ProposePass.Grammar)),
                    ("Forms", nameof(ProposePass.Forms)),
                ],
                [typeof(ProposerKind)] =
                [
                    ("Given", nameof(ProposerKind.Given)),
                    ("Compositional", nameof(ProposerKind.Compositional)),
                    ("Exhaustive", nameof(ProposerKind.Exhaustive)),
                    ("Linking", nameof(ProposerKind.Linking)),
                ],
                [typeof(RatedRevision)] = [("Revision", nameof(RatedRevision.Revision)), ("Rating", nameof(RatedRevision.Rating))],
                [typeof(RatedRevisions)] = [("All", nameof(RatedRevisions.All))],
                [typeof(RevisedRules)] =
                [
                    ("Rules", nameof(RevisedRules.Rules)),
                    ("Bits", nameof(RevisedRules.Bits)),
                    ("Mistakes", nameof(RevisedRules.Mistakes)),
                    ("WronglyProved", nameof(RevisedRules.WronglyProved)),
                    ("ReadsStatedRules", nameof(RevisedRules.ReadsStatedRules)),
                ],
                [typeof(Revision)] = [("Removed", nameof(Revision.Removed)), ("Added", nameof(Revision.Added))],
                [typeof(RuleBatch)] = [("All", nameof(RuleBatch.All))],
                [typeof(RuleDemand)] =
                [
                    ("Derivations", nameof(RuleDemand.Derivations)),
                    ("IsWanted", nameof(RuleDemand.IsWanted)),
                    ("Bits", nameof(RuleDemand.Bits)),
                    ("Exceptions", nameof(RuleDemand.Exceptions)),
                    ("ExceptionBits", nameof(RuleDemand.ExceptionBits)),
                ],
                [typeof(SampleOutcome)] =
                [
                    ("Revision", nameof(SampleOutcome.Revision)),
                    ("Bits", nameof(SampleOutcome.Bits)),
                    ("Wrong", nameof(SampleOutcome.Wrong)),
                    ("Goals", nameof(SampleOutcome.Goals)),
                ],
                [typeof(SamplePass)] = [("Forms", nameof(SamplePass.Forms))],
                [typeof(ScreenedSkeleton)] =
                [
                    ("Id", nameof(ScreenedSkeleton.Id)),
                    ("Target", nameof(ScreenedSkeleton.Target)),
                    ("HasNoPremise", nameof(ScreenedSkeleton.HasNoPremise)),
                    ("HasChain", nameof(ScreenedSkeleton.HasChain)),
                    ("Promise", nameof(ScreenedSkeleton.Promise)),
                ],
                [typeof(Screening)] = [("Skeletons", nameof(Screening.Skeletons))],
                [typeof(SeenStep)] = [("Step", nameof(SeenStep.Step)), ("IsGood", nameof(SeenStep.IsGood))],
                [typeof(SkeletonId)] = [("Size", nameof(SkeletonId.Size)), ("Index", nameof(SkeletonId.Index))],
                [typeof(SolveSummary)] =
                [
                    ("Candidates", nameof(SolveSummary.Candidates)),
                    ("Variables", nameof(SolveSummary.Variables)),
                    ("Clauses", nameof(SolveSummary.Clauses)),
                    ("Cost", nameof(SolveSummary.Cost)),
                    ("IsOptimal", nameof(SolveSummary.IsOptimal)),
                    ("Seconds", nameof(SolveSummary.Seconds)),
                    ("ShardSkew", nameof(SolveSummary.ShardSkew)),
                    ("Weight", nameof(SolveSummary.Weight)),
                ],
                [typeof(StringDraft)] =
                [
                    ("Patterns", nameof(StringDraft.Patterns)),
                    ("Representatives", nameof(StringDraft.Representatives)),
                    ("Sample", nameof(StringDraft.Sample)),
                    ("TemplatesRecur", nameof(StringDraft.TemplatesRecur)),
                    ("Column", nameof(StringDraft.Column)),
                    ("Chances", nameof(StringDraft.Chances)),
                    ("Pieces", nameof(StringDraft.Pieces)),
                    ("Vowels", nameof(StringDraft.Vowels)),
                    ("Contexts", nameof(StringDraft.Contexts)),
                    ("Tags", nameof(StringDraft.Tags)),
                ],
                [typeof(StringPassResult)] =
                [
                    ("Templates", nameof(StringPassResult.Templates)),
                    ("Sample", nameof(StringPassResult.Sample)),
                    ("Coverage", nameof(StringPassResult.Coverage)),
                    ("Edits", nameof(StringPassResult.Edits)),
                    ("Neighbours", nameof(StringPassResult.Neighbours)),
                    ("Contexts", nameof(StringPassResult.Contexts)),
                    ("Slices", nameof(StringPassResult.Slices)),
                    ("Tags", nameof(StringPassResult.Tags)),
                ],
                [typeof(SupportedRule)] = [("Rule", nameof(SupportedRule.Rule)), ("Support", nameof(SupportedRule.Support))],
                [typeof(Sweep)] =
                [
                    ("FirstBlock", nameof(Sweep.FirstBlock)),
                    ("BlocksDone", nameof(Sweep.BlocksDone)),
                    ("Verdict", nameof(Sweep.Verdict)),
                    ("Admitted", nameof(Sweep.Admitted)),
                    ("Overflowed", nameof(Sweep.Overflowed)),
                    ("Stride", nameof(Sweep.Stride)),
                    ("MistakesBeforePause", nameof(Sweep.MistakesBeforePause)),
                ],
                [typeof(TagPass)] = [("Forms", nameof(TagPass.Forms))],
                [typeof(TagRules)] =
                [
                    ("Rules", nameof(TagRules.Rules)),
                    ("Weights", nameof(TagRules.Weights)),
                    ("Exclusive", nameof(TagRules.Exclusive)),
                ],
                [typeof(TemplateCount)] =
                [
                    ("Rule", nameof(TemplateCount.Rule)),
                    ("Examples", nameof(TemplateCount.Examples)),
                    ("Example", nameof(TemplateCount.Example)),
                ],
                [typeof(TemplatePass)] = [("Known", nameof(TemplatePass.Known)), ("Forms", nameof(TemplatePass.Forms))],
                [typeof(TextPair)] = [("Input", nameof(TextPair.Input)), ("Output", nameof(TextPair.Output))],
                [typeof(TextWishes)] = [("Input", nameof(TextWishes.Input)), ("Output", nameof(TextWishes.Output))],
                [typeof(UsagePass)] =
                [
                    ("Links", nameof(UsagePass.Links)),
                    ("Grammar", nameof(UsagePass.Grammar)),
                    ("Forms", nameof(UsagePass.Forms)),
                ],
                [typeof(WeightPass)] =
                [
                    ("Links", nameof(WeightPass.Links)),
                    ("Grammar", nameof(WeightPass.Grammar)),
                    ("Features", nameof(WeightPass.Features)),
                    ("Parameters", nameof(WeightPass.Parameters)),
                    ("Forms", nameof(WeightPass.Forms)),
                ],
                [typeof(SolverKind)] = [("Z3", nameof(SolverKind.Z3)), ("CpSat", nameof(SolverKind.CpSat))],
            },
        };
}
