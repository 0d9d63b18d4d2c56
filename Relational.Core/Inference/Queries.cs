using System.Collections.Immutable;
using Relational.Describing;
using Relational.Kernel;
using Relational.Language;
using Relational.Printing;
using Relational.Reading;
using Relational.Refutation;
using Relational.Search;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Inference;

/// <summary>Answers <c>sub</c> queries.</summary>
internal sealed class Queries(
    Engine engine,
    TypeLifter types,
    Prover prover,
    TypePrinter printer,
    Scope scope,
    CheckOptions options,
    CancellationToken cancellation
)
{
    private readonly Terms terms = engine.Terms;

    public SubtypingAnswer Decide(TypeExpr lower, TypeExpr upper, int maxSolutions)
    {
        var unknowns = QueryBinder
            .Unknowns(lower, upper, scope)
            .Index()
            .ToImmutableDictionary(
                entry => entry.Item.Name,
                entry => terms.Variable(entry.Item.IsValue ? Kind.Open : Kind.TypeVariable, entry.Index + 1)
            );
        var lowering = new TypeLowering(scope);
        var free = unknowns.ToImmutableDictionary(
            entry => lowering.Declare(entry.Key, entry.Value.IsValue ? VariableSort.Value : VariableSort.Type).Local,
            entry => entry.Value
        );
        var query = new Bound(types.Lift(lowering.Lower(lower), free), types.Lift(lowering.Lower(upper), free));
        if (unknowns.IsEmpty)
        {
            var (status, witness) = Decide(query, prover.Budget.Claim);
            var counterexample =
                status == Inclusion.Holds ? null
                : witness is not null ? printer.Print(engine.Terms.Spell(witness, UnusedName(lower, upper)))
                : null;
            if (options.SeeksCounterexamples && status != Inclusion.Holds && witness is null)
            {
                var found = Refuter.FindOutside(
                    lower,
                    upper,
                    scope,
                    options,
                    status == Inclusion.Fails ? Effort.Quick : Effort.Thorough,
                    cancellation
                );
                (status, counterexample) = (found is null ? status : Inclusion.Fails, found?.SubjectType);
            }

            return new SubtypingAnswer(status, [], status != Inclusion.Unknown, counterexample);
        }

        var variables = unknowns.Values.OrderBy(variable => variable.Index).ToList();
        var (solutions, isComplete) = new UnknownSolver(engine, prover, bound =>
            Decide(bound, prover.Budget.Claim / 8).Status
        ).Solve(query, variables, maxSolutions);
        return new SubtypingAnswer(
            solutions.Count > 0 ? Inclusion.Holds
                : isComplete ? Inclusion.Fails
                : Inclusion.Unknown,
            [
                .. solutions
                    .Take(maxSolutions)
                    .Select(solution =>
                        unknowns.ToImmutableSortedDictionary(
                            entry => entry.Key,
                            entry => printer.Print(solution[entry.Value]),
                            StringComparer.Ordinal
                        )
                    ),
            ],
            isComplete && solutions.Count <= maxSolutions,
            null
        );
    }

    // A lower type that spells out a function stands for any such function, where that reading adds nothing to it.
    private Attempt? ProveOfExactFunction(Bound query, long allowance)
    {
        if (
            !query.Lower.Has(Contents.Arrow)
            || ExactTypeReader.ReadsMoreThanItSays(query.Lower, terms, types, engine.CallGraph)
            || new ExactTypeReader(terms, types, engine.CallGraph).Read("f", query.Lower)
                is not { Kind: Kind.Closure } function
        )
        {
            return null;
        }

        var goal = new Goal([], [query with { Lower = function }]);
        return prover.ProveAtOnce(goal) ?? prover.Prove(goal, allowance) as Attempt.Proved;
    }

    // A name that occurs neither in the query nor in the aliases that it may use.
    private string UnusedName(TypeExpr lower, TypeExpr upper)
    {
        var text =
            string.Concat(scope.Types.Select(alias => alias.Source).Distinct().Select(source => source.Text))
            + SyntaxPrinter.Print(lower)
            + SyntaxPrinter.Print(upper);
        return Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? "other" : $"other{number}")
            .First(name => !text.Contains(name, StringComparison.Ordinal));
    }

    private (Inclusion Status, Term? Witness) Decide(Bound query, long allowance)
    {
        if (!query.Has(Contents.Irregular))
        {
            // This always ends, but it may take exponential time, so it has a budget too.
            return engine.Meter.Within(
                4 * allowance,
                () =>
                    engine.Regular.Witness(terms.Difference(query.Lower, query.Upper)) is { } witness
                        ? (Inclusion.Fails, witness)
                        : (Inclusion.Holds, (Term?)null),
                (Inclusion.Unknown, null)
            );
        }

        var goal = new Goal([], [query]);
        return (
            prover.ProveAtOnce(goal) ?? ProveOfExactFunction(query, allowance / 2) ?? prover.Prove(goal, allowance)
        ) switch
        {
            Attempt.Proved => (Inclusion.Holds, null),
            Attempt.Refuted => (Inclusion.Fails, query.Lower.IsValue ? query.Lower : null),
            _ => (Inclusion.Unknown, null),
        };
    }
}
