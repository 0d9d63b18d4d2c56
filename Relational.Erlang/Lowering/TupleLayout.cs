using Relational.Language;
using static Relational.Erlang.Forms;

namespace Relational.Erlang;

/// <summary>Builds and takes apart tuples.</summary>
/// <param name="wanted">Is told of each size and leading atom that is met.</param>
internal sealed class TupleLayout(ValueLayout layout, ValueLayout wanted)
{
    /// <summary>The name of a value that is known to be an atom.</summary>
    public static string? AtomIn(Expression value, Knowledge known) =>
        known.Head(value) switch
        {
            Expression.Tag(var name, _) when Tags.IsBoolean(name) => name,
            Expression.Tag(Tags.Atom, var inner) when known.Head(inner) is Expression.Tag(var name, _) => Tags.AtomOf(
                name
            ),
            _ => null,
        };

    public Expression Build(Expression[] items, Knowledge known, WithValue next)
    {
        wanted.AddTuple(items.Length, items.Length > 0 ? AtomIn(items[0], known) : null);
        if (!layout.Arities.Contains(items.Length))
        {
            return next(Tag(Tags.AnyTuple, List(items)), known);
        }

        var tag = Tags.Tuple(items.Length);
        var leads = layout.LeadsOf(items.Length);
        if (leads.Count == 0)
        {
            return next(Tag(tag, items), known);
        }

        Expression Inner(int place, Knowledge now) =>
            place == leads.Count
                ? Tag(Tags.Unled, now.Resolve(items))
                : now.IfAtom(
                    items[0],
                    leads[place],
                    then => Tag(Tags.OfAtom(leads[place]), then.Resolve(items[1..])),
                    then => Inner(place + 1, then)
                );
        var inner = Inner(0, known);
        return inner is Expression.Tag
            ? next(Tag(tag, inner), known)
            : Let(inner, chosen => next(Tag(tag, chosen), known));
    }

    /// <summary>Tests for a tuple of this size, and gives its items.</summary>
    /// <param name="lead">An atom that the caller will test the first item for, so that others may be refused.</param>
    public Expression IfSize(Expression value, int arity, string? lead, Knowledge known, WithParts yes, Onward no)
    {
        wanted.AddTuple(arity);
        if (!layout.Arities.Contains(arity))
        {
            return known.IfTag(value, Tags.AnyTuple, (items, then) => IfLength(items, arity, then, yes, no), no);
        }

        var leads = layout.LeadsOf(arity);
        if (leads.Count == 0)
        {
            return known.IfTag(value, Tags.Tuple(arity), arity, yes, no);
        }

        Expression Inside(Expression inner, Knowledge then) =>
            lead switch
            {
                null => Items(inner, arity, then, yes),
                _ when leads.Contains(lead) => then.IfTag(
                    inner,
                    Tags.OfAtom(lead),
                    arity - 1,
                    (rest, now) => yes([Atom(lead), .. rest], now),
                    no
                ),
                _ => then.IfTag(inner, Tags.Unled, arity, yes, no),
            };
        return known.IfTag(value, Tags.Tuple(arity), Inside, no);
    }

    /// <summary>Tests for a tuple of any size.</summary>
    /// <param name="sized">For each size that has a tag.</param>
    /// <param name="other">For any other size; it is given the list of the items.</param>
    public Expression IfAny(Expression value, Knowledge known, WithParts sized, WithValue other, Onward no)
    {
        var arities = layout.Arities.ToList();
        Expression From(int place, Knowledge now) =>
            place == arities.Count
                ? now.IfTag(value, Tags.AnyTuple, other, no)
                : IfSize(value, arities[place], null, now, sized, then => From(place + 1, then));
        return From(0, known);
    }

    /// <summary>The tuple of the items of a proper list.</summary>
    public Expression FromList(Expression list, Knowledge known, WithValue next)
    {
        Expression From(Expression rest, Expression[] items, Knowledge now)
        {
            Expression Other(Knowledge then) => next(Tag(Tags.AnyTuple, list), then);
            Expression Longer(Knowledge then) =>
                items.Length >= layout.Arities.Max
                    ? Other(then)
                    : then.IfTag(
                        rest,
                        Notation.Cons,
                        2,
                        (cell, later) => From(cell[1], [.. items, cell[0]], later),
                        Other
                    );
            return layout.Arities.Contains(items.Length)
                ? now.IfTag(rest, Notation.Nil, 0, (_, then) => Build(items, then, next), Longer)
                : Longer(now);
        }

        return From(list, [], known);
    }

    private static Expression IfLength(Expression list, int length, Knowledge known, WithParts yes, Onward no)
    {
        Expression Rest(Expression[] cell, Knowledge then) =>
            IfLength(cell[1], length - 1, then, (rest, now) => yes([cell[0], .. rest], now), no);
        return length == 0
            ? known.IfTag(list, Notation.Nil, 0, yes, no)
            : known.IfTag(list, Notation.Cons, 2, Rest, no);
    }

    private Expression Items(Expression inner, int arity, Knowledge known, WithParts next)
    {
        if (known.Head(inner) is Expression.Tag(var name, var body))
        {
            return name == Tags.Unled
                ? known.Unpack(body, arity, next)
                : known.Unpack(body, arity - 1, (rest, then) => next([Atom(Tags.AtomOf(name)), .. rest], then));
        }

        var arms = layout
            .LeadsOf(arity)
            .Select(lead => Arm(Tags.OfAtom(lead), arity - 1, rest => Pack([Atom(lead), .. rest])))
            .Append(Arm(Tags.Unled, arity, items => Pack(items)));
        return Let(Match(inner, [.. arms]), items => known.Unpack(items, arity, next));
    }
}
