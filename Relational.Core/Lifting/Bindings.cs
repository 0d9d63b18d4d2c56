using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Lifting;

/// <summary>The typing environment: the type that later code sees for each top-level name.</summary>
/// <param name="simplify">Works out as much of a lifted value as is known.</param>
/// <param name="readAssumed">Gives the value for an <c>assume</c> of this name and type.</param>
internal sealed class Bindings(
    Terms terms,
    TypeReader types,
    Func<Term, Term> simplify,
    Func<string, Term, Term> readAssumed
)
{
    private readonly Dictionary<Definition, Term> values = [];
    private readonly Dictionary<Definition, Lifted> liftings = [];

    /// <summary>The definition as one value: exact, or opaque if it has an annotation (Rule 4.2.10).</summary>
    public Term ValueOf(Definition definition)
    {
        if (!values.TryGetValue(definition, out var value))
        {
            var name = definition.Name.Text;
            values[definition] = value = definition switch
            {
                { IsInvalid: true } => terms.Opaque(name, terms.Top),
                { Archived: { } archived } => terms.Archive.Read(archived),
                { Annotation: null } => Simplified(definition),
                { Value: null } => readAssumed(name, AnnotationOf(definition)!),
                _ => AnnotationOf(definition) is { IsValue: true } single
                    ? single
                    : terms.Opaque(name, AnnotationOf(definition)!),
            };
        }

        return value;
    }

    /// <summary>The exact type of a valid <c>let</c>, whatever its annotation.</summary>
    public Term Simplified(Definition definition) => simplify(Lift(definition).Value);

    public Term? AnnotationOf(Definition definition) =>
        definition.Annotation is { } annotation ? types.Read(annotation, definition.Scope) : null;

    /// <summary>The body of a valid <c>let</c>, lifted.</summary>
    public Lifted Lift(Definition definition) =>
        liftings.TryGetValue(definition, out var lifted)
            ? lifted
            : liftings[definition] = LifterFor(definition).Lift(definition.Value!);

    public Lifter LifterFor(Definition definition) =>
        new(
            terms,
            definition.Name.Text,
            name => ValueOf(definition.Scope.FindValue(name)!),
            annotation => types.Read(annotation, definition.Scope)
        );
}
