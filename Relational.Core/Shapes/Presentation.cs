using System.Globalization;
using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Shapes;

/// <summary>Binds the variables of a shape, and estimates how wide it prints.</summary>
internal sealed class Presentation(Terms terms, Scope scope)
{
    private const int Letters = 26;
    private const int MadeUpNameWidth = 6;
    private const int Widest = 1 << 24;

    private readonly Dictionary<Term, int> widths = [];
    private readonly Dictionary<Term, Term> general = [];

    /// <summary>
    /// Binds the free variables, separately in each component of data and once for all of a function.
    /// </summary>
    public Term Generalise(Term type)
    {
        if (!type.Has(Contents.TypeVariable))
        {
            return type;
        }

        if (type.Size <= Budgets.ShapeWidth && (type.Kind is Kind.Tag or Kind.Pair or Kind.Field
            || (type.Kind == Kind.Intersection && type[0].Kind == Kind.Field)))
        {
            return terms.Map(type, Generalise);
        }

        return general.TryGetValue(type, out var known) ? known : general[type] = Quantified(type);
    }

    // A record that is updated is named for what it is, and what is asked of it stands as a bound.
    private Term Quantified(Term type)
    {
        var parts = type.Subterms(Contents.Variable);
        var variables = parts.FindAll(part => part.Head is Numbered);
        var updated =
            parts.Where(part => part.Kind == Kind.Image).Select(update => update[1][0]).Intersect(variables).ToList();
        var bounded = parts.FindAll(part => part.Kind == Kind.Intersection && updated.Contains(part[0]));
        var names = updated.Zip(Names(from: 'R')).ToList();
        names.AddRange(variables.Except(updated).Zip(Names().Except(names.Select(each => each.Second).ToList())));
        var bounds = bounded.ConvertAll(part => new Bound(part[0], terms.Intersection(part.Arguments.AsSpan(1))));
        return terms.Quantify(
            Kind.All, names, bounds, terms.Replace(type, bounded.ToDictionary(part => part, part => part[0])));
    }

    /// <summary>Names for variables, unlike those of the aliases.</summary>
    public IEnumerable<string> Names(char from = 'A') => Enumerable.Range(from - 'A', int.MaxValue - Letters)
        .Select(index => $"{(char)('A' + (index % Letters))}{(index < Letters ? "" : index / Letters)}")
        .Where(name => scope.FindType(name) is null);

    public bool Fits(Term type) => WidthOf(type) <= Budgets.ShapeWidth;

    public int WidthOf(Term type)
    {
        if (type.Number is { } number)
        {
            return number.ToString(CultureInfo.InvariantCulture).Length;
        }

        var isLarge = type.Size > Budgets.UnsharedReplacement;
        if (isLarge && widths.TryGetValue(type, out var known))
        {
            return known;
        }

        var parts = 0L;
        foreach (var part in type.Arguments)
        {
            parts += WidthOf(part) + (IsBracketed(type, part) ? 2 : 0);
        }

        var width = (int)Math.Min(Widest, Measure(type, parts));
        return isLarge ? widths[type] = width : width;
    }

    private static bool IsTag(Term type, string name) => type.Head is Label { Kind: Kind.Tag } tag && tag.Text == name;

    private static bool IsBracketed(Term whole, Term part) => whole.Kind switch
    {
        Kind.Tag or Kind.Intersection => part.Kind is Kind.Union or Kind.Intersection or Kind.Arrow or Kind.All,
        Kind.Union => part.Kind is Kind.Arrow or Kind.All,
        Kind.Arrow => whole[0] == part && part.Kind is Kind.Union or Kind.Intersection or Kind.Arrow or Kind.All,
        _ => false,
    };

    private static bool IsListing(Term type) =>
        IsTag(type, Notation.Nil) || (IsTag(type, Notation.Cons) && type[0].Kind == Kind.Pair && IsListing(type[0][1]));

    private long Measure(Term type, long parts) => type.Head switch
    {
        _ when IsTag(type, Notation.Nil) => parts + 1,
        _ when IsTag(type, Notation.Text) && type.IsOwnType => parts / 4,
        { Kind: Kind.Image } => WidthOf(type[1][0]) + " with ".Length,
        _ when IsListing(type) => parts - 2,
        Label label => label.Text.Length + parts + (type.Kind == Kind.Field ? 4 : 3),
        TypeDefinition definition =>
            (definition.Alias?.Name.Length ?? MadeUpNameWidth) + parts + (2 * definition.Arity),
        Quantification binder => "ALL[] ".Length + (2 * binder.Variables.Length) + WidthOf(binder.Body),
        { Kind: Kind.Pair } => parts + (type[1].Kind == Kind.Pair ? 2 : 4),
        { Kind: Kind.Arrow } => parts + " -> ".Length,
        { Kind: Kind.Union or Kind.Intersection } =>
            parts + ((type.Arguments.Length - 1) * (type[0].Kind == Kind.Field ? 0 : 3)),
        { Kind: Kind.Not } => parts + "TOP ".Length,
        { Kind: Kind.Top or Kind.Bottom } => "TOP".Length,
        _ => parts + 1,
    };
}
