using Relational.Diagnostics;
using Relational.Kernel;
using Relational.Search;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Inference;

/// <summary>
/// Proves that an annotated function returns on all of its domain, if the functions that it is given do. An annotation
/// does not say that, so this reads the code behind the annotations of the module.
/// </summary>
internal sealed class TotalityChecker(Engine engine, Prover prover, Func<string, Term, Term> readAssumed)
{
    private readonly Terms terms = engine.Terms;
    private readonly Bindings bindings = new(
        engine.Terms,
        new TypeLifter(engine.Terms),
        engine.Meter,
        prover.Budget.Claim,
        readAssumed
    )
    {
        SeesThroughAnnotations = true,
    };

    /// <summary>Null if it is proved, or the definition has no annotation.</summary>
    /// <param name="proved">Gets the theorems.</param>
    public Diagnostic? Check(Definition definition, List<Theorem> proved)
    {
        if (bindings.AnnotationOf(definition) is not { } annotation)
        {
            return null;
        }

        var value = bindings.Lift(definition).Value;
        Bound[] evaluated = value.Kind == Kind.Call ? [Goal.Return(terms, value, terms.Top)] : [];
        var goals = evaluated.Append(new Bound(value, Promised(annotation, []))).Select(claim => new Goal([], [claim]));
        bool IsProved(Goal goal)
        {
            var attempt = prover.ProveAtOnce(goal) ?? prover.ProveByInvariants(goal);
            proved.AddRange(attempt is null ? [] : [attempt.Theorem]);
            return attempt is not null;
        }

        if (goals.All(IsProved))
        {
            return null;
        }

        var message = $"{definition.Name.Text} is not proved to return on every input of its annotation";
        return Diagnostic.Error(
            DiagnosticCodes.TerminationUnproved,
            message,
            definition.Source,
            definition.Name.Span
        ) with
        {
            Notes =
            [
                "no size or integer was found that each of its recursive calls lowers, or it may call fail or a function that is known only by its type",
            ],
        };
    }

    // Each arrow of the type, as one whose functions return. What they return is the annotation's own business.
    private Term Promised(Term type, HashSet<Term> above)
    {
        switch (type.Kind)
        {
            case Kind.Named when type.Has(Contents.Arrow) && above.Add(type):
                var body = Promised(terms.Unfold(type), above);
                above.Remove(type);
                return body;
            case Kind.Arrow:
                return terms.Make(Symbol.TotalArrow, Given(type[0]), Promised(type[1], above));
            case Kind.Intersection or Kind.Pair or Kind.Field when type.Has(Contents.Arrow):
                return terms.Map(type, part => Promised(part, above));
            case Kind.All:
                var (variables, constraints, inner) = terms.Open(type);
                return terms.Quantify(
                    Kind.All,
                    [.. variables.Select(each => (each, "x"))],
                    [.. constraints.Select(each => each with { Upper = Given(each.Upper) })],
                    Promised(inner, above)
                );
            default:
                return terms.Top;
        }
    }

    private Term Given(Term type) =>
        terms.Expand(type) switch
        {
            { Kind: Kind.Arrow } arrow => terms.Make(Symbol.TotalArrow, arrow[0], Given(arrow[1])),
            { Kind: Kind.Pair or Kind.Field or Kind.Intersection } parts when parts.Has(Contents.Arrow) => terms.Map(
                parts,
                Given
            ),
            _ => type,
        };
}
