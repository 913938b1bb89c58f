using MetaQnl.Language;
using MetaQnl.Learning;

namespace MetaQnl.Induction;

/// <summary>
/// Everything that limits MetaInduce's search for rules. Each limit has an option, and a run names those that it reached. Limits count
/// work and never time, so a search gives the same result everywhere.
/// </summary>
internal sealed class InductionLimits(LimitSet set)
{
    public LimitSet Set => set;

    // The size of a rule. Anti-unification cannot generalise a step with more premises than AntiUnification.MaxPremises.

    /// <summary>The sentence that states the conditions is a premise too, and so may be one that says what its subject is.</summary>
    public Limit Conditions { get; } =
        set.Define(
            "--max-conditions",
            3,
            "The most conditions of a rule that is learned without proofs. Revision has no limit unless this is given.",
            ceiling: InputLimits.MaxPremises - 2
        );

    public Limit PartsPerStep { get; } =
        set.Define(
            "--max-parts",
            3,
            "The most parts of an input whose outputs one rule combines, under --loss rules.",
            ceiling: AntiUnification.MaxPremises
        );

    public Limit LoosePremises { get; } =
        set.Define(
            "--max-loose-premises",
            3,
            "The most premises of a step that is guessed loosely, where no step accounts for every word.",
            ceiling: AntiUnification.MaxPremises
        );

    // Proving with an epoch's model. It is often too general and derives without end, so training searches far less than answering does.

    public Limit TrainingSentences { get; } =
        set.Define("--max-training-sentences", 20_000, "The most sentences in the search for one example's proofs, while training.");

    public Limit TrainingWork { get; } =
        set.Define("--max-training-work", 200_000, "The most work in that search, with a twentieth more for each assumption.");

    // Proposing steps for goals without proofs.
    public Limit DerivedFacts { get; } =
        set.Define("--max-derived-facts", 200, "The most derived sentences of an example that a guessed step can use as premises.");

    public Limit Subgoals { get; } =
        set.Define("--max-subgoals", 16, "The most sentences, with the goal itself, that steps are guessed for to prove one goal.");

    public Limit BackwardAttempts { get; } =
        set.Define("--max-backward-attempts", 2000, "The most attempts to apply the model's rules backwards from one goal.");

    public Limit StepsPerGoal { get; } = set.Define("--max-steps-per-goal", 6, "The most steps that are guessed for one goal or subgoal.");

    public Limit StepsPerSentence { get; } =
        set.Define("--max-steps-per-sentence", 2, "The most steps to one goal that are guessed from the same main sentence.");

    public Limit TilingTries { get; } =
        set.Define("--max-tiling-tries", 400, "The most tries to match other sentences to the words of one main sentence.");

    public Limit ExtraWords { get; } =
        set.Define("--max-extra-words", 2, "The most words by which two phrases of a guessed step can differ and still count as alike.");

    public Limit UnsharedWords { get; } =
        set.Define("--max-unshared-words", 3, "The most words of a condition that a guessed step can leave unmatched.");

    public Limit CheckedSteps { get; } =
        set.Define("--max-checked-steps", 2000, "The most of the model's steps in one example that are checked before they are built on.");

    public Limit TrustedProofSteps { get; } =
        set.Define("--max-trusted-steps", 16, "The most steps that are proposed, with further proofs, for a goal that the model derives.");

    public Limit LooseSteps { get; } = set.Define("--max-loose-steps", 12, "The most steps that are guessed loosely for one goal.");

    /// <summary>The ceiling lets the numbers of a step's premises fit into one 64-bit key.</summary>
    public Limit LooseFacts { get; } =
        set.Define("--max-loose-facts", 64, "The most sentences from which a loosely guessed step takes its premises.", ceiling: 4096);

    public Limit FactsToTryAll { get; } =
        set.Define("--max-facts-to-try-all", 8, "The most known sentences for which loose guessing tries every two of them as premises.");

    // Revising rules about assumptions under description length.

    public Limit SuggestingExamples { get; } =
        set.Define("--max-suggesting-examples", 400, "The most wrongly answered examples that suggest revisions in an epoch.");

    public Limit Revisions { get; } = set.Define("--max-revisions", 192, "The most suggested revisions that an epoch tries.");

