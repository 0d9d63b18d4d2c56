using System.Collections.Immutable;
using Relational.Diagnostics;

namespace Relational.Syntax;

/// <summary>A name to solve for. It stands for one value if the lower type holds it in a tag, pair or field.</summary>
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
        List<string> free = [];
        var bound = new LocalNames<Identifier>();
        CollectFree(lower, bound, free);
        CollectFree(upper, bound, free);
        var values = TypeForms.NamesHeldAsValues(lower);
        return [.. free.Distinct()
            .Where(name => scope.FindType(name) is null)
            .Select(name => new QueryUnknown(name, values.Contains(name)))];
    }

    private static void CollectFree(SyntaxNode node, LocalNames<Identifier> bound, List<string> free)
    {
        if (node is NamedType(var name, []) && !bound.Contains(name))
        {
            free.Add(name);
        }

        var mark = bound.Count;
        ImmutableArray<Identifier> variables = node switch
        {
            QuantifiedType quantified => quantified.Variables,
            FixpointType fixpoint => [fixpoint.Variable],
            _ => [],
        };
        foreach (var variable in variables)
        {
            bound.Add(variable.Text, variable, mark);
        }

        foreach (var child in node.Children())
        {
            CollectFree(child, bound, free);
        }

        bound.Truncate(mark);
    }
}
