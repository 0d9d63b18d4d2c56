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

        return terms.Quantify(Kind.All, [.. Terms.FreeVariables(type).Zip(Names())], [], type);
    }

    /// <summary>Names for variables, unlike those of the aliases.</summary>
    public IEnumerable<string> Names() => Enumerable.Range(0, int.MaxValue)
        .Select(index => $"{(char)('A' + (index % Letters))}{(index < Letters ? "" : index / Letters)}")
        .Where(name => scope.FindType(name) is null);

    public bool Fits(Term type) => WidthOf(type) <= Budgets.ShapeWidth;

    public int WidthOf(Term type)
    {
        if (!widths.TryGetValue(type, out var width))
        {
            var parts = type.Arguments.Sum(part => (long)WidthOf(part) + (IsBracketed(type, part) ? 2 : 0));
            widths[type] = width = (int)Math.Min(Widest, Measure(type, parts));
        }

        return width;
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
        _ when IsTag(type, Notation.Zero) || IsTag(type, Notation.Nil) => parts + 1,
        _ when IsTag(type, Notation.Succ) && type.IsValue && parts <= 2 => parts,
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