    public Limit ClausePremises { get; } =
        set.Define(
            "--max-clause-premises",
            4,
            "The most sentences that a clause chains together, beside its further conditions.",
            ceiling: 8
        );

    public Limit Skeletons { get; } = set.Define("--max-skeletons", 400, "The most skeletons of one size that are screened.");

    public Limit SearchedSkeletons { get; } =
        set.Define("--max-searched-skeletons", 24, "The most skeletons that are narrowed to clauses in one round.");

    public Limit ClauseRows { get; } = set.Define("--max-clause-rows", 48_000, "The most instances of a skeleton on which it is narrowed.");

    public Limit ClauseWork { get; } =
        set.Define("--max-clause-work", 100_000_000, "The most instances that are scored while one skeleton is narrowed.");

    public Limit ClauseBeam { get; } = set.Define("--max-clause-beam", 4, "The most unfinished clauses that are narrowed further.");

    public Limit ClausesPerSkeleton { get; } =
        set.Define("--max-clauses-per-skeleton", 8, "The most clauses for one answer that a skeleton gives in one round.");

    // Proposing steps for pairs.

    /// <summary>It applies when the data is read, before there is a <see cref="Phrasebook"/>.</summary>
    public Limit PhrasebookPairs { get; } =
        set.Define("--max-known-pairs", 4096, "The most training pairs, from the shortest, that can be parts of longer ones.");

    public Limit PhrasesPerPair { get; } =
        set.Define("--max-phrases", 48, "The most phrases of one training pair that are divided into parts.");

    public Limit PartsPerPhrase { get; } =
        set.Define("--max-known-parts", 24, "The number of known parts of one phrase at which the search for more stops.");

    public Limit StepsPerPhrase { get; } =
        set.Define("--max-steps-per-phrase", 12, "The most steps for one phrase that come from its parts, and from the model's rules.");

    public Limit TranslatedInputLength { get; } =
        set.Define("--max-translated-length", 24, "The most words of an input whose parts the model is asked to translate.");

    public Limit InnerPhraseLength { get; } =
        set.Define("--max-inner-length", 6, "The most words of a phrase whose output is guessed from the longer inputs that hold it.");

    public Limit OuterPairLength { get; } =
        set.Define("--max-outer-length", 256, "The most tokens of a pair from which the outputs of its phrases are guessed.");

    public Limit OuterPairs { get; } =
        set.Define("--max-outer-pairs", 64, "The most pairs that are compared to guess the output of a phrase that they hold.");

    public Limit TiedOutputs { get; } =
        set.Define("--max-tied-outputs", 2, "The most equally good guesses at a phrase's output, beyond which none is used.");

    // The exhaustive proposer.
    public Limit ExhaustiveFacts { get; } =
        set.Define("--max-exhaustive-facts", 48, "The most sentences of an example that the exhaustive proposer tries as premises.");

    public Limit ExhaustiveGoals { get; } =
        set.Define("--max-exhaustive-goals", 20, "The most training goals that the exhaustive proposer tries as premises.");

    // Abstraction.
    public Limit GeneralisationsPerPair { get; } =
        set.Define("--max-generalisations", 3, "The most generalisations of two rules that become candidates.");

    public Limit AlignmentWork { get; } =
        set.Define(
            "--max-alignment-work",
            AlignmentBounds.Default.Work,
            "The most steps in anti-unifying two rules, for each way to pair their premises."
        );

    public Limit AlignmentGuesses { get; } =
        set.Define(
            "--max-alignment-guesses",
            AlignmentBounds.Default.Guesses,
            "The most places in a generalisation where two new variables stand side by side.",
            ceiling: InputLimits.MaxVariables
        );

    public Limit FreeLength { get; } =
        set.Define(
            "--max-free-length",
            AlignmentBounds.Default.FreeLength,
            "The most words that a generalisation replaces by a variable which occurs only once.",
            ceiling: AntiUnification.MaxSymbols
        );

    public Limit MergeAttempts { get; } =
        set.Define("--max-merge-attempts", 24, "The number of anti-unifications after which a group of steps is merged no further.");

