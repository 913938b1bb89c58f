using MetaQnl.Language;
using MetaQnl.MaxSat;

namespace MetaQnl.Induction;

/// <summary>
/// Chooses the weight of a wrong goal where the data conflicts. A high weight memorises wrong labels, and a low one drops rare rules.
/// For each of a few weights it solves without a quarter of the working set, and counts the mistakes on that quarter. The held-back goals
/// are in the circuit already, so nothing has to be proved again.
/// </summary>
internal static class WeightTuning
{
    /// <summary>A wrong proof weighs this many missing ones, because a rule that is too general spoils what is built on it.</summary>
    public const double UnprovableFactor = 2;

    /// <summary>
    /// Under description length nothing is tuned: a wrong label costs about a third of a typical rule, and revision later weighs each rule
    /// by its own length.
    /// </summary>
    public const double WeightByLength = 0.32;

    /// <summary>One example in so many is held back.</summary>
    private const int HeldBackOneIn = 4;
    private const int MinDisputed = 8;
    private const double MinDisputedShare = 0.01;

    /// <summary>So many disputed examples in the whole data call for tuning, however small their share is.</summary>
    private const double ManyDisputed = 200;

    /// <summary>The weights in order of preference. Under the first, a rule has to explain four goals to pay for itself.</summary>
    private static readonly double[] Weights = [0.32, 0.64, InductionSettings.DefaultLambda, 0.08];

    /// <summary>Whether so many examples are disputed that a rule for each of them would swamp the model.</summary>
    /// <param name="disputed">The examples that the model contradicts, or cannot derive from their assumptions.</param>
    /// <param name="tried">The examples that the model was tried on.</param>
    /// <param name="share">The share of the data that those are.</param>
    public static bool IsCalledFor(long disputed, long tried, double share)
    {
        if (tried < InductionSettings.SmallData || disputed < MinDisputed)
        {
            return false;
        }

        return disputed >= MinDisputedShare * tried || disputed >= ManyDisputed * share;
    }

    /// <summary>All the goals of an example are held back together, and the same examples are in every epoch.</summary>
    public static bool HoldsBack(GoalId goal) => Phrases.Mix(0, (ulong)goal.Example) % HeldBackOneIn == 0;

    /// <summary>The circuit in which an unproved goal costs this weight.</summary>
    /// <param name="counted">A circuit whose demands have a weight of one for each goal.</param>
    public static Circuit Weighted(Circuit counted, double weight)
    {
        long unproved = (long)Math.Round(weight * LossEncoding.Unit);
        long wronglyProved = (long)Math.Round(weight * UnprovableFactor * LossEncoding.Unit);
        return counted with { Demands = Array.ConvertAll(counted.Demands, Weigh) };

        Demand Weigh(Demand demand) => demand with { Weight = demand.Weight * (demand.Wanted ? unproved : wronglyProved) };
    }

    /// <param name="counted">A circuit whose demands have a weight of one for each goal.</param>
    /// <param name="heldBack">The part of those demands that comes from the held-back examples.</param>
    /// <param name="solve">Returns the best candidates for a circuit.</param>
    public static double Choose(Circuit counted, Demand[] heldBack, Func<Circuit, int[]> solve)
    {
        Circuit training = counted with { Demands = Subtract(counted.Demands, heldBack) };
        Circuit test = counted with { ItemCost = 0, Demands = heldBack };
        double bestWeight = 0;
        long bestMistakes = long.MaxValue;
        foreach (double weight in Weights)
        {
            long mistakes = test.CostOf(solve(Weighted(training, weight)));

            // A later weight must be better by more than chance, which is about the square root of a count.
            if (mistakes + Math.Sqrt(mistakes + 1) < bestMistakes)
            {
                bestWeight = weight;
                bestMistakes = mistakes;
            }
        }

        return bestWeight;
    }

    private static Demand[] Subtract(Demand[] all, Demand[] part)
    {
        Dictionary<(int Node, bool Wanted), long> inPart = part.ToDictionary(
            demand => (demand.Node, demand.Wanted),
            demand => demand.Weight
        );
        var rest = new List<Demand>();
        foreach (Demand demand in all)
        {
            long weight = demand.Weight - inPart.GetValueOrDefault((demand.Node, demand.Wanted));
            if (weight > 0)
            {
                rest.Add(demand with { Weight = weight });
            }
        }

        return [.. rest];
    }
}
