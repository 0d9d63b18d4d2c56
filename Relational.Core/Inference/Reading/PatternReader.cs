using Relational.Types;

namespace Relational.Inference.Reading;

/// <summary>
/// Reads types as patterns: variables, <c>TOP</c>, unit, tags, pairs, fields, intersections and differences. What a
/// difference subtracts is a skeleton (a pattern that an arm could have, with no variables) or a union of such.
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
        InexactTypeException.ThrowUnless(pattern.Contents == Contents.None || SkeletonOf(pattern).Size <= Cutoffs.ReadSize);
        return patterns[type] = pattern;
    }

    public bool IsOneValue(Term pattern) => pattern.IsValue || pattern.Kind == Kind.TypeVariable
        || (pattern.IsConstructed && Array.TrueForAll(pattern.Arguments, IsOneValue));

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

    /// <summary>A skeleton that matches whatever either does.</summary>
    public Term Common(Term first, Term second)
    {
        if (first == second)
        {
            return first;
        }

        if (IsRecord(first) && IsRecord(second))
        {
            var others = FieldsOf(second).ToLookup(field => field.Head);
            return terms.Intersection(FieldsOf(first).SelectMany(field =>
                others[field.Head].Take(1).Select(other => terms.Make(field.Head, Common(field[0], other[0])))));
        }

        return first.Head == second.Head ? terms.Make(first.Head, [.. first.Arguments.Zip(second.Arguments, Common)]) : terms.Top;
    }

    /// <summary>The first skeleton plainly matches whatever the second does.</summary>
    public static bool Covers(Term general, Term special) =>
        general == special || general.Kind == Kind.Top
        || (general.Kind == Kind.Intersection ? Array.TrueForAll(general.Arguments, member => Covers(member, special))
            : special.Kind == Kind.Intersection ? Array.Exists(special.Arguments, member => Covers(general, member))
            : general.Head == special.Head && general.Contents != Contents.None
                && general.Arguments.Zip(special.Arguments).All(pair => Covers(pair.First, pair.Second)));

    /// <summary>The skeleton without its inner records: an arm cannot both bind a record and look into it.</summary>
    public Term WithoutInnerRecords(Term skeleton) => skeleton.IsValue ? skeleton : terms.Map(
        skeleton, part => IsRecord(part) && skeleton.Kind != Kind.Intersection ? terms.Top : WithoutInnerRecords(part));

    private static bool IsRecord(Term skeleton) => skeleton.Kind is Kind.Field or Kind.Intersection;

    private static Term[] FieldsOf(Term record) => record.Kind == Kind.Field ? [record] : record.Arguments;

    // A union keeps its nesting, since a chain of aliases would be quadratic if it were flattened.
    private Term ReadSubtracted(Term type)
    {
        if (!subtracted.TryGetValue(type, out var read))
        {
            var form = terms.Expand(type);
            read = form.Kind == Kind.Union ? terms.Make(Symbol.Union, [.. form.Arguments.Select(ReadSubtracted)]) : Read(form);
            InexactTypeException.ThrowUnless(read.Kind == Kind.Union || SkeletonOf(read) == read);
            subtracted[type] = read;
        }

        return read;
    }
}
