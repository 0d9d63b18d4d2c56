using Relational.Language;

namespace Relational.Kernel;

/// <summary>The typing environment: the type that later code sees for each top-level name.</summary>
internal sealed class Bindings
{
    private readonly Terms terms;
    private readonly TypeLifter types;
    private readonly Context context;
    private readonly long allowance;
    private readonly Func<string, Term, Term> readAssumed;
    private readonly Dictionary<Global, Term> values = [];
    private readonly Dictionary<Global, Term> annotations = [];
    private readonly Dictionary<Global, Lifted> liftings = [];

    /// <param name="allowance">The steps for working out the value of one definition.</param>
    /// <param name="readAssumed">Gives the value for an <c>assume</c> of this name and type.</param>
    public Bindings(Terms terms, TypeLifter types, Meter meter, long allowance, Func<string, Term, Term> readAssumed)
    {
        this.terms = terms;
        this.types = types;
        this.allowance = allowance;
        this.readAssumed = readAssumed;
        context = new Context(terms, meter);
        types.ValueOf = ValueOf;
    }

    public TypeLifter Types => types;

    /// <summary>A definition with a body stands for its exact value, even if it has an annotation.</summary>
    public bool SeesThroughAnnotations { get; init; }

    /// <summary>The definition as one value: exact, or opaque if it has an annotation (Rule 4.2.10).</summary>
    public Term ValueOf(Global definition) =>
        values.TryGetValue(definition, out var value) ? value : values[definition] = NewValue(definition);

    /// <summary>The exact type of a valid <c>let</c>, whatever its annotation.</summary>
    public Term Simplified(Global definition) => Simplify(Lift(definition).Value);

    /// <summary>It is lifted once, since each lifting makes new functions of its conditions.</summary>
    public Term? AnnotationOf(Global definition)
    {
        if (!annotations.TryGetValue(definition, out var annotation) && definition.DeclaredType is { } type)
        {
            annotations[definition] = annotation = types.Lift(type);
        }

        return annotation;
    }

    /// <summary>The body of a valid <c>let</c>, lifted.</summary>
    public Lifted Lift(Global definition) =>
        liftings.TryGetValue(definition, out var lifted)
            ? lifted
            : liftings[definition] = new Lifter(terms, types, definition.DisplayName).Lift(definition.Body!);

    // A value that is never returned has no type but BOT, and no later definition is ever evaluated.
    private Term Simplify(Term value) =>
        context.Meter.Within(allowance, () => new Normaliser(context, new Congruence(context)).Normalise(value), value)
        ?? terms.Opaque("never", terms.Bottom);

    private Term NewValue(Global definition)
    {
        if (definition.IsInvalid)
        {
            return terms.Opaque(definition.DisplayName, terms.Top);
        }

        if (definition is IImportable importable && types.EntryOf(importable) is { } archived)
        {
            return terms.Archive.Read(archived);
        }

        if (AnnotationOf(definition) is not { } annotation || (SeesThroughAnnotations && definition.Body is not null))
        {
            return Simplified(definition);
        }

        if (definition.Body is null)
        {
            return Simplify(readAssumed(definition.DisplayName, annotation));
        }

        return annotation.IsValue ? annotation : terms.Opaque(definition.DisplayName, annotation);
    }
}
