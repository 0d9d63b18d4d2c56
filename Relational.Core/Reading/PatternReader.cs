using Relational.Kernel;
using Relational.Types;

namespace Relational.Reading;

/// <summary>
/// Reads types as patterns: variables, <c>TOP</c>, unit, tags, pairs, fields, intersections and differences. What a
/// difference subtracts is one of the <see cref="Skeletons"/>, or a union of them.
/// </summary>
internal sealed class PatternReader(Terms terms)
{
    private readonly Dictionary<Term, Term> patterns = [];
    private readonly Dictionary<Term, Term> subtracted = [];
    private readonly Dictionary<Term, Term> skeletons = [];

    public Term Read(Term type)
    {
        if (patterns.TryGetValue(type, out var pattern))
        {
            return pattern;
        }

        var form = terms.Expand(type);
        pattern = form.Kind switch
        {
            Kind.Top or Kind.Closed or Kind.TypeVariable => form,
            Kind.Unit or Kind.Tag or Kind.Pair or Kind.Field or Kind.Intersection => terms.Map(form, Read),
            Kind.Not => terms.Make(Symbol.Not, ReadSubtracted(form[0])),
            _ => throw new InexactTypeException(),
        };
        InexactTypeException.ThrowUnless(
            pattern.Contents == Contents.None || SkeletonOf(pattern).Size <= Budgets.ReadSize);
        return patterns[type] = pattern;
    }

    /// <summary>The most that one arm can test of a pattern.</summary>
    public Term SkeletonOf(Term pattern)
    {
        if (skeletons.TryGetValue(pattern, out var skeleton))
        {
            return skeleton;
        }

        skeleton = pattern.Kind is Kind.Unit or Kind.Tag or Kind.Pair or Kind.Field or Kind.Intersection
            ? terms.Map(pattern, SkeletonOf)
            : terms.Top;
        return skeletons[pattern] = skeleton.Kind == Kind.Intersection
            ? Array.Find(skeleton.Arguments, member => member.IsConstructed) ?? skeleton
            : skeleton;
    }

    // A union keeps its nesting, since a chain of aliases would be quadratic if it were flattened.
    private Term ReadSubtracted(Term type)
    {
        if (!subtracted.TryGetValue(type, out var read))
        {
            var form = terms.Expand(type);
            read = form.Kind == Kind.Union
                ? terms.Make(Symbol.Union, [.. form.Arguments.Select(ReadSubtracted)])
                : Read(form);
            InexactTypeException.ThrowUnless(read.Kind == Kind.Union || SkeletonOf(read) == read);
            subtracted[type] = read;
        }

        return read;
    }
}
