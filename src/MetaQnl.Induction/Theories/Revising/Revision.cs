using System.Text.Json.Serialization;
using MetaQnl.Language;

namespace MetaQnl.Induction;

/// <summary>A change to a model. The added rules take the place of the first removed one, and otherwise go first.</summary>
internal sealed record Revision(Rule[] Removed, Rule[] Added)
{
    public static Revision None => new([], []);

    [JsonIgnore]
    public bool AddsException => Array.Exists(Added, rule => rule.Tokens.Contains(TheorySymbols.Unless));

    public static Revision Adding(params Rule[] rules) => new([], rules);

    public static Revision Replacing(Rule rule, params Rule[] rules) => new([rule], rules);

    public bool Equals(Revision? other) => other is not null && Removed.SequenceEqual(other.Removed) && Added.SequenceEqual(other.Added);

    public override int GetHashCode() => (int)Removed.Concat(Added).Aggregate(0UL, (key, rule) => Phrases.Mix(key, rule.Key));

    /// <summary>The revised rules, or null if a rule to be removed is gone already.</summary>
    public Rule[]? ApplyTo(Rule[] rules)
    {
        if (!Removed.All(rules.Contains))
        {
            return null;
        }

        int place = Removed.Length == 0 ? 0 : Array.IndexOf(rules, Removed[0]);
        return [.. rules.Take(place).Except(Removed).Concat(Inventions.Renamed(Added, rules)).Union(rules.Except(Removed))];
    }
}
