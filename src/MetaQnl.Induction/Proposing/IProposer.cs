using MetaQnl.Language;
using MetaQnl.Proving;

namespace MetaQnl.Induction;

/// <summary>Suggests concrete steps that might prove a goal. Most may be wrong: pruning keeps only what generalises.</summary>
internal interface IProposer
{
    /// <param name="reasoner">The current model, for building on what has been learned.</param>
    IEnumerable<Rule> Propose(Example example, Goal goal, Reasoner reasoner);

    bool DependsOnModel(Goal goal) => true;

    static IProposer Of(ProposerKind kind, Phrasebook phrasebook) =>
        kind switch
        {
            ProposerKind.Compositional => new CompositionalProposer(phrasebook),
            ProposerKind.Exhaustive => new ExhaustiveProposer(phrasebook),
            _ => new GivenProposer(new ExhaustiveProposer(phrasebook)),
        };
}
