using System.Numerics;
using Relational.Direct;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Shapes;

/// <summary>
/// The integers in a shape. The guesser knows only that arithmetic takes and gives them; ranges come from here.
/// </summary>
internal sealed class IntegerShapes(Context context, TypeLifter types, Descriptions descriptions, Templates templates)
{
    private readonly Terms terms = context.Terms;

    private Term All => field ??= Named(terms.Integers);

    private Term Naturals => field ??= Named(terms.Range(0, null));

    private Term NonZero => field ??= terms.Difference(All, terms.Numeral(0));

    /// <summary>
    /// A union with its integers written as ranges. Those that only count upward for ever stay as tags.
    /// </summary>
    public Term Gathered(Term union)
    {
        if (union.Kind != Kind.Union || !Array.Exists(union.Arguments, MayBeInteger))
        {
            return union;
        }

        var members = Array.FindAll(
            union.Arguments, member => MayBeInteger(member) && context.Regular.Structure.Shows(member, terms.Integers));
        var set = context.Regular.Integers.AtMost(terms.Union(members));
        var hasRange = Array.Exists(members, member => member.Head is RangeDefinition);
        if (members.Length < 2 || set.Pieces.Any(piece => piece.Period > 1)
            || (set.Hull is ({ Sign: >= 0 }, null) && !hasRange))
        {
            return union;
        }

        var ranges = set.Pieces is [{ Low: null, High: { } below }, { Low: { } above, High: null }]
            ? [terms.Difference(All, terms.Range(below + 1, above - 1))]
            : set.Pieces.SelectMany(piece => Spelled(piece.Low, piece.High));
        return terms.Union([.. ranges, .. union.Arguments.Except(members)]);
    }

    /// <summary>The same with zero let in, since a test may keep it from the division that does not take it.</summary>
    public Term WithZero(Term type) =>
        type.Has(Contents.Negation)
            ? terms.Replace(type, new Dictionary<Term, Term> { [NonZero] = All }, Contents.Negation)
            : type;

    /// <summary>The type with the ranges that interval arithmetic finds for its results.</summary>
    /// <param name="shapes">Proved types of other functions.</param>
    public Term WithRanges(Term value, Term type, IReadOnlyDictionary<Term, Term> shapes)
    {
        if (!type.Contains(All) && !type.Contains(Naturals))
        {
            return type;
        }

        var calls = new DirectCalls(context, shapes);
        calls.Start(value);
        return context.Meter.Within(Budgets.DirectSteps, () => Narrowed(type, value, calls), type);
    }

    /// <summary>
    /// The type with <c>Nat</c> for some <c>Int</c> in its results, or null if there are not so many.
    /// </summary>
    /// <param name="place">Which one, from the left; null for all of them.</param>
    public Term? WithNaturals(Term type, int? place)
    {
        var count = 0;
        var narrowed = Visit(type);
        return narrowed == type ? null : narrowed;

        Term Visit(Term part)
        {
            if (part == All)
            {
                return place is null || count++ == place ? Naturals : part;
            }

            if (!part.Contains(All)
                || (part.Has(Contents.Primitive | Contents.Negation) && part.Kind == Kind.Intersection))
            {
                return part;
            }

            return part.Kind == Kind.Arrow ? terms.Arrow(part[0], Visit(part[1])) : terms.Map(part, Visit);
        }
    }

    private bool MayBeInteger(Term type) =>
        type.Head == terms.Zero || type.Head == terms.Succ || type.Head == terms.Negative
            || type.Head is RangeDefinition;

    private Term[] Spelled(BigInteger? low, BigInteger? high) =>
        high - low == 1 ? [terms.Numeral(low!.Value), terms.Numeral(high!.Value)] : [Named(terms.Range(low, high))];

    private Term Named(Term range)
    {
        if (range.Head is RangeDefinition && templates.NameOf(descriptions.Of(range)) is { Arguments: [] } naming)
        {
            return terms.Make(naming.Template.Definition);
        }

        return range == terms.Integers ? terms.Make(types.DefinitionOf(Predeclared.Scope.FindType("Int")!)) : range;
    }

    private Term Narrowed(Term type, Term found, DirectCalls calls)
    {
        context.Meter.Spend();
        if (type == All || type == Naturals)
        {
            // A number that was counted up with tags is not shown as a range for starting above zero.
            var hull = context.Regular.Integers.AtMost(found).Intersect(context.Regular.Integers.AtMost(type)).Hull;
            return hull is var (low, high) && (type == All || high is not null) ? Named(terms.Range(low, high)) : type;
        }

        switch (type.Kind)
        {
            case Kind.Arrow:
                return calls.ResultOf(found, type[0], expected: null) is { } result
                    ? terms.Arrow(type[0], Narrowed(type[1], result, calls))
                    : type;
            case Kind.Union:
            case Kind.Intersection when !type.Has(Contents.Primitive | Contents.Negation):
                return terms.Map(type, member => Narrowed(member, found, calls));
            case Kind.Tag or Kind.Pair or Kind.Field when !type.IsValue:
                var parts = type.Arguments.Select(
                    (part, index) => Narrowed(part, terms.PartUnder(found, type.Head, index), calls));
                return terms.Make(type.Head, [.. parts]);
            default:
                return type;
        }
    }
}
