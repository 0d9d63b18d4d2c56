using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>A goal by itself, with its variables numbered in order so that equal ones have one key.</summary>
/// <param name="Instance">What its variables stood for in the goal that it was drawn from.</param>
internal sealed record Conjecture(Goal Statement, Term Key, ImmutableDictionary<Term, Term> Instance)
{
    /// <summary>Those of its facts that the goal does not have, as they stand for the goal's values.</summary>
    public ImmutableArray<Bound> Conditions { get; init; } = [];

    /// <summary>It says of a loop at any point what the goal says of it at the start.</summary>
    public bool IsRestatement { get; init; }

    /// <param name="origins">What some of the goal's variables stand for in turn.</param>
    public static Conjecture Of(Engine engine, Goal goal, IReadOnlyDictionary<Term, Term>? origins = null)
    {
        var terms = engine.Terms;
        var variables = goal.Subterms(Kind.Closed, Contents.Closed)
            .Concat(goal.Subterms(Kind.Open, Contents.Open))
            .ToList();
        var renaming = variables
            .Index()
            .ToDictionary(entry => entry.Item, entry => terms.Variable(entry.Item.Kind, entry.Index + 1));

        // Its own proof takes a function to be total where it may, and then the lemma serves for any function.
        Bound Renamed(Bound bound) => bound.Map(side => terms.WithoutTotality(terms.Replace(side, renaming)));
        var statement = new Goal(
            [
                .. goal
                    .Facts.Select(fact => new Fact(Renamed(fact.Bound)))
                    .OrderBy(fact => fact.Lower.Kind == Kind.Closed ? fact.Lower.Index : int.MaxValue)
                    .ThenBy(fact => !fact.Upper.IsRegular),
            ],
            [.. goal.Claims.Select(Renamed)]
        )
        {
            // Type variables keep their numbers, so later ones must not meet them.
            NextNumber = Math.Max(
                variables.Count + 1,
                goal.Bounds.Any(bound => bound.Has(Contents.TypeVariable)) ? goal.NextNumber : 0
            ),
            Declared = goal.Declared,
            Names = variables
                .Where(goal.Names.ContainsKey)
                .ToImmutableDictionary(variable => renaming[variable], variable => goal.Names[variable]),
        };
        return new Conjecture(
            statement,
            KeyOf(engine, statement),
            variables.ToImmutableDictionary(
                variable => renaming[variable],
                variable => origins?.GetValueOrDefault(variable) ?? variable
            )
        );
    }

    /// <summary>The key of a goal whose variables are numbered already.</summary>
    public static Term KeyOf(Engine engine, Goal statement) =>
        engine.Terms.Make(
            Symbol.Pair,
            [
                engine.Terms.Numeral(statement.Claims.Length),
                .. statement.Bounds.SelectMany(bound => new[] { bound.Lower, Canonical(engine, bound.Upper) }),
            ]
        );

    // An alias and the type of its automaton are often one set under two names.
    private static Term Canonical(Engine engine, Term type) =>
        type is { Kind: Kind.Named, IsRegular: true }
        && engine.Automata.Types.TypeOf(engine.Automata.AutomatonOf(type)) is var same
        && engine.Regular.IsSubtype(same, type)
            ? same
            : type;
}
