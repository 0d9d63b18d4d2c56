using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Language;
using Relational.Subtyping;
using Relational.Types;

namespace Relational.Inference;

/// <summary>Words a goal in the user's own names.</summary>
/// <param name="above">The wording of an earlier goal on the branch, whose names are kept.</param>
internal sealed class GoalText(Engine engine, Goal goal, GoalText? above = null)
{
    private readonly Dictionary<Term, string> names = new(above?.names ?? []);

    public ImmutableArray<string> Facts =>
        [
            .. goal
                .Facts.Where(fact => fact.Lower.Kind != Kind.Opaque || fact.Upper.IsValue)
                .Select(fact => Of(fact.Bound)),
        ];

    public string Claims =>
        string.Join(" and ", goal.Claims.Select(Of))
        + (
            Goal.SubtermsOf(goal.Claims, Kind.Open, Contents.Open) is { Count: > 0 } open
                ? $", for some {string.Join(", ", open.Select(Of))}"
                : ""
        );

    public string Sentence => Facts.IsEmpty ? Claims : $"{Claims}, given {string.Join(", ", Facts)}";

    /// <summary>What an earlier goal's variable has turned out to be, as an equation.</summary>
    public string? CaseOf(Term value) =>
        goal.Solved.TryGetValue(value, out var form) ? $"{Of(value)} = {Of(Resolved(form))}" : null;

    public string Of(Term term) => TermText.Of(engine.Automata.Types.WithAliases(term), NameOf);

    private Term Resolved(Term term) =>
        goal.Solved.TryGetValue(term, out var value) ? Resolved(value) : engine.Terms.Map(term, Resolved);

    private string Of(Bound bound) =>
        bound switch
        {
            { Upper.Kind: Kind.Safe } =>
                $"{Of(engine.Terms.Call(bound.Lower[0], bound.Lower[1]))} is safe",
            { Lower.Kind: Kind.Unit, Upper.Kind: Kind.Bottom } => "a contradiction",
            _ => $"{Of(bound.Lower)} {(bound.Upper.IsValue && bound.Lower.IsValue ? "=" : "<:")} {Of(bound.Upper)}",
        };

    private string NameOf(Term variable)
    {
        if (!names.TryGetValue(variable, out var name))
        {
            var stem = (goal.Names.GetValueOrDefault(variable) ?? StemFor(variable)).TrimEnd([.. "0123456789"]);
            names[variable] = name = Enumerable
                .Range(0, int.MaxValue)
                .Select(number => number == 0 ? stem : stem + number)
                .First(candidate => !names.ContainsValue(candidate));
        }

        return name;
    }

    // A part of a value that was split is named after the whole if it is of the same kind, and otherwise after its
    // kind.
    private string StemFor(Term variable)
    {
        var type = goal.Facts.FirstOrDefault(fact => fact.Lower == variable).Upper;
        var automaton = engine.Automata.AutomatonOf(type ?? engine.Terms.Top);
        var whole = goal
            .Solved.Where(entry => entry.Value.Contains(variable) && automaton.PartsUnder(entry.Value.Head) is not null)
            .Select(entry => names.GetValueOrDefault(entry.Key))
            .Order(StringComparer.Ordinal)
            .LastOrDefault();
        bool Has(string tag) => automaton.PartsUnder(engine.Terms.TagLabel(tag)) is not null;
        return whole
            ?? (
                variable.Kind == Kind.TypeVariable ? "T"
                : Has(Notation.Cons) ? "xs"
                : Has(Notation.Succ) ? "n"
                : type?.Kind == Kind.Arrow ? "f"
                : "x"
            );
    }
}
