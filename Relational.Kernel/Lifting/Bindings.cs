using Relational.Language;

namespace Relational.Kernel;

/// <summary>The typing environment: the type that later code sees for each top-level name.</summary>
/// <param name="simplify">Works out as much of a lifted value as is known.</param>
/// <param name="readAssumed">Gives the value for an <c>assume</c> of this name and type.</param>
internal sealed class Bindings(
    Terms terms,
    TypeLifter types,
    Func<Term, Term> simplify,
    Func<string, Term, Term> readAssumed
)
{
    private readonly Dictionary<Global, Term> values = [];
    private readonly Dictionary<Global, Lifted> liftings = [];

    /// <summary>The definition as one value: exact, or opaque if it has an annotation (Rule 4.2.10).</summary>
    public Term ValueOf(Global definition) =>
        values.TryGetValue(definition, out var value) ? value : values[definition] = NewValue(definition);

    /// <summary>The exact type of a valid <c>let</c>, whatever its annotation.</summary>
    public Term Simplified(Global definition) => simplify(Lift(definition).Value);

    public Term? AnnotationOf(Global definition) => definition.DeclaredType is { } type ? types.Lift(type) : null;

    /// <summary>The body of a valid <c>let</c>, lifted.</summary>
    public Lifted Lift(Global definition) =>
        liftings.TryGetValue(definition, out var lifted)
            ? lifted
            : liftings[definition] = LifterFor(definition).Lift(definition.Body!);

    public Lifter LifterFor(Global definition) => new(terms, types, definition.DisplayName, ValueOf);

    private Term NewValue(Global definition)
    {
        if (definition.IsInvalid)
        {
            return terms.Opaque(definition.DisplayName, terms.Top);
        }

        if (definition is IImportable { Archived: { } archived })
        {
            return terms.Archive.Read(archived);
        }

        if (AnnotationOf(definition) is not { } annotation)
        {
            return Simplified(definition);
        }

        if (definition.Body is null)
        {
            return readAssumed(definition.DisplayName, annotation);
        }

        return annotation.IsValue ? annotation : terms.Opaque(definition.DisplayName, annotation);
    }
}