    public Limit MergePartners { get; } =
        set.Define("--max-merge-partners", 3, "The most rules of its group that one step is anti-unified with.");

    public Limit NewRules { get; } =
        set.Define("--max-new-rules", 160, "The most newly merged rules of an epoch that are anti-unified with their neighbours.");

    public Limit SupportedCandidates { get; } =
        set.Define("--max-supported-candidates", 96, "The most candidates, from the best supported, that can be a rule's neighbours.");

    public Limit ModelNeighbours { get; } =
        set.Define("--max-model-neighbours", 16, "The most other rules of the model that one of its rules is anti-unified with.");

    public Limit OtherNeighbours { get; } =
        set.Define("--max-other-neighbours", 4, "The most neighbours of each other kind that a rule is anti-unified with.");

    public Limit Narrowings { get; } =
        set.Define("--max-narrowings", 2, "The most wrong steps of one rule that narrower rules are made to avoid in an epoch.");

    public Limit NarrowingSteps { get; } =
        set.Define("--max-narrowing-steps", 24, "The most right steps of a rule, from each shard, that narrower rules are made from.");

    // Pruning.

    /// <summary>One proof is enough to refute a model. More let one solve rule out more models, and make its problem larger.</summary>
    public Limit ProofSteps { get; } =
        set.Define("--max-proof-steps", 32, "The number of steps after which no more of the model's proofs of a goal are recorded.");

    public Limit RivalOutputs { get; } =
        set.Define("--max-rival-outputs", 16, "The most memorised outputs of one input, or wrong answers to a question, that are pruned.");

    // The decision list.
    public Limit AffixLength { get; } =
        set.Define("--max-affix-length", 20, "The most characters of a prefix or suffix in a rule of a decision list.");

    public Limit InfixLength { get; } =
        set.Define("--max-infix-length", 8, "The most characters of an infix in a rule of a decision list.");

    public Limit CircumfixStartLength { get; } =
        set.Define("--max-circumfix-start", 3, "The most characters of the prefix in a decision list's rule that also has a suffix.");

    public Limit CircumfixEndLength { get; } =
        set.Define("--max-circumfix-end", 4, "The most characters of the suffix in a decision list's rule that also has a prefix.");

    // Grammars, in the order of an epoch's steps.
    public Limit GrammarProposals { get; } =
        set.Define("--max-grammar-proposals", 2048, "The most grammar rules of several words that an epoch takes from the examples.");

    public Limit LexiconProposals { get; } =
        set.Define("--max-lexicon-proposals", 63_488, "The most grammar rules for single words that an epoch takes from the examples.");

    public Limit GrammarExceptions { get; } =
        set.Define(
            "--max-grammar-exceptions",
            24,
            "The most examples that keep a grammar rule of their own against the common rules, plus one for each that those cannot read."
        );

    public Limit TriageWork { get; } =
        set.Define(
            "--max-grammar-triage-work",
            100_000,
            "The most parsing steps to find out whether the common grammar rules make one example's own rule needless."
        );

    public Limit SplitLength { get; } =
        set.Define(
            "--max-split-length",
            63,
            "The most words and slots in the input of a grammar rule that is split into smaller rules.",
            ceiling: SplitFinder.MaxInputLength
        );

    public Limit Splits { get; } = set.Define("--max-splits", 2000, "The most ways to split one example into a rule and its parts.");

    public Limit GrammarClasses { get; } =
        set.Define("--max-grammar-classes", 64, "The most classes of phrases that a grammar invents.", ceiling: ClassInduction.SymbolCount);

    public Limit GrammarOperators { get; } =
        set.Define(
            "--max-grammar-operators",
            64,
            "The most rules that start or end with a slot in a grammar whose unseen precedences are inferred from the seen ones."
        );

    public Limit GrammarWeights { get; } =
        set.Define("--max-grammar-weights", 100_000, "The most weights of a grammar, though each rule and each word keeps its own.");

    public Limit GrammarNeighbourhood { get; } =
        set.Define("--max-grammar-neighbourhood", 400, "The most grammar rules that the solver chooses among at one time.");

    // String rules: patterns, then pieces, then tags.
    public Limit StringTemplates { get; } =
        set.Define("--max-string-templates", 4096, "The most templates of string rules that an epoch takes from the examples.");

