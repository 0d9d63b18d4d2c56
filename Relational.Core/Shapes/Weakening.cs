using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>Takes the relations out of a declared type roughly.</summary>
internal sealed class Weakening(Terms terms)
{
    private readonly Dictionary<(Term, bool), Term> done = [];

    /// <summary>It has a variable that stands for one value.</summary>
    public static bool IsRelational(Term type) => type.Has(Contents.Exists) || HasValueVariable(type, []);

    /// <summary>A type without relations that holds every value of this one.</summary>
    public Term Above(Term type) => Approximate(type, isAbove: true);

    private static bool HasValueVariable(Term type, HashSet<Symbol> seen) => type.Subterms(Contents.All).Exists(part =>
        seen.Add(part.Head) && part.Head switch
        {
            TypeDefinition definition => HasValueVariable(definition.Body, seen),
            Quantification binder =>
                binder.Variables.Any(variable => variable.IsValue) || HasValueVariable(binder.Body, seen),
            _ => false,
        });

    private Term Approximate(Term type, bool isAbove)
    {
        if (done.TryGetValue((type, isAbove), out var known) || !IsRelational(type))
        {
            return known ?? type;
        }

        // A recursive mention is approximated by the end of the lattice.
        var extreme = done[(type, isAbove)] = isAbove ? terms.Top : terms.Bottom;
        return done[(type, isAbove)] = type.Head switch
        {
            TypeDefinition => Approximate(terms.Unfold(type), isAbove),
            Quantification binder when isAbove && binder.Kind == Kind.All =>
                Above(InstanceAtBounds(terms, type) ?? terms.Top),
            Quantification => extreme,
            _ => terms.Build(type.Head, [.. type.Arguments.Select((part, index) =>
                Approximate(part, isAbove != (type.Kind == Kind.Not || (type.Kind == Kind.Arrow && index == 0))))]),
        };
    }

    /// <summary>
    /// The body of an <c>ALL</c> with its bounds for each variable; null unless they are about it alone.
    /// </summary>
    public static Term? InstanceAtBounds(Terms terms, Term type)
    {
        var opened = terms.Open(type);
        var bounds = opened.Constraints.ToLookup(bound => bound.Lower, bound => bound.Upper);
        var isPlain = opened.Variables.All(variable => !variable.IsValue)
            && opened.Constraints.All(
                bound => opened.Variables.Contains(bound.Lower) && !opened.Variables.Any(bound.Upper.Contains));
        return isPlain
            ? terms.Replace(opened.Body,
                opened.Variables.ToDictionary(variable => variable, variable => terms.Intersection(bounds[variable])))
            : null;
    }
}
