using System.Collections.Immutable;
using Relational.Subtyping;
using Relational.Types;

namespace Relational.Inference;

/// <summary>Words a goal in the user's own names.</summary>
/// <param name="above">The wording of an earlier goal on the branch, whose names are kept.</param>
internal sealed class GoalText(Goal goal, GoalText? above = null)
{
    private readonly Dictionary<Term, string> names = new(above?.names ?? []);

    public ImmutableArray<string> Facts => [.. goal.Facts.Where(fact => fact.Lower.Kind != Kind.Opaque || fact.Upper.IsValue).Select(fact => Of(fact.Bound))];

    public string Claims => string.Join(" and ", goal.Claims.Select(Of))
        + (Goal.SubtermsOf(goal.Claims, Kind.Open, Contents.Open) is { Count: > 0 } open ? $", for some {string.Join(", ", open.Select(Of))}" : "");

    public string Sentence => Facts.IsEmpty ? Claims : $"{Claims}, given {string.Join(", ", Facts)}";

    public string Of(Term term) => TermText.Of(term, NameOf);

    private string Of(Bound bound) => bound switch
    {
        { Upper.Kind: Kind.Safe } => $"{Of(bound.Lower[0])}{(bound.Lower[1].Kind == Kind.Pair ? Of(bound.Lower[1]) : $"({Of(bound.Lower[1])})")} is safe",
        { Lower.Kind: Kind.Unit, Upper.Kind: Kind.Bottom } => "a contradiction",
        _ => $"{Of(bound.Lower)} {(bound.Upper.IsValue && bound.Lower.IsValue ? "=" : "<:")} {Of(bound.Upper)}",
    };

    // A part of a value that was split is named after the whole.
    private string NameOf(Term variable)
    {
        if (!names.TryGetValue(variable, out var name))
        {
            var whole = goal.Solved.Where(entry => entry.Value.Contains(variable)).OrderBy(entry => entry.Key.Index).Select(entry => entry.Key);
            var stem = whole.Prepend(variable).Select(source => goal.Names.GetValueOrDefault(source) ?? names.GetValueOrDefault(source)).FirstOrDefault(found => found is not null)
                ?? (variable.Kind == Kind.TypeVariable ? "T" : "v");
            stem = stem.TrimEnd([.. "0123456789"]);
            names[variable] = name = Enumerable.Range(0, int.MaxValue).Select(number => number == 0 ? stem : stem + number).First(candidate => !names.ContainsValue(candidate));
        }

        return name;
    }
}