    public Limit TemplateCells { get; } =
        set.Define(
            "--max-template-cells",
            1 << 20,
            "The most runs of an input times runs of its output that are compared to find the example's template.",
            ceiling: 1 << 24
        );

    public Limit PatternSample { get; } =
        set.Define("--max-pattern-sample", 1024, "The most examples on which an epoch searches for general string patterns.");

    public Limit PatternWork { get; } =
        set.Define("--max-pattern-work", 16_000_000, "The most matches that an epoch tries in its search for string patterns.");

    public Limit PatternSeedWork { get; } =
        set.Define(
            "--max-pattern-seed-work",
            600_000,
            "The most matches that the search for string patterns tries from one example, for each number of tables."
        );

    public Limit PatternSeedLength { get; } =
        set.Define(
            "--max-pattern-seed-length",
            400,
            "The most characters on either side of an example that a search for string patterns starts from.",
            ceiling: 1024
        );

    public Limit PatternFailures { get; } =
        set.Define("--max-pattern-failures", 4, "The most examples in a row that may give no string pattern before the search ends.");

    public Limit PatternFailuresWithTemplates { get; } =
        set.Define(
            "--max-pattern-failures-with-templates",
            2,
            "The most examples in a row that may give no string pattern where templates recur, as they do in logs."
        );

    public Limit PatternExplanations { get; } =
        set.Define(
            "--max-pattern-explanations",
            8,
            "The most ways to build one example's output from its input that string patterns are searched for.",
            ceiling: 256
        );

    public Limit PatternTables { get; } =
        set.Define("--max-pattern-tables", 4, "The most tables that one string pattern looks up.", ceiling: InputLimits.MaxVariables / 2);

    public Limit PatternComparisons { get; } =
        set.Define(
            "--max-pattern-comparisons",
            12,
            "The most other examples that a string pattern is matched against while it is built.",
            ceiling: 1024
        );

    public Limit PatternAnchorLength { get; } =
        set.Define(
            "--max-pattern-anchor-length",
            3,
            "The most parts of a string pattern that together say where the variable before them ends.",
            ceiling: 4
        );

    public Limit PatternBeam { get; } =
        set.Define(
            "--max-pattern-beam",
            16,
            "The most unfinished string patterns that go on from one place and fit equally many examples."
        );

    public Limit PatternBeamLevels { get; } =
        set.Define(
            "--max-pattern-beam-levels",
            2,
            "The most different numbers of fitted examples among the unfinished string patterns that go on from one place."
        );

    public Limit PatternVariants { get; } =
        set.Define("--max-pattern-variants", 2, "The most unfinished string patterns that go on if they match the same text.");

    public Limit PatternCandidates { get; } =
        set.Define("--max-pattern-candidates", 12, "The most string patterns from one example that are tried on the whole sample.");

    public Limit PatternNarrowings { get; } =
        set.Define("--max-pattern-narrowings", 3, "The most times that a string pattern is narrowed to rid it of wrong answers.");

    public Limit PatternRivals { get; } =
        set.Define("--max-pattern-rivals", 4, "The most rivals that are kept beside a string pattern, to warn of ambiguous inputs.");

    public Limit PieceTokens { get; } =
        set.Define("--max-piece-tokens", 256, "The most tokens on either side of an example that pieces are learned from.", ceiling: 2048);

    public Limit PieceTemplates { get; } =
        set.Define("--max-piece-templates", 1024, "The most templates from which pieces are learned for inputs that match no pattern.");

    public Limit Pieces { get; } = set.Define("--max-pieces", 20_000, "The most string rules that rewrite or insert a single token.");

    public Limit InsertingPieces { get; } =
        set.Define("--max-inserting-pieces", 200, "The most string rules that insert a token without reading one.");

    public Limit TagAffixLength { get; } =
        set.Define("--max-tag-affix-length", 8, "The most characters of a prefix or suffix in a weighted rule for a tag.", ceiling: 64);

    public Limit TagInfixLength { get; } =
        set.Define("--max-tag-infix-length", 5, "The most characters of an infix in a weighted rule for a tag.", ceiling: 64);
}
