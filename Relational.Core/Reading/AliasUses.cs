using Relational.Kernel;
using Relational.Types;

namespace Relational.Reading;

/// <summary>What the body of an alias does with its parameters and with its own name.</summary>
internal sealed class AliasUses
{
    private readonly Dictionary<(Symbol Head, int Argument), bool> shown = [];

    /// <summary>
    /// The tags that a recursive alias is called with, if it does nothing with itself but call it with a tag written
    /// out. That is how functions that call one another are printed.
    /// </summary>
    public static HashSet<Symbol>? TagsCalled(Term alias, Terms terms)
    {
        var (tags, seen) = (new HashSet<Symbol>(), new HashSet<Term>());
        return OnlyCalls(terms.Unfold(alias)) ? tags : null;

        bool OnlyCalls(Term type) =>
            type != alias
            && (
                !type.Contains(alias)
                || !seen.Add(type)
                || (
                    type.Head is Quantification && terms.Open(type) is var opened
                        ? opened.Constraints.All(IsFine) && OnlyCalls(opened.Body)
                        : type.Arguments.All(OnlyCalls)
                )
            );

        bool IsFine(Bound bound) =>
            bound.Lower == alias ? bound.Upper.Kind == Kind.Arrow && IsTagged(bound.Upper)
            : bound.Upper == alias ? bound.Lower.Kind == Kind.Pair && IsTagged(bound.Lower)
            : OnlyCalls(bound.Lower) && OnlyCalls(bound.Upper);

        bool IsTagged(Term call)
        {
            tags.Add(call[0].Head);
            return call[0].Kind == Kind.Tag && OnlyCalls(call);
        }
    }

    /// <summary>
    /// The type, or an alias in it, has a constraint on a function, is a recursive type with an arrow, or has an
    /// <c>ALL</c> that may be vacuous.
    /// </summary>
    public static bool LeavesRoomForReading(Term type, Terms terms)
    {
        var seen = new HashSet<Term>();
        return Search(type);

        bool Search(Term part) =>
            part.Has(Contents.Arrow | Contents.All)
            && seen.Add(part)
            && (part.Arguments.Any(Search) || SearchInside(part.Head));

        bool SearchInside(Symbol head) =>
            head switch
            {
                TypeDefinition alias => (alias.IsRecursive && alias.Body.Has(Contents.Arrow)) || Search(alias.Body),
                Quantification binder => MayBeVacuous(binder)
                    || binder.Constraints.Any(IsCall)
                    || binder.Parts().Any(Search),
                _ => false,
            };

        // An ALL whose constraints nothing meets holds every value, and not only functions.
        bool MayBeVacuous(Quantification binder) =>
            binder is { Kind: Kind.All, Constraints: [var first, ..] }
            && !(
                binder.IsRelationalArrow
                && first.Upper.Kind == Kind.Named
                && terms.UnfoldGuarded(first.Upper) is { Kind: Kind.Union } clauses
                && Array.Exists(clauses.Arguments, clause =>
                    clause is { Kind: Kind.Pair, IsValue: true, IsRegular: true } && !clause.Has(Contents.Slot)
                )
            );

        bool IsCall(Bound bound) => terms.Expand(bound.Upper).Kind == Kind.Arrow;
    }

    /// <summary>
    /// An argument of an alias or a binder stands somewhere outside the constraints, as a result does.
    /// </summary>
    public bool Shows(Symbol head, int argument)
    {
        if (!shown.TryGetValue((head, argument), out var shows))
        {
            // An alias that hands a parameter to itself shows it only if some other place does.
            shown[(head, argument)] = false;
            shown[(head, argument)] = shows = head switch
            {
                TypeDefinition definition => Shows(definition.Body, argument),
                Quantification { IsRelationalArrow: true } arrow => Shows(arrow.Constraints[0].Upper, argument),
                Quantification binder => Shows(binder.Body, argument)
                    || binder.Constraints.Any(bound => StandsIn(bound) && Shows(bound.Upper, argument)),
                _ => true,
            };
        }

        return shows;
    }

    // A variable below a parameter passes it on to a condition.
    private static bool StandsIn(Bound bound) => bound.Lower.Kind == Kind.Slot && bound.Upper.IsOneValue();

    private bool Shows(Term type, int slot) =>
        type.Kind == Kind.Slot
            ? type.Index == slot
            : type.Has(Contents.Slot)
                && type.Arguments.Index().Any(part => Shows(part.Item, slot) && Shows(type.Head, part.Index));
}
