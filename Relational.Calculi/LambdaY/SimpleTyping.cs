using Relational.Calculi.Intersection;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Calculi.LambdaY;

/// <summary>
/// Church-style simple typing and the refinement relation. A given variable has the simple type that its intersection
/// type refines; <c>TOP</c> refines them all and leaves a hole, which is why this unifies instead of comparing.
/// </summary>
internal sealed class SimpleTyping(Meter budget)
{
    private readonly Monotype ground = Monotype.Node("o");
    private readonly Dictionary<string, Monotype> given = [];
    private readonly List<Monotype> scope = [];

    public void Declare(string name, IscType type, SourceText source) =>
        RequireRefinement(type, given[name] = Monotype.Variable(), source);

    public Monotype Infer(IscTerm term, SourceText source)
    {
        switch (term)
        {
            case Free free:
                return given[free.Name];
            case Indexed bound:
                return scope[^(bound.Index + 1)];
            case Fixpoint fixpoint:
                var type = ShapeOf(fixpoint.Type);
                return Monotype.Arrow(Monotype.Arrow(type, type), type);
            case Lambda lambda:
                scope.Add(ShapeOf(lambda.Annotation!));
                var arrow = Monotype.Arrow(scope[^1], Infer(lambda.Body, source));
                scope.RemoveAt(scope.Count - 1);
                return arrow;
            default:
                return InferApplication((Applied)term, source);
        }
    }

    /// <summary>(base) a name refines o; (arr) an arrow refines an arrow; (nil), (cons) every member refines.</summary>
    public void RequireRefinement(IscType type, Monotype simple, SourceText source)
    {
        foreach (var part in type.Parts.Where(part => part.Head != Constructor.Top))
        {
            var pieces = Array.ConvertAll(part.Arguments, _ => Monotype.Variable());
            var wanted = pieces is [var domain, var result] ? Monotype.Arrow(domain, result) : ground;
            if (!Monotype.Unify(simple, wanted, budget))
            {
                var message = $"{part} does not refine the simple type {simple.Describe([])}";
                const string Note = "every name refines o, and an arrow refines an arrow";
                throw new CalculusException(DiagnosticCodes.NotARefinement, message, source, part.Span, Note);
            }

            foreach (var (argument, piece) in part.Arguments.Zip(pieces))
            {
                RequireRefinement(argument, piece, source);
            }
        }
    }

    private Monotype InferApplication(Applied application, SourceText source)
    {
        var (function, argument) = (Infer(application.Function, source), Infer(application.Argument, source));
        var result = Monotype.Variable();
        if (Monotype.Unify(function, Monotype.Arrow(argument, result), budget))
        {
            return result;
        }

        var names = new Dictionary<Monotype, string>();
        var message = $"a term of simple type {function.Describe(names)} "
            + $"cannot be applied to one of type {argument.Describe(names)}";
        throw new CalculusException(DiagnosticCodes.ShapeMismatch, message, source, application.Span);
    }

    private Monotype ShapeOf(SimpleType type) =>
        type is { Domain: { } domain, Result: { } result } ? Monotype.Arrow(ShapeOf(domain), ShapeOf(result)) : ground;
}
