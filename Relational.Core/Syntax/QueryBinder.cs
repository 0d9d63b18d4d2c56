using System.Collections.Immutable;
using Relational.Diagnostics;

namespace Relational.Syntax;

/// <summary>
/// A name to solve for. It stands for one value if the lower type holds it in a tag, pair or field, or if a condition
/// mentions it.
/// </summary>
internal sealed record QueryUnknown(string Name, bool IsValue);

/// <summary>An inclusion to decide.</summary>
/// <param name="Unknowns">In the order of their first occurrence.</param>
/// <param name="IsInvalid">It has an error, or mentions an alias that has.</param>
internal sealed record BoundQuery(
    ImmutableArray<QueryUnknown> Unknowns, ImmutableArray<Diagnostic> Diagnostics, bool IsInvalid);

/// <summary>Binds the two sides of a <c>sub</c> query, in which an unbound name is an unknown.</summary>
internal static class QueryBinder
{
    public static BoundQuery Bind(
        TypeExpr lower, SourceText lowerSource, TypeExpr upper, SourceText upperSource, Scope scope) =>
        LargeStack.Run(() =>
        {
            var unknowns = Unknowns(lower, upper, scope);
            BindingContext[] sides = [new(lowerSource, scope), new(upperSource, scope)];
            new TypeBinder(sides[0]).Bind(lower, unknowns);
            new TypeBinder(sides[1]).Bind(upper, unknowns);
            return new BoundQuery(
                unknowns, [.. sides.SelectMany(side => side.Diagnostics)], sides.Any(side => side.IsInvalid));
        });

    public static ImmutableArray<QueryUnknown> Unknowns(TypeExpr lower, TypeExpr upper, Scope scope)
    {
        List<Occurrence> free = [.. Occurrences.In(lower), .. Occurrences.In(upper)];
        var values = TypeForms.NamesHeldAsValues(lower);
        values.UnionWith(free.Where(use => use.Node is NameExpr).Select(use => use.Name));
        return [.. free.Where(use => IsUnbound(use, scope))
            .Select(use => use.Name)
            .Distinct()
            .Select(name => new QueryUnknown(name, values.Contains(name)))];
    }

    private static bool IsUnbound(Occurrence use, Scope scope) => use.Node is NamedType named
        ? named.Arguments.IsEmpty && scope.FindType(use.Name) is null
        : scope.FindValue(use.Name) is null;
}
